import type { ItemAction } from '../../core/access/model.ts';
import { type Phrase, phraseOf } from '../../core/problem.ts';
import { announce } from '../../platform/announcements.ts';
import { readEncrypted, updateEncrypted } from '../../platform/encrypted-records.ts';
import { getSession, requireSession } from '../account/session.ts';
import type { FillTicket } from '../gate/fill-conditions.ts';
import { vaultOf } from '../sync/vault.ts';

interface Recorded {
  /** Epoch milliseconds. */
  at: number;
  itemId: string;
  action: ItemAction;
  /** The field, for a reveal or a copy. */
  path?: string;
  /** The host, for a fill. */
  host?: string;
  /** Why it was refused; absent when it was done. */
  refusal?: Phrase;
}

export interface Activity extends Recorded {
  /** Null once the item has left the vault. */
  itemName: string | null;
}

const RECORD = 'activity';
const KEPT = 200;

/** Never throws: a full disk must not stand between a member and their login. */
export async function recordActivity(entry: Omit<Recorded, 'at'>): Promise<void> {
  const session = await getSession();
  if (!session) return;
  const add = (entries: Recorded[] = []) => [{ ...entry, at: Date.now() }, ...entries].slice(0, KEPT);
  await updateEncrypted(RECORD, session.recordKey, add).catch(() => {});
  announce('activity');
}

/** `refusal` is what was thrown. */
export function recordRefusal(itemId: string, action: ItemAction, refusal: unknown): Promise<void> {
  return recordActivity({ itemId, action, refusal: phraseOf(refusal) });
}

/** As `recordRefusal`. What names the site is left out for a private window, which must leave no host on disk. */
export function recordFillRefusal(
  { id, inPrivateWindow }: FillTicket,
  { key, params = {} }: Phrase,
): Promise<void> {
  const kept = inPrivateWindow ? Object.fromEntries(Object.keys(params).map((name) => [name, '…'])) : params;
  return recordActivity({ itemId: id, action: 'fill', refusal: { key, params: kept } });
}

/** Newest first. */
export async function listActivity(): Promise<Activity[]> {
  const session = await requireSession();
  const vault = await vaultOf(session);
  const entries = (await readEncrypted<Recorded[]>(RECORD, session.recordKey)) ?? [];
  return entries.map((entry) => ({
    ...entry,
    itemName: vault?.has(entry.itemId) ? vault.summary(entry.itemId).name : null,
  }));
}
