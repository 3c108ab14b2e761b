import { migrate, type MigrationRules } from '../../access/migration.ts';
import type { HeldGrant } from '../../access/model.ts';
import type { Organization } from '../../access/organization.ts';
import { ASSIGNABLE_ROLES, type Change, type GrantEdits, type Step } from './change.ts';

function replacing(old: HeldGrant[] = [], next: HeldGrant[]): GrantEdits {
  return Object.fromEntries([
    ...old.map(({ collectionId }) => [collectionId, null]),
    ...next.map(({ collectionId, grant }) => [collectionId, grant]),
  ]);
}

/** Groups first: a Manager's new grants are worked out from theirs, so a run that is cut short can be repeated. */
function migrationSteps(organization: Organization, rules: MigrationRules): Step[] {
  const after = migrate(organization, rules);
  const groups = after.groups.flatMap((group, at): Step[] => {
    const old = organization.groups[at];
    if (group === old) return [];
    return [{ kind: 'group', id: group.id, accessAll: false, grants: replacing(old?.grants, group.grants) }];
  });
  const members = after.members.flatMap((member, at): Step[] => {
    const old = organization.members[at];
    if (member === old) return [];
    const { id, permissions } = member;
    const role = ASSIGNABLE_ROLES.find((known) => known === member.role);
    return [
      { kind: 'member', id, role, permissions, retire: true, grants: replacing(old?.grants, member.grants) },
    ];
  });
  return [...groups, ...members];
}

const isEdit = (value: unknown) =>
  Array.isArray(value) || typeof value !== 'object'
    ? value !== undefined
    : Object.keys(value ?? {}).length > 0;

/**
 * The requests that a change takes. An untouched form takes none: even a faithful save would make
 * Vaultwarden work out the member's access-all again.
 */
export function stepsOf(organization: Organization, change: Change): Step[] {
  if (change.kind === 'migrate') return migrationSteps(organization, change.rules);
  if (change.kind === 'makeUsers')
    return change.ids.map((id) => ({ kind: 'member', id, role: 'user', retire: true }));
  if (change.kind !== 'member' && change.kind !== 'group' && change.kind !== 'collection') return [change];
  const { kind: _kind, id, ...edits } = change;
  return id === null || Object.values(edits).some(isEdit) ? [change] : [];
}
