import type { Membership, Permission, ServerKind } from './model.ts';

type RoleHolder = Pick<Membership, 'role' | 'permissions' | 'accessAll'>;

/** The only custom permissions that Vaultwarden keeps, and only all three together. */
export const COLLECTION_PERMISSIONS = [
  'createNewCollections',
  'editAnyCollection',
  'deleteAnyCollection',
] as const satisfies Permission[];

export const isAdmin = ({ role }: Pick<RoleHolder, 'role'>): boolean => role === 'owner' || role === 'admin';

/** Vaultwarden stores Custom as Manager. */
export const isManager = ({ role }: RoleHolder): boolean => role === 'custom' || role === 'manager';

export function holds(member: RoleHolder, permission: Permission): boolean {
  return member.role === 'custom' && member.permissions.includes(permission);
}

/** Vaultwarden's `accessAll`. A member's own profile shows it only as the three collection permissions. */
export function hasAccessAll(member: RoleHolder): boolean {
  return member.accessAll || COLLECTION_PERMISSIONS.every((permission) => holds(member, permission));
}

/** What the admin endpoints give of every item, secrets included, whatever the member's grants say. */
export type AdminRoute = 'none' | 'read' | 'write';

export function adminRouteOf(server: ServerKind, adminsChangeAll: boolean, member: RoleHolder): AdminRoute {
  if (server === 'vaultwarden') {
    return isAdmin(member) || (isManager(member) && hasAccessAll(member)) ? 'write' : 'none';
  }
  if (holds(member, 'editAnyCollection')) return 'write';
  if (isAdmin(member)) return adminsChangeAll ? 'write' : 'read';
  return holds(member, 'accessImportExport') || holds(member, 'accessReports') ? 'read' : 'none';
}
