// Bitwarden's data ownership policy gives each member a collection that they alone manage. No admin list has
// it: it shows only as an id on items, and its one grant takes a request of its own.
import type { Item } from '../../access/organization.ts';
import type { OrganizationReads } from '../../server/organization.ts';

/** Member ids by collection id. An owner never changes, so what was learnt holds for later reads. */
export type MyItemsOwners = Map<string, string>;

/** Bitwarden's cloud allows an address 200 reads a minute. Each later read of the organisation asks for more. */
const MOST_ASKED = 100;
const AT_ONCE = 4;

/** Adds to `owners`. Those that hold a shared item come first, because they can defeat a restriction. */
export async function readOwners(
  reads: OrganizationReads,
  items: Item[],
  shared: ReadonlySet<string>,
  owners: MyItemsOwners,
): Promise<void> {
  const alsoShared = items.filter(({ collectionIds }) => collectionIds.some((id) => shared.has(id)));
  const ids = new Set([...alsoShared, ...items].flatMap(({ collectionIds }) => collectionIds));
  const unknown = [...ids].filter((id) => !shared.has(id) && !owners.has(id)).slice(0, MOST_ASKED);
  for (let at = 0; at < unknown.length; at += AT_ONCE) {
    const asked = unknown.slice(at, at + AT_ONCE);
    const replies = await Promise.all(asked.map((id) => reads.storedGrants(id)));
    for (const [position, grants] of replies.entries()) {
      if (grants?.length === 1 && grants[0]?.manage) owners.set(asked[position]!, grants[0].id);
    }
    // Who is refused these is refused the rest.
    if (replies.every((grants) => grants === null)) return;
  }
}

/** The item with its My Items collections replaced by their owners. */
export function withMyItems(item: Item, isMyItems: (id: string) => boolean, owners: MyItemsOwners): Item {
  const held = item.collectionIds.filter(isMyItems);
  if (held.length === 0) return item;
  return {
    ...item,
    collectionIds: item.collectionIds.filter((id) => !isMyItems(id)),
    myItemsOf: held.flatMap((id) => owners.get(id) ?? []),
  };
}
