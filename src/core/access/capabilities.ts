import { allow, type Decision, deny } from './decision.ts';
import type { HeldGrant, Membership, Permission, ServerKind } from './model.ts';
import { adminRouteOf, hasAccessAll, holds, isAdmin, isManager } from './roles.ts';

/** What Owners and Admins may do, with the permission that gives it to a Custom member. */
const DELEGABLE = {
  manageMembers: 'manageUsers',
  manageGroups: 'manageGroups',
  readEvents: 'accessEventLogs',
  managePolicies: 'managePolicies',
  exportVault: 'accessImportExport',
  readReports: 'accessReports',
  recoverAccounts: 'manageResetPassword',
  approveDevices: 'manageResetPassword',
  manageSso: 'manageSso',
  verifyDomains: 'manageSso',
  manageScim: 'manageScim',
} as const satisfies Record<string, Permission>;
type Delegable = keyof typeof DELEGABLE;

export const CAPABILITIES = [
  'createCollection',
  'editAnyCollection',
  'deleteAnyCollection',
  'readAllItems',
  'editAllItems',
  'readMembers',
  'manageMembers',
  'manageGroups',
  'readEvents',
  'managePolicies',
  'exportVault',
  'readReports',
  'recoverAccounts',
  'approveDevices',
  'manageSso',
  'verifyDomains',
  'manageScim',
  'makeOwner',
  'collectionSettings',
  'billing',
  'apiKey',
  'twoStepLogin',
  'editDetails',
] as const;
export type Capability = (typeof CAPABILITIES)[number];

const NOT_IN_VAULTWARDEN: readonly Capability[] = [
  'approveDevices',
  'manageSso',
  'verifyDomains',
  'manageScim',
  'collectionSettings',
  'billing',
  'twoStepLogin',
];

export interface OrganizationFacts {
  kind: 'organization';
  organizationId: string;
  /** The asker's grants there. Only `openAdmin` reads them. */
  grants?: HeldGrant[];
}

/** By role, or by one custom permission on the official server. */
export function byPermission(server: ServerKind, held: Membership, permission: Permission): Decision {
  if (isAdmin(held)) return allow('rule_byRole');
  if (server === 'vaultwarden') return deny('rule_needsAdmin');
  return holds(held, permission) ? allow('rule_byPermission') : deny('rule_needsPermission');
}

function byFullAccess(held: Membership): Decision {
  if (isAdmin(held)) return allow('rule_byRole');
  return isManager(held) && hasAccessAll(held) ? allow('rule_byPermission') : deny('rule_needsFullAccess');
}

function overAllCollections(server: ServerKind, held: Membership, permission: Permission): Decision {
  if (server === 'vaultwarden') return byFullAccess(held);
  const barred = isAdmin(held) && !held.settings.allowAdminAccessToAllCollectionItems;
  return barred ? deny('rule_adminAccessOff') : byPermission(server, held, permission);
}

function delegated(server: ServerKind, held: Membership, capability: Delegable): Decision {
  const decision = byPermission(server, held, DELEGABLE[capability]);
  const { useGroups, useEvents } = held.settings;
  const off = (capability === 'manageGroups' && !useGroups) || (capability === 'readEvents' && !useEvents);
  return decision.allow && off ? deny('rule_featureOff') : decision;
}

export function decideCapability(server: ServerKind, held: Membership, capability: Capability): Decision {
  if (server === 'vaultwarden' && NOT_IN_VAULTWARDEN.includes(capability)) return deny('rule_notOnServer');
  switch (capability) {
    case 'createCollection':
      if (server === 'vaultwarden') return byFullAccess(held);
      if (!held.settings.limitCollectionCreation) return allow('rule_creationOpen');
      return byPermission(server, held, 'createNewCollections');
    case 'editAnyCollection':
    case 'deleteAnyCollection':
      return overAllCollections(server, held, capability);
    case 'editAllItems':
      return overAllCollections(server, held, 'editAnyCollection');
    case 'readAllItems':
      if (server === 'vaultwarden') return byFullAccess(held);
      if (adminRouteOf(server, false, held) === 'none') return deny('rule_needsPermission');
      return allow(isAdmin(held) ? 'rule_byRole' : 'rule_byPermission');
    case 'readMembers':
      return server === 'vaultwarden' ? byFullAccess(held) : byPermission(server, held, 'manageUsers');
    case 'makeOwner':
    case 'collectionSettings':
    case 'billing':
    case 'apiKey':
    case 'twoStepLogin':
    case 'editDetails':
      return held.role === 'owner' ? allow('rule_byRole') : deny('rule_needsOwner');
    default:
      return Object.hasOwn(DELEGABLE, capability)
        ? delegated(server, held, capability)
        : deny('rule_unknown');
  }
}

/** The admin page is for whoever can read the members, manage a collection or use one of its tools. */
export function decideOpenAdmin(server: ServerKind, held: Membership, grants: HeldGrant[]): Decision {
  if (isAdmin(held)) return allow('rule_byRole');
  if (server === 'vaultwarden') return isManager(held) ? allow('rule_byRole') : deny('rule_noAdminRights');
  const managed = grants.filter(
    ({ collectionId, grant }) => grant === 'manage' && collectionId !== held.myItemsId,
  );
  if (managed.length > 0) return allow('rule_byManage', managed);
  const tools = CAPABILITIES.map((capability) => decideCapability(server, held, capability));
  return tools.find((decision) => decision.allow) ?? deny('rule_noAdminRights');
}
