import { type Grant, GRANTS, type ServerKind } from './model.ts';
import type { Group, Member, Organization } from './organization.ts';
import { type AdminRoute, adminRouteOf, hasAccessAll, isAdmin, isManager } from './roles.ts';

/** A set of grants: one bit for each, in the order of `GRANTS`. */
export const bitOf = (grant: Grant): number => 1 << GRANTS.indexOf(grant);

const VIEW_AND_EDIT_HIDDEN = 0b00110;

/** The highest grant of a set, whole: how the official server settles an item in a sync. */
const rankGrants = (set: number): Grant | null => GRANTS[31 - Math.clz32(set)] ?? null;

/** Each flag at its most permissive. It differs from ranking only for View with EditHidden. */
export function mergeGrants(set: number): Grant | null {
  const highest = rankGrants(set);
  return highest === 'editHidden' && (set & VIEW_AND_EDIT_HIDDEN) === VIEW_AND_EDIT_HIDDEN ? 'edit' : highest;
}

export function combineGrants(server: ServerKind, set: number): Grant | null {
  return server === 'bitwarden' ? rankGrants(set) : mergeGrants(set);
}

export const showsPasswords = (grant: Grant | null): boolean =>
  grant === 'view' || grant === 'edit' || grant === 'manage';

export const hidesPasswords = (grant: Grant | null): boolean =>
  grant === 'viewHidden' || grant === 'editHidden';

export const canEdit = (grant: Grant | null): boolean =>
  grant === 'editHidden' || grant === 'edit' || grant === 'manage';

/** Access that passes over grants. Only Vaultwarden has it. */
export interface Blanket {
  cause: 'role' | 'accessAll' | 'groupAccessAll';
  groupId: string | null;
  grant: Grant;
  /** False for an Admin record without `accessAll`, which syncs only assigned items, though unrestricted. */
  everything: boolean;
}

/** What holds for a member before any collection is looked at. */
export interface BaseAccess {
  /** Why they get nothing at all. */
  barred: 'notConfirmed' | 'disabled' | null;
  /** The groups that count. */
  groups: Group[];
  blanket: Blanket | null;
  adminRoute: AdminRoute;
}

function blanketOf(member: Member, groups: Group[]): Blanket | null {
  const group = groups.find(({ accessAll }) => accessAll);
  const own = hasAccessAll(member);
  if (isAdmin(member)) return { cause: 'role', groupId: null, grant: 'manage', everything: own || !!group };
  const grant = isManager(member) ? 'manage' : 'edit';
  if (own) return { cause: 'accessAll', groupId: null, grant, everything: true };
  return group ? { cause: 'groupAccessAll', groupId: group.id, grant, everything: true } : null;
}

export function baseAccessOf({ server, settings, groups: all }: Organization, member: Member): BaseAccess {
  const barred = member.status === 'confirmed' ? (settings.enabled ? null : 'disabled') : 'notConfirmed';
  const counted = server === 'bitwarden' || settings.useGroups;
  const groups = counted ? all.filter(({ id }) => member.groupIds.includes(id)) : [];
  if (barred) return { barred, groups, blanket: null, adminRoute: 'none' };
  return {
    barred,
    groups,
    blanket: server === 'vaultwarden' ? blanketOf(member, groups) : null,
    adminRoute: adminRouteOf(server, settings.allowAdminAccessToAllCollectionItems, member),
  };
}
