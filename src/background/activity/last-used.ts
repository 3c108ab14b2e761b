import { readEncrypted, updateEncrypted } from '../../platform/encrypted-records.ts';
import type { Session } from '../account/open-session.ts';
import { requireSession } from '../account/session.ts';

const USED_RECORD = 'last used';

const MOST_USED = 500;

// Every page that has several matches asks, so the record is read once a session.
const usedBySession = new WeakMap<Session, Record<string, number>>();

/** When each item was last filled, in epoch milliseconds. */
export async function lastUsed(): Promise<Record<string, number>> {
  const session = await requireSession();
  if (!usedBySession.has(session)) {
    const stored = await readEncrypted<Record<string, number>>(USED_RECORD, session.recordKey).catch(
      () => null,
    );
    if (!usedBySession.has(session)) usedBySession.set(session, stored ?? {});
  }
  return usedBySession.get(session)!;
}

export async function markUsed(id: string): Promise<void> {
  const session = await requireSession();
  const newestFirst = Object.entries({ ...(await lastUsed()), [id]: Date.now() }).toSorted(
    ([, a], [, b]) => b - a,
  );
  const used = Object.fromEntries(newestFirst.slice(0, MOST_USED));
  usedBySession.set(session, used);
  // Only the order of matches hangs on it.
  await updateEncrypted(USED_RECORD, session.recordKey, () => used).catch(() => {});
}
