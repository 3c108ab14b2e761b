import { canEdit, showsPasswords } from '../access/combine.ts';
import type { Engine } from '../access/engine.ts';
import type { Grant } from '../access/model.ts';
import type { Gap, Item, Member, Organization } from '../access/organization.ts';
import { purposeOf } from '../access/reserved.ts';
import { ItemType } from '../item/types.ts';
import { atOnce, type Steps } from '../slices.ts';
import { type Expectation, expectationKey, type ExpectationRule, type Who } from './expectation-schema.ts';

export interface Breach {
  member: Member;
  /** Empty when only the grant on a collection without items breaks the rule. */
  items: Item[];
  /** A collection on which the member's grant itself breaks the rule. */
  collectionId: string | null;
}

export interface Verdict {
  expectation: Expectation;
  /**
   * `orphaned`: its group, member or collection is gone. `unverified`: the reader's rights hide something
   * that it depends on. `idle`: no confirmed member falls under it.
   */
  state: 'holds' | 'broken' | 'orphaned' | 'unverified' | 'idle';
  breaches: Breach[];
}

function covers(who: Who, member: Member): boolean {
  if (who.kind === 'role') return member.role === who.role;
  return who.kind === 'member' ? member.id === who.id : member.groupIds.includes(who.id);
}

function exists({ groups, members }: Organization, who: Who): boolean {
  return who.kind === 'role' || (who.kind === 'group' ? groups : members).some(({ id }) => id === who.id);
}

/** A restricted member cannot copy, so a login without a fillable address is closed to them. */
export function isUnfillable(item: Item): boolean {
  const needsAddress = item.type === ItemType.login && item.secrets.includes('login.password');
  return needsAddress && !item.addresses.some(({ fillable }) => fillable);
}

type Test = (grant: Grant | null, route: 'none' | 'read' | 'write', item: Item | null) => boolean;

/** The admin endpoints count against "never", and not towards "can": they do not reach the popup. */
const KEEPS: Record<ExpectationRule, Test> = {
  neverSeesPasswords: (grant, route) => route === 'none' && !showsPasswords(grant),
  neverEdits: (grant, route) => route !== 'write' && !canEdit(grant),
  neverReaches: (grant, route) => route === 'none' && grant === null,
  canFill: (grant, _, item) => showsPasswords(grant) || (grant !== null && !(item && isUnfillable(item))),
  canSeePasswords: showsPasswords,
  canEdit,
};

function* breachesOf(engine: Engine, { who, rule }: Expectation, collections: number[]): Steps<Breach[]> {
  const { organization } = engine;
  const keeps = KEEPS[rule];
  const never = rule.startsWith('never');
  const everywhere =
    never && collections.length === organization.collections.filter((each) => !purposeOf(each)).length;
  const scope = everywhere
    ? organization.items.keys()
    : new Set(collections.flatMap((at) => engine.itemsIn[at] ?? []));
  const positions = [...scope].filter((at) => {
    const { trashed, myItemsOf, collectionIds = [] } = organization.items[at] ?? {};
    // What is in My Items alone was never shared. A password in the trash can still be read, but need not fill.
    return (!myItemsOf || collectionIds.length > 0) && (never || !trashed);
  });

  const breaches: Breach[] = [];
  for (const [at, member] of organization.members.entries()) {
    if (member.status !== 'confirmed' || !covers(who, member)) continue;
    const route = engine.footings[at]?.adminRoute ?? 'none';
    const items: Item[] = [];
    for (const position of positions) {
      const item = organization.items[position];
      if (item && !keeps(engine.onItem(at, position), route, item)) items.push(item);
    }
    const wrong = collections.find((collection) => !keeps(engine.onCollection(at, collection), route, null));
    const collectionId = organization.collections[wrong ?? -1]?.id ?? null;
    if (items.length > 0 || collectionId) breaches.push({ member, items, collectionId });
    yield;
  }
  return breaches;
}

/** With these a breach that is found is real, but there may be others. */
const ITEM_GAPS: Gap[] = ['items', 'myItems'];

export function* checkInSteps(engine: Engine, expectation: Expectation): Steps<Verdict> {
  const { organization } = engine;
  const { who, collection } = expectation;
  const verdict = (state: Verdict['state'], breaches: Breach[] = []) => ({ expectation, state, breaches });
  if (organization.gaps.some((gap) => gap !== 'storedGrants' && !ITEM_GAPS.includes(gap)))
    return verdict('unverified');

  const collections = organization.collections.flatMap((each, at) =>
    (collection ? each.id === collection.id : !purposeOf(each)) ? at : [],
  );
  if (!exists(organization, who) || (collection && collections.length === 0)) return verdict('orphaned');
  const breaches = yield* breachesOf(engine, expectation, collections);
  if (breaches.length > 0) return verdict('broken', breaches);
  if (organization.gaps.some((gap) => ITEM_GAPS.includes(gap))) return verdict('unverified');
  const anyone = organization.members.some((member) => member.status === 'confirmed' && covers(who, member));
  return verdict(anyone ? 'holds' : 'idle');
}

export function checkExpectation(engine: Engine, expectation: Expectation): Verdict {
  return atOnce(checkInSteps(engine, expectation));
}

/** This browser's rules and the shared ones, each once. */
export function withShared(local: Expectation[], { shared }: Pick<Organization, 'shared'>): Expectation[] {
  return [
    ...new Map(
      [...local, ...(shared?.expectations ?? [])].map((rule) => [expectationKey(rule), rule]),
    ).values(),
  ];
}
