// A password that was set on a site and not yet saved exists nowhere else, so these outlive a lock.
import { Problem } from '../../core/problem.ts';
import { database } from '../../platform/database.ts';
import { readEncrypted, updateEncrypted, withRecordLock } from '../../platform/encrypted-records.ts';
import { requireSession } from '../account/session.ts';

export interface Generated {
  text: string;
  /** Epoch milliseconds. */
  at: number;
}

const RECORD = 'generated';
const KEPT = 20;

/** Newest first. */
export async function listGenerated(): Promise<Generated[]> {
  return (await readEncrypted<Generated[]>(RECORD, (await requireSession()).recordKey)) ?? [];
}

export async function clearGenerated(): Promise<void> {
  await requireSession();
  await withRecordLock(RECORD, async () => (await database()).delete('records', RECORD));
}

export async function keepGenerated(text: string): Promise<void> {
  const { recordKey } = await requireSession();
  if (text === '') return;
  const add = () =>
    updateEncrypted<Generated[]>(RECORD, recordKey, (kept = []) =>
      kept.some((entry) => entry.text === text) ? kept : [{ text, at: Date.now() }, ...kept].slice(0, KEPT),
    );
  await add().catch(async (error: unknown) => {
    // A history that does not open must not cost the passwords that are still to come.
    if (!(error instanceof Problem && error.key === 'common_damagedData')) throw error;
    await clearGenerated();
    await add();
  });
}

/** Once a password is in an item, that item's grants and re-prompt decide who sees it. */
export async function forgetGenerated(saved: (string | null)[]): Promise<void> {
  const isSaved = ({ text }: Generated) => saved.includes(text);
  if (!(await listGenerated()).some(isSaved)) return;
  await updateEncrypted<Generated[]>(RECORD, (await requireSession()).recordKey, (kept = []) =>
    kept.filter((entry) => !isSaved(entry)),
  );
}
