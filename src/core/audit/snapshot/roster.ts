import { decide } from '../../access/decide.ts';
import { organizationFacts } from '../../access/facts.ts';
import {
  grantOf,
  type HeldGrant,
  type Membership,
  PERMISSIONS,
  roleOf,
  statusOf,
  type Subject,
} from '../../access/model.ts';
import { type Gap, type Group, type Member, RETIRED_PERMISSIONS } from '../../access/organization.ts';
import { isAdmin } from '../../access/roles.ts';
import type { OrganizationReads, WireCollection, WireGroup, WireMember } from '../../server/organization.ts';
import type { CollectionSummary } from '../../vault/views.ts';
import { readStoredGrants } from './stored-grants.ts';

/** Who is in the organisation, and their stored grants. */
interface Roster {
  members: Member[];
  groups: Group[];
  /** Names are still encrypted. */
  collections: WireCollection[];
  gaps: Gap[];
  unsure: string[];
  managed: string[];
}

function memberOf(wire: WireMember, vaultwarden: boolean): Member {
  const role = roleOf(wire.type);
  return {
    id: wire.id,
    userId: wire.userId,
    name: wire.name ?? '',
    email: wire.email ?? '',
    role,
    status: statusOf(wire.status),
    permissions: PERMISSIONS.filter((name) => wire.permissions[name] === true),
    retiredPermissions: RETIRED_PERMISSIONS.filter((name) => wire.permissions[name] === true),
    accessAll: wire.accessAll ?? (vaultwarden && isAdmin({ role })),
    groupIds: wire.groups,
    grants: [],
    externalId: wire.externalId,
    accessSecretsManager: wire.accessSecretsManager,
    ...(wire.claimedByOrganization && { claimed: true }),
  };
}

function groupsOf(detailed: WireGroup[] | null, named: WireGroup[], collections: WireCollection[]): Group[] {
  const groups = new Map<string, Group>();
  for (const { collections: held, ...group } of detailed ?? named) {
    const grants = detailed
      ? held.map((row): HeldGrant => ({ collectionId: row.id, grant: grantOf(row) }))
      : [];
    groups.set(group.id, { ...group, grants });
  }
  for (const collection of detailed ? [] : collections) {
    for (const row of collection.groups) {
      const group = groups.get(row.id) ?? {
        id: row.id,
        name: '',
        accessAll: false,
        externalId: null,
        grants: [],
      };
      groups.set(row.id, group);
      group.grants.push({ collectionId: collection.id, grant: grantOf(row) });
    }
  }
  return [...groups.values()];
}

const lacksAny = (listed: { id: string }[], wanted: { id: string }[]) =>
  !new Set(wanted.map(({ id }) => id)).isSubsetOf(new Set(listed.map(({ id }) => id)));

/**
 * The official server goes by the role in the token, which can be older than the one in the sync, and answers
 * a lesser role with 200 and only the collections that it manages. So something must show that the list is
 * whole: a read that needs as much, or a collection that the reader does not manage.
 */
function isWhole(
  listed: WireCollection[],
  holders: (WireMember | WireGroup)[] | null,
  own: CollectionSummary[],
) {
  const named = [...own, ...(holders ?? []).flatMap(({ collections }) => collections)];
  const managed = own.filter(({ grant }) => grant === 'manage');
  return (holders !== null || lacksAny(managed, listed)) && !lacksAny(listed, named);
}

/**
 * Asks only for what the role may read: a refusal from Vaultwarden costs a token refresh. `ownCollections` are
 * from the reader's sync, which on Vaultwarden calls those with Edit managed too.
 */
export async function readRoster(
  reads: OrganizationReads,
  subject: Subject,
  self: Membership,
  ownCollections: CollectionSummary[],
): Promise<Roster> {
  const vaultwarden = subject.server === 'vaultwarden';
  const may = (capability: 'readMembers' | 'manageGroups' | 'editAnyCollection' | 'deleteAnyCollection') =>
    decide(subject, capability, organizationFacts(self.organizationId)).allow;
  // On Vaultwarden a group with access to all collections may also open the groups, and no profile shows that.
  const mayReadGroups = vaultwarden || may('readMembers') || may('manageGroups');
  const { useGroups } = self.settings;
  const claimed = ownCollections.filter(({ grant }) => grant === 'manage').map(({ id }) => id);

  const [offered, detailedGroups, listed] = await Promise.all([
    may('readMembers') ? reads.members() : null,
    useGroups ? (mayReadGroups ? reads.groups() : null) : [],
    reads.collections(),
  ]);
  const [everyone, namedGroups] = await Promise.all([
    vaultwarden && offered ? offered : reads.memberNames(),
    detailedGroups ?? reads.groupNames(),
  ]);
  // To a token that may only recover accounts, the official server lists only those enrolled for that.
  const detailed = offered && !lacksAny(offered, everyone ?? []) ? offered : null;
  const named = detailed ?? everyone;
  const collections = listed ?? [];
  const members = (named ?? []).map((wire) => memberOf(wire, vaultwarden));
  const own = members.find(({ id }) => id === self.memberId);
  if (own && !detailed) Object.assign(own, { permissions: self.permissions, accessAll: self.accessAll });

  const stored = vaultwarden
    ? await readStoredGrants(reads, collections, members, detailed ? [] : claimed)
    : null;
  const byId = new Map(members.map((member) => [member.id, member]));
  for (const member of members) member.accessAll ||= !detailed && stored?.accessAll.has(member.id) === true;
  for (const collection of collections) {
    // Last row first, so that a stored grant replaces one that Vaultwarden appended for the same member.
    const rows = new Map(
      (stored?.rows.get(collection.id) ?? collection.users).toReversed().map((row) => [row.id, row]),
    );
    for (const [id, row] of rows)
      byId.get(id)?.grants.push({ collectionId: collection.id, grant: grantOf(row) });
  }

  // The server refuses the stored grants only to who lacks Manage, so the reader's own row there is an Edit.
  for (const held of own?.grants ?? []) {
    if (held.grant === 'manage' && stored?.unsure.includes(held.collectionId)) held.grant = 'edit';
  }

  const inflatedGroups = vaultwarden && !detailedGroups ? collections : [];
  const unsure = new Set([
    ...(stored?.unsure ?? []),
    ...inflatedGroups.filter(({ groups }) => groups.some(({ manage }) => manage)).map(({ id }) => id),
  ]);
  const holders =
    detailed || (useGroups && detailedGroups) ? [...(detailed ?? []), ...(detailedGroups ?? [])] : null;
  const listsAll = vaultwarden
    ? may('readMembers') || (useGroups && detailedGroups !== null)
    : (mayReadGroups || may('editAnyCollection') || may('deleteAnyCollection')) &&
      isWhole(collections, holders, ownCollections);
  const strangers =
    !vaultwarden &&
    lacksAny(
      members,
      collections.flatMap(({ users }) => users),
    );
  const gaps: [Gap, boolean][] = [
    ['members', !named || strangers],
    ['memberDetails', !detailed],
    ['groups', !detailedGroups],
    ['collections', !listed || !listsAll],
    ['storedGrants', unsure.size > 0],
  ];
  return {
    members,
    groups: groupsOf(detailedGroups, namedGroups ?? [], collections),
    collections,
    gaps: gaps.filter(([, missing]) => missing).map(([gap]) => gap),
    unsure: [...unsure],
    managed: detailed ? [] : (stored?.opened ?? claimed),
  };
}
