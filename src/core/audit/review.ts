// A review: the organisation as an admin last accepted it, and what has changed since.
import * as v from 'valibot';
import { compareSight, type SightChange } from '../access/compare.ts';
import { buildEngine, type Engine } from '../access/engine.ts';
import { GRANTS, PERMISSIONS } from '../access/model.ts';
import type { Item, Member, Organization } from '../access/organization.ts';
import type { SavedUri } from '../address/saved.ts';
import type { LoggedEvent } from '../server/organization.ts';
import type { Steps } from '../slices.ts';
import { restrictedCollections } from './binding.ts';
import { defeatsInSteps } from './defeats.ts';
import { ITEM_EDITED } from './history.ts';

const ids = v.array(v.string());
const grants = v.array(v.object({ collectionId: v.string(), grant: v.picklist(GRANTS) }));

/** All that decides who sees what. It names no item or collection, and holds no secret. */
export const baselineSchema = v.object({
  settings: v.object({
    enabled: v.boolean(),
    useGroups: v.boolean(),
    allowAdminAccessToAllCollectionItems: v.boolean(),
  }),
  members: v.array(
    v.object({
      id: v.string(),
      name: v.string(),
      email: v.string(),
      role: v.nullable(v.picklist(['owner', 'admin', 'user', 'manager', 'custom'])),
      status: v.nullable(v.picklist(['revoked', 'invited', 'accepted', 'confirmed', 'staged'])),
      permissions: v.array(v.picklist(PERMISSIONS)),
      accessAll: v.boolean(),
      groupIds: ids,
      grants,
    }),
  ),
  groups: v.array(v.object({ id: v.string(), accessAll: v.boolean(), grants })),
  collections: v.array(v.object({ id: v.string(), externalId: v.nullable(v.string()) })),
  items: v.array(
    v.object({
      id: v.string(),
      collectionIds: ids,
      myItemsOf: v.optional(ids),
      addresses: v.array(v.object({ uri: v.string(), match: v.nullable(v.number()) })),
    }),
  ),
});

export type Baseline = v.InferOutput<typeof baselineSchema>;

export interface Review {
  /** Epoch milliseconds: when the organisation was read. */
  at: number;
  baseline: Baseline;
}

/** Only the whole organisation can be compared: with a part, access would seem to come and go. */
export const isReviewable = ({ gaps }: Organization): boolean =>
  gaps.every((gap) => gap === 'storedGrants' || gap === 'myItems');

export const baselineOf = (organization: Organization): Baseline => v.parse(baselineSchema, organization);

/** Today's items under the access of that day. One that was added since was in no collection. */
function engineAt(now: Organization, baseline: Baseline): Engine {
  const earlier = new Map(baseline.items.map((item) => [item.id, item]));
  const unused = { userId: null, retiredPermissions: [], externalId: null, accessSecretsManager: false };
  return buildEngine({
    ...now,
    settings: { ...now.settings, ...baseline.settings },
    members: baseline.members.map((member) => ({ ...unused, ...member })),
    groups: baseline.groups.map((group) => ({ name: '', externalId: null, ...group })),
    collections: baseline.collections.map((collection) => ({ name: null, ...collection })),
    items: now.items.map((item) => {
      const { collectionIds = [], myItemsOf } = earlier.get(item.id) ?? {};
      return { ...item, collectionIds, myItemsOf };
    }),
  });
}

export interface AddressChange {
  item: Item;
  added: SavedUri[];
  removed: SavedUri[];
}

export interface ChangesSince {
  /** For the items that hold a secret. */
  sight: SightChange[];
  /** For the items that are restricted, or were then. */
  addresses: AddressChange[];
}

const without = (these: SavedUri[], those: SavedUri[]) =>
  these.filter(({ uri, match }) => !those.some((each) => each.uri === uri && each.match === match));

export function changesSince(engine: Engine, baseline: Baseline): ChangesSince {
  const before = engineAt(engine.organization, baseline);
  const sight = compareSight(before, engine)
    .map(({ member, items }) => ({ member, items: items.filter(({ item }) => item.secrets.length > 0) }))
    .filter(({ items }) => items.length > 0);

  const restricted = new Set(
    [before, engine].flatMap((each) =>
      [...restrictedCollections(each)].flatMap((at) => each.itemsIn[at] ?? []),
    ),
  );
  const earlier = new Map(baseline.items.map(({ id, addresses }) => [id, addresses]));
  const addresses = engine.organization.items.flatMap((item, at): AddressChange[] => {
    const then = restricted.has(at) && earlier.get(item.id);
    if (!then) return [];
    const [added, removed] = [without(item.addresses, then), without(then, item.addresses)];
    return added.length + removed.length > 0 ? [{ item, added, removed }] : [];
  });
  return { sight, addresses };
}

/** Who saved the item since then, and when they last did. The log does not say which save changed what. */
export function editorsOf(
  { members }: Organization,
  item: Item,
  events: LoggedEvent[],
  since: number,
): { member: Member | undefined; at: number }[] {
  const saves = events.filter(
    ({ type, cipherId, date }) => type === ITEM_EDITED && cipherId === item.id && date >= since,
  );
  return [...Map.groupBy(saves, ({ actingUserId }) => actingUserId)].map(([userId, own]) => ({
    member: members.find((member) => userId !== null && member.userId === userId),
    at: Math.max(...own.map(({ date }) => date)),
  }));
}

/** For each member's id, the positions of the items that they see against a restriction. */
function* defeatedPairs(engine: Engine): Steps<Map<string, Set<number>>> {
  const pairs = new Map<string, Set<number>>();
  for (const { members, items } of yield* defeatsInSteps(engine)) {
    for (const { id } of members.map((at) => engine.organization.members[at]!)) {
      const seen = pairs.get(id) ?? new Set();
      for (const item of items) seen.add(item);
      pairs.set(id, seen);
    }
    yield;
  }
  return pairs;
}

/** How many items a member sees against a restriction, without those that the review accepted. */
export function* countNewlyDefeated(engine: Engine, baseline: Baseline | undefined): Steps<number> {
  const comparable = baseline && isReviewable(engine.organization);
  const accepted = comparable ? yield* defeatedPairs(engineAt(engine.organization, baseline)) : undefined;
  const items = new Set<number>();
  for (const [id, seen] of yield* defeatedPairs(engine)) {
    for (const item of seen) if (!accepted?.get(id)?.has(item)) items.add(item);
    yield;
  }
  return items.size;
}
