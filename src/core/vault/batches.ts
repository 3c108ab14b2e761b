// Items are stored in batches, since IndexedDB spends far longer on each record than on its bytes.

/** An item's id, and its stored form. */
export type StoredItem = [id: string, stored: string];

/** The key of the batch that holds this item: the top byte of FNV-1a. It is part of the stored format. */
export function batchOf(id: string): number {
  let hash = 0x811c9dc5;
  for (let at = 0; at < id.length; at++) hash = Math.imul(hash ^ id.charCodeAt(at), 0x01000193);
  return hash >>> 24;
}

/** A batch's items by id. One that is missing or damaged has none. */
export function itemsIn(batch: unknown): Map<string, string> {
  return new Map(Array.isArray(batch) && batch.every(Array.isArray) ? (batch as StoredItem[]) : []);
}
