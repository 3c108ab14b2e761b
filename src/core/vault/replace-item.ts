// One item's new content, from a request for that item alone. Such a reply cannot be trusted for rights: it lists
// only some of the item's collections, and may follow another of the member's grants than a download does.
import { isCoseKey, type SymmetricKey } from '../crypto/keys.ts';
import { placementKey, placementOf } from '../item/placement.ts';
import type { Cipher } from '../server/sync-schema.ts';
import { entryOf } from './index-entry.ts';
import { type Column, COLUMNS, type ItemClass, type VaultIndex } from './index-format.ts';
import { type IndexRow, inOrder, rowAt, rowOf } from './index-rows.ts';
import { openOrganizationKeys } from './organization-keys.ts';
import { recounted } from './overview.ts';

const RIGHTS = ['organizationId', 'edit', 'viewPassword', 'canDelete', 'canRestore'] as const;

/** The class that the item now has: the old one, but for its folder, favourite and state. Null if more differs. */
function classAfter(held: ItemClass, cipher: Cipher): ItemClass | null {
  const told = placementOf(cipher, new Map());
  if (RIGHTS.some((right) => told[right] !== held[right])) return null;
  if (told.collectionIds.some((id) => !held.collectionIds.includes(id))) return null;
  return { ...held, folderId: told.folderId, favorite: told.favorite, state: told.state };
}

/** Where the row belongs once the one at `from` is taken out. */
function positionOf(index: VaultIndex, row: IndexRow, from: number): number {
  let [low, high] = [0, index.classOf.length - 1];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (inOrder(rowAt(index, middle < from ? middle : middle + 1), row) < 0) low = middle + 1;
    else high = middle;
  }
  return low;
}

function withRow(index: VaultIndex, from: number, row: IndexRow, itemClass: ItemClass): VaultIndex {
  const to = positionOf(index, row, from);
  const moved = <Cell>(cells: readonly Cell[], cell: Cell) => cells.toSpliced(from, 1).toSpliced(to, 0, cell);
  const key = placementKey(itemClass);
  const classes = [...index.head.classes];
  let position = classes.findIndex(
    (each) => each.type === itemClass.type && !each.broken && placementKey(each) === key,
  );
  if (position < 0) position = classes.push(itemClass) - 1;
  const classOf = Uint32Array.from(moved([...index.classOf], position));
  const columns = new Map(COLUMNS.map((name) => [name, moved(index.column(name), row[name])]));
  return {
    head: { ...index.head, classes, overview: recounted(index.head.overview, classes, classOf) },
    classOf,
    column: (name: Column) => columns.get(name)!,
  };
}

/**
 * The index with this item in place of the one with its id, under the same rights. Null when that takes a
 * download: the item is new, bound or broken, holds Keyveil's own data, or comes with other rights.
 */
export async function replaceItem(
  index: VaultIndex,
  cipher: Cipher,
  userKey: SymmetricKey,
): Promise<VaultIndex | null> {
  const from = index.column('ids').indexOf(cipher.id);
  const held = index.head.classes[index.classOf[from] ?? -1];
  const itemClass = held && !held.reserved && !held.broken && classAfter(held, cipher);
  if (!itemClass) return null;
  const { organizationId } = itemClass;
  const keys = await openOrganizationKeys(index.head.keys, userKey);
  const entry = entryOf(
    cipher,
    organizationId === null ? userKey : keys.get(organizationId),
    isCoseKey(userKey),
  );
  if (entry.bound || entry.condition === 'broken' || entry.type !== itemClass.type) return null;
  // Without a digest, the next download derives this row again.
  return withRow(index, from, rowOf(cipher.id, '', itemClass, entry), itemClass);
}
