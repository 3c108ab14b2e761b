import type { Grant, HeldGrant } from './model.ts';
import type { Group, Member, Organization } from './organization.ts';
import { isAdmin } from './roles.ts';

/** The help page and the official server's SQL describe the migration of 2024 differently. */
export type MigrationRules = 'documented' | 'server';

export type Legacy = 'manager' | 'accessAll' | 'editAssignedCollections' | 'deleteAssignedCollections';

/** What the migration would retire of this member. */
export function legacyOf({ server }: Pick<Organization, 'server'>, member: Member): Legacy[] {
  // Vaultwarden sets `accessAll` itself for these roles, and would set it again.
  const custom = member.role === 'custom' && member.retiredPermissions.length === 0;
  const current = server === 'vaultwarden' && (isAdmin(member) || custom);
  return [
    ...(member.role === 'manager' ? (['manager'] as const) : []),
    ...(member.accessAll && !current ? (['accessAll'] as const) : []),
    ...(member.role === 'custom' ? member.retiredPermissions : []),
  ];
}

function grantOn(collectionIds: Iterable<string>, grant: Grant): HeldGrant[] {
  return Array.from(new Set(collectionIds), (collectionId) => ({ collectionId, grant }));
}

/** The organisation after the migration of 2024. Members and groups that it leaves alone keep their identity. */
export function migrate(organization: Organization, rules: MigrationRules): Organization {
  const everywhere = grantOn(
    organization.collections.map(({ id }) => id),
    rules === 'documented' ? 'manage' : 'edit',
  );
  const groups = organization.groups.map((group): Group =>
    group.accessAll ? { ...group, accessAll: false, grants: everywhere } : group,
  );

  const members = organization.members.map((member): Member => {
    const legacy = legacyOf(organization, member);
    if (legacy.length === 0) return member;
    const next = { ...member, retiredPermissions: [] };
    if (legacy.includes('accessAll')) Object.assign(next, { accessAll: false, grants: everywhere });

    const manages = legacy.includes('manager') || legacy.includes('editAssignedCollections');
    const onlyDeletes = !manages && legacy.includes('deleteAssignedCollections');
    if (manages) {
      const inherited = groups
        .filter(({ id }) => member.groupIds.includes(id))
        .flatMap(({ grants }) => grants);
      next.grants = grantOn(
        [...next.grants, ...inherited].map(({ collectionId }) => collectionId),
        'manage',
      );
    }
    const keepsRole = member.role === 'custom' && member.permissions.length > 0;
    if (onlyDeletes && keepsRole) return next;
    if (onlyDeletes && rules === 'documented' && !legacy.includes('accessAll')) next.grants = [];
    const demoted = (manages || onlyDeletes) && (rules === 'documented' || !keepsRole);
    return demoted ? { ...next, role: 'user', permissions: [] } : next;
  });

  return { ...organization, groups, members };
}
