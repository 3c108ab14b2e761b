import { decideCapability } from './capabilities.ts';
import { type Decision, deny } from './decision.ts';
import type { Membership, MemberStatus, Permission, Role, ServerKind } from './model.ts';
import { COLLECTION_PERMISSIONS, isAdmin } from './roles.ts';

export interface RoleChoice {
  role: Role;
  permissions: Permission[];
}

export interface MemberFacts {
  kind: 'member';
  organizationId: string;
  /** Null for an invitation. */
  target: { id: string; role: Role | null; status: MemberStatus | null; claimed?: true } | null;
  /** What `invite` and `editMember` would save. Null asks only whether the member may be edited at all. */
  next: RoleChoice | null;
  /** Confirmed Owners other than the target. */
  otherOwners: number;
}

/** `changeGroups` is for putting the target into a group, from either side. */
export type MemberAction =
  | 'invite'
  | 'editMember'
  | 'changeGroups'
  | 'confirmMember'
  | 'revokeMember'
  | 'restoreMember'
  | 'removeMember';

function refuseOnBitwarden(held: Membership, { target, next }: MemberFacts): Decision | null {
  const roles = [target?.role, next?.role];
  if (roles.includes('owner') && held.role !== 'owner') return deny('rule_ownersOnly');
  if (roles.includes('admin') && !isAdmin(held)) return deny('rule_customNotOverAdmins');
  if (next?.role !== 'custom') return null;
  if (!held.settings.useCustomPermissions) return deny('rule_noCustomRole');
  const exceeds = next.permissions.some((permission) => !held.permissions.includes(permission));
  return exceeds && !isAdmin(held) ? deny('rule_onlyWhatYouHold') : null;
}

function refuseOnVaultwarden(held: Membership, action: MemberAction, facts: MemberFacts): Decision | null {
  const { target, next } = facts;
  if (held.role !== 'owner') {
    if (target?.role === 'owner' || next?.role === 'owner') return deny('rule_ownersOnly');
    const admits = action === 'invite' || action === 'confirmMember' || action === 'removeMember';
    if (admits && (target ?? next)?.role !== 'user') return deny('rule_ownerAdmitsNonUsers');
    if (next && (next.role === 'admin') !== (target?.role === 'admin')) return deny('rule_ownerMakesAdmins');
  }
  if (next?.role !== 'custom' || next.permissions.length === 0) return null;
  // The server would answer 200 and drop any other choice.
  const kept =
    new Set(next.permissions).size === COLLECTION_PERMISSIONS.length &&
    COLLECTION_PERMISSIONS.every((permission) => next.permissions.includes(permission));
  return kept ? null : deny('rule_permissionsDropped');
}

function refuseByState(held: Membership, action: MemberAction, facts: MemberFacts): Decision | null {
  const { target, next, otherOwners } = facts;
  if (next?.role === 'manager') return deny('rule_managerRetired');
  if (action === 'invite') return next ? null : deny('rule_unknown');
  if (!target?.role || !target.status) return deny('rule_unknown');
  const self = target.id === held.memberId ? deny('rule_notYourself') : null;
  const last = target.role === 'owner' && target.status === 'confirmed' && otherOwners === 0;
  const lastOwner = last ? deny('rule_lastOwner') : null;
  switch (action) {
    case 'editMember':
      return next && next.role !== 'owner' ? lastOwner : null;
    case 'confirmMember':
      return target.status === 'accepted' ? null : deny('rule_notAccepted');
    case 'revokeMember':
      return target.status === 'revoked' ? deny('rule_alreadyRevoked') : (lastOwner ?? self);
    case 'restoreMember':
      return target.status === 'revoked' ? self : deny('rule_notRevoked');
    case 'removeMember':
      return lastOwner ?? self ?? (target.claimed ? deny('rule_claimedMember') : null);
    default:
      return deny('rule_unknown');
  }
}

function decideGroups(server: ServerKind, held: Membership, { target }: MemberFacts): Decision {
  if (!held.settings.useGroups) return deny('rule_featureOff');
  const byGroups = decideCapability(server, held, 'manageGroups');
  const right = byGroups.allow ? byGroups : decideCapability(server, held, 'manageMembers');
  const closed = server === 'bitwarden' && !held.settings.allowAdminAccessToAllCollectionItems;
  return right.allow && closed && target?.id === held.memberId ? deny('rule_noSelfAssignment') : right;
}

export function decideMember(
  server: ServerKind,
  held: Membership,
  action: MemberAction,
  facts: MemberFacts,
): Decision {
  if (action === 'changeGroups') return decideGroups(server, held, facts);
  const right = decideCapability(server, held, 'manageMembers');
  if (!right.allow) return right;
  const byRank =
    server === 'vaultwarden' ? refuseOnVaultwarden(held, action, facts) : refuseOnBitwarden(held, facts);
  return byRank ?? refuseByState(held, action, facts) ?? right;
}
