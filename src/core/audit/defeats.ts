import { hidesPasswords, showsPasswords } from '../access/combine.ts';
import type { Engine } from '../access/engine.ts';
import { isInMyItems, type Member } from '../access/organization.ts';
import { purposeOf } from '../access/reserved.ts';
import { atOnce, type Steps } from '../slices.ts';

/** What lets a member see passwords that a grant on a collection hides. */
export type DefeatCause =
  | 'collection'
  | 'myItems'
  | 'group'
  | 'direct'
  | 'role'
  | 'accessAll'
  | 'groupAccessAll'
  | 'adminRoute';

interface Defeat {
  cause: DefeatCause;
  /** Where the restriction was meant to hold. */
  collection: number;
  /** The other collection or the group that defeats it. */
  byId: string | null;
  members: number[];
  items: number[];
}

type Cause = Pick<Defeat, 'cause' | 'byId'>;

/** Why a restriction does not hold for the collection as a whole; none when it does. */
function causesOn(engine: Engine, member: Member, at: number, collection: number): Cause[] {
  const { blanket, groups = [], adminRoute } = engine.footings[at] ?? {};
  if (blanket) return [{ cause: blanket.cause, byId: blanket.groupId }];
  if (!showsPasswords(engine.onCollection(at, collection))) {
    return adminRoute === 'none' ? [] : [{ cause: 'adminRoute', byId: null }];
  }
  const id = engine.organization.collections[collection]?.id;
  if (member.grants.some(({ collectionId }) => collectionId === id)) return [{ cause: 'direct', byId: null }];
  return groups
    .filter(({ grants }) =>
      grants.some(({ collectionId, grant }) => collectionId === id && showsPasswords(grant)),
    )
    .map((group) => ({ cause: 'group', byId: group.id }));
}

/** The items that a member sees although this collection hides them, by the other collection that shows them. */
function uncovered(engine: Engine, member: number, items: number[]): Map<number, number[]> {
  const found = new Map<number, number[]>();
  for (const item of items) {
    if (!showsPasswords(engine.onItem(member, item))) continue;
    for (const other of engine.collectionsOf[item] ?? []) {
      if (!showsPasswords(engine.onCollection(member, other))) continue;
      if (!found.get(other)?.push(item)) found.set(other, [item]);
    }
  }
  return found;
}

/** One entry for each restricted collection and cause. Every member of an entry sees every item of it. */
export function* defeatsInSteps(engine: Engine): Steps<Defeat[]> {
  const { members, collections, items } = engine.organization;
  const defeats: Defeat[] = [];
  for (const [collection, marked] of collections.entries()) {
    if (purposeOf(marked)) continue;
    const secrets = (engine.itemsIn[collection] ?? []).filter((item) => items[item]?.secrets.length);
    const shared = secrets.filter((item) => (engine.collectionsOf[item]?.length ?? 0) > 1);
    const inMyItems = secrets.filter((item) => items[item]?.myItemsOf);
    const found = new Map<string, Defeat>();
    const note = ({ cause, byId }: Cause, member: number, seen: number[]) => {
      const key = `${cause} ${byId} ${seen === secrets ? 'all' : seen.join()}`;
      if (!found.get(key)?.members.push(member)) {
        found.set(key, { cause, byId, collection, members: [member], items: seen });
      }
    };

    engine.restrictedOn[collection]?.forEach((at) => {
      const member = members[at]!;
      // On Bitwarden a View that defeats the restriction can itself be outranked in another collection.
      const outranked = (item: number) =>
        engine.footings[at]?.adminRoute === 'none' && !showsPasswords(engine.onItem(at, item));
      for (const cause of causesOn(engine, member, at, collection)) {
        note(cause, at, shared.some(outranked) ? secrets.filter((item) => !outranked(item)) : secrets);
      }
      if (!hidesPasswords(engine.onCollection(at, collection))) return;
      const own = inMyItems.filter((item) => isInMyItems(items[item], member));
      if (own.length > 0) note({ cause: 'myItems', byId: null }, at, own);
      for (const [other, seen] of uncovered(engine, at, shared)) {
        note({ cause: 'collection', byId: collections[other]?.id ?? null }, at, seen);
      }
    });
    defeats.push(...found.values());
    yield;
  }
  return defeats;
}

export const findDefeats = (engine: Engine): Defeat[] => atOnce(defeatsInSteps(engine));
