import { unwrap, wrap } from 'idb';
import { Problem } from '../../core/problem.ts';
import type { Build } from '../../core/vault/build-index.ts';
import { database } from '../../platform/database.ts';
import type { EncryptedRecord } from '../../platform/encrypted-records.ts';

export interface Commit extends Pick<Build, 'written' | 'removed'> {
  /** There is no earlier index, so whatever items are stored belong to none. */
  fromScratch: boolean;
  records: [name: string, value: EncryptedRecord][];
  signal: AbortSignal;
  onProgress(written: number): void;
}

const BATCH = 1000;

/** One transaction: it all lands or none does, also when the worker dies halfway. */
export async function commit({
  written,
  removed,
  fromScratch,
  records,
  signal,
  onProgress,
}: Commit): Promise<void> {
  const transaction = (await database()).transaction(['records', 'items'], 'readwrite', {
    durability: 'strict',
  });
  const done = transaction.done;
  done.catch(() => {});
  // Plain requests: a promise for each of 100,000 writes costs more than the writes.
  const raw = unwrap(transaction);
  const items = raw.objectStore('items');
  try {
    if (!(await transaction.objectStore('records').getKey('account'))) throw new Problem('account_locked');
    if (fromScratch) items.clear();
    for (const id of removed) items.delete(id);
    for (const [at, [id, stored]] of written.entries()) {
      const request = items.put(stored, id);
      if (at % BATCH !== BATCH - 1) continue;
      // Waiting for a request lets messages through and keeps the transaction open.
      await wrap(request);
      signal.throwIfAborted();
      onProgress(at + 1);
    }
    signal.throwIfAborted();
    for (const [name, value] of records) raw.objectStore('records').put(value, name);
    await done;
  } catch (error) {
    const cause = raw.error ?? error;
    try {
      raw.abort();
    } catch {
      // It had ended already.
    }
    throw cause;
  }
}
