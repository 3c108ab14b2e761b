import { type BaseAccess, baseAccessOf, bitOf, combineGrants, hidesPasswords } from './combine.ts';
import type { Grant, HeldGrant } from './model.ts';
import { isInMyItems, type Organization } from './organization.ts';

const CANDIDATES = 0b11111;
/** Some stored grant says "except passwords", whether or not it counts. */
const RESTRICTED = 0b100000;

/**
 * Effective access in bulk: one byte for each member and collection holds the set of candidate grants,
 * so an item costs one OR for each of its collections. Members, collections and items are given by their
 * position in the organisation's lists. `reach.ts` gives the reasons.
 */
export interface Engine {
  organization: Organization;
  footings: BaseAccess[];
  /** For each item, the collections that hold it. */
  collectionsOf: number[][];
  /** For each collection, its items. */
  itemsIn: number[][];
  onCollection(member: number, collection: number): Grant | null;
  onItem(member: number, item: number): Grant | null;
  /** For each collection, the members for whom a grant of their own or of a group says "except passwords" there. */
  restrictedOn: number[][];
}

export function buildEngine(organization: Organization): Engine {
  const { server, members, groups, collections, items } = organization;
  const width = collections.length;
  const position = new Map(collections.map(({ id }, index) => [id, index]));
  const locate = (grants: HeldGrant[]) =>
    grants.flatMap(({ collectionId, grant }) => {
      const at = position.get(collectionId);
      return at === undefined ? [] : [{ at, bits: bitOf(grant) | (hidesPasswords(grant) ? RESTRICTED : 0) }];
    });
  const groupGrants = new Map(groups.map((group) => [group, locate(group.grants)]));

  const cells = new Uint8Array(members.length * width);
  const footings = members.map((member, index) => {
    const base = baseAccessOf(organization, member);
    if (base.barred) return base;
    const row = cells.subarray(index * width, (index + 1) * width);
    for (const group of base.groups) {
      for (const { at, bits } of groupGrants.get(group) ?? []) row[at] = (row[at] ?? 0) | bits;
    }
    for (const { at, bits } of locate(member.grants)) row[at] = ((row[at] ?? 0) & RESTRICTED) | bits;
    return base;
  });

  const restrictedOn = collections.map((): number[] => []);
  for (let at = 0; at < cells.length; at++) {
    if (cells[at]! & RESTRICTED) restrictedOn[at % width]?.push(Math.floor(at / width));
  }

  const collectionsOf = items.map(({ collectionIds }) =>
    collectionIds.flatMap((id) => position.get(id) ?? []),
  );
  const itemsIn = collections.map((): number[] => []);
  collectionsOf.forEach((held, item) => held.forEach((collection) => itemsIn[collection]?.push(item)));

  const combined = Array.from({ length: CANDIDATES + 1 }, (_, set) => combineGrants(server, set));
  const cell = (member: number, collection: number) => cells[member * width + collection] ?? 0;
  const settle = (member: number, set: number): Grant | null => {
    const blanket = footings[member]?.blanket;
    if (blanket) return blanket.everything || set ? blanket.grant : null;
    return combined[set & CANDIDATES] ?? null;
  };

  return {
    organization,
    footings,
    collectionsOf,
    itemsIn,
    onCollection: (member, collection) => settle(member, cell(member, collection)),
    onItem(member, item) {
      if (isInMyItems(items[item], members[member]) && !footings[member]?.barred) return 'manage';
      let set = 0;
      for (const collection of collectionsOf[item] ?? []) set |= cell(member, collection);
      return settle(member, set);
    },
    restrictedOn,
  };
}
