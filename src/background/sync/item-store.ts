// The `items` store. Keyveil 0.1.0 kept each item under its id, and those are read until a download replaces them.
import { unwrap, wrap } from 'idb';
import { Problem } from '../../core/problem.ts';
import { slicer } from '../../core/slices.ts';
import { batchOf, itemsIn, type StoredItem } from '../../core/vault/batches.ts';
import type { Build } from '../../core/vault/build-index.ts';
import type { VaultIndex } from '../../core/vault/index-format.ts';
import { database } from '../../platform/database.ts';
import type { EncryptedRecord } from '../../platform/encrypted-records.ts';

/** The stored forms of these items, from one transaction. Undefined for one that the device has lost. */
export async function readStored(ids: string[]): Promise<(string | undefined)[]> {
  const { store } = (await database()).transaction('items');
  const keys = [...new Set(ids.map(batchOf))];
  const batches = new Map(
    await Promise.all(keys.map(async (key) => [key, itemsIn(await store.get(key))] as const)),
  );
  return Promise.all(
    ids.map((id) => batches.get(batchOf(id))!.get(id) ?? (store.get(id) as Promise<string | undefined>)),
  );
}

/** Whether the store has as many batches as this index needs. */
export async function agreesWith(index: VaultIndex): Promise<boolean> {
  const count = await (await database()).count('items').catch(() => null);
  return count === new Set(index.column('ids').map(batchOf)).size;
}

export interface Commit extends Pick<Build, 'written' | 'removed'> {
  /** There is no earlier index, so whatever items are stored belong to none. */
  fromScratch: boolean;
  records: [name: string, value: EncryptedRecord][];
  signal: AbortSignal;
}

/** Each batch that changes, as it will be. Only a sync writes items, and one runs at a time. */
async function changedBatches({ written, removed, fromScratch }: Commit): Promise<Map<number, StoredItem[]>> {
  const opened = await database();
  const batches = new Map<number, Map<string, string>>();
  const pause = slicer();
  async function open(key: number) {
    // The items of a batch that cannot be read are lost, and are fetched again when one is used.
    const batch = itemsIn(fromScratch ? [] : await opened.get('items', key).catch(() => []));
    batches.set(key, batch);
    return batch;
  }
  for (const [id, stored] of [...removed.map((gone) => [gone, null] as const), ...written]) {
    const key = batchOf(id);
    const batch = batches.get(key) ?? (await open(key));
    if (stored === null) batch.delete(id);
    else batch.set(id, stored);
    const pausing = pause();
    if (pausing) await pausing;
  }
  return new Map([...batches].map(([key, batch]) => [key, [...batch]]));
}

/** The database is waited for after so many items, which lets messages through and keeps the transaction open. */
const ITEMS_IN_A_STEP = 1000;

/** One transaction: it all lands or none does, also when the worker dies halfway. */
export async function commit(change: Commit, onProgress?: (written: number) => void): Promise<void> {
  const { fromScratch, records, signal } = change;
  const batches = await changedBatches(change);
  const transaction = (await database()).transaction(['records', 'items'], 'readwrite', {
    durability: 'strict',
  });
  const done = transaction.done;
  done.catch(() => {});
  // Plain requests, whose failure shows in `done` alone.
  const raw = unwrap(transaction);
  const items = raw.objectStore('items');
  try {
    if (!(await transaction.objectStore('records').getKey('account'))) throw new Problem('account_locked');
    if (fromScratch) items.clear();
    let [written, reported] = [0, 0];
    for (const [key, batch] of batches) {
      const request = batch.length > 0 ? items.put(batch, key) : items.delete(key);
      written += batch.length;
      if (written - reported < ITEMS_IN_A_STEP) continue;
      await wrap(request as IDBRequest<unknown>);
      signal.throwIfAborted();
      onProgress?.((reported = written));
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
