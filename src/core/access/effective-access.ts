import { type BaseAccess, baseAccessOf, bitOf, type Blanket, combineGrants } from './combine.ts';
import type { Grant, HeldGrant } from './model.ts';
import { isInMyItems, type Item, type Member, type Organization } from './organization.ts';
import type { AdminRoute } from './roles.ts';

/** One stored grant that bears on the question, and what became of it. */
export interface Source extends HeldGrant {
  /** Null for a direct grant. */
  groupId: string | null;
  /** `overridden`: by a direct grant on the same collection. `ignored`: by status, role or access-all. */
  outcome: 'decides' | 'merged' | 'outranked' | 'overridden' | 'ignored';
}

type Basis =
  | NonNullable<BaseAccess['barred']>
  | Blanket['cause']
  | 'myItems'
  | 'noGrant'
  | 'grant'
  | 'merged';

/** What a member's own sync gives them, and why. `engine.ts` answers the same in bulk, without the reasons. */
export interface EffectiveAccess {
  grant: Grant | null;
  basis: Basis;
  /** The group behind the basis `groupAccessAll`. */
  groupId: string | null;
  sources: Source[];
  adminRoute: AdminRoute;
}

function sourcesOn(member: Member, { groups }: BaseAccess, collectionId: string): Source[] {
  const on = (grants: HeldGrant[], groupId: string | null, outcome: Source['outcome']) =>
    grants
      .filter((held) => held.collectionId === collectionId)
      .map((held) => ({ ...held, groupId, outcome }));
  const direct = on(member.grants, null, 'outranked');
  const outcome = direct.length > 0 ? 'overridden' : 'outranked';
  return [...direct, ...groups.flatMap((group) => on(group.grants, group.id, outcome))];
}

export const setOf = (sources: Source[]): number => sources.reduce((set, { grant }) => set | bitOf(grant), 0);

/** The sources that the server weighed. */
export const candidatesOf = (sources: Source[]): Source[] =>
  sources.filter(({ outcome }) => outcome !== 'overridden' && outcome !== 'ignored');

export function accessToItem(
  organization: Organization,
  member: Member,
  item: Pick<Item, 'collectionIds' | 'myItemsOf'>,
): EffectiveAccess {
  const base = baseAccessOf(organization, member);
  const { barred, blanket, adminRoute } = base;
  const sources = item.collectionIds.flatMap((id) => sourcesOn(member, base, id));
  const ignored = sources.map((source): Source => ({ ...source, outcome: 'ignored' }));

  if (barred) return { grant: null, basis: barred, groupId: null, sources: ignored, adminRoute };
  if (isInMyItems(item, member))
    return { grant: 'manage', basis: 'myItems', groupId: null, sources, adminRoute };
  if (blanket && (blanket.everything || sources.length > 0)) {
    return {
      grant: blanket.grant,
      basis: blanket.cause,
      groupId: blanket.groupId,
      sources: ignored,
      adminRoute,
    };
  }

  const candidates = candidatesOf(sources);
  const grant = combineGrants(organization.server, setOf(candidates));
  const merged = grant !== null && !candidates.some((source) => source.grant === grant);
  for (const source of candidates) {
    if (source.grant === grant) source.outcome = 'decides';
    else if (merged && source.grant !== 'viewHidden') source.outcome = 'merged';
  }
  const basis = grant === null ? 'noGrant' : merged ? 'merged' : 'grant';
  return { grant, basis, groupId: null, sources, adminRoute };
}

/** What the member gets of an item that is in this collection alone. */
export function accessToCollection(
  organization: Organization,
  member: Member,
  collectionId: string,
): EffectiveAccess {
  return accessToItem(organization, member, { collectionIds: [collectionId] });
}
