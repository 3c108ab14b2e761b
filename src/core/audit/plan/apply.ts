import type { HeldGrant } from '../../access/model.ts';
import type { Group, Item, Member, Organization } from '../../access/organization.ts';
import { hasAccessAll, isAdmin } from '../../access/roles.ts';
import { type GrantEdits, type GroupEdits, invitedId, NEW_ID, type Step, type StepOf } from './change.ts';

function editGrants(grants: HeldGrant[], edits: GrantEdits = {}): HeldGrant[] {
  return [
    ...grants.filter(({ collectionId }) => edits[collectionId] === undefined),
    ...Object.entries(edits).flatMap(([collectionId, grant]) => (grant ? { collectionId, grant } : [])),
  ];
}

export function editIds(ids: string[], edits: GroupEdits = {}): string[] {
  return [...new Set([...ids, ...Object.keys(edits)])].filter((id) => edits[id] !== false);
}

/** Replaces the entry with that id, or adds it. */
function put<Entry extends { id: string }>(list: Entry[], entry: Entry): Entry[] {
  const at = list.findIndex(({ id }) => id === entry.id);
  return at < 0 ? [...list, entry] : list.with(at, entry);
}

const without = <Entry extends { id: string }>(list: Entry[], gone: string) =>
  list.filter(({ id }) => id !== gone);

const NEWCOMER: Member = {
  id: NEW_ID,
  userId: null,
  name: '',
  email: '',
  role: 'user',
  status: 'invited',
  permissions: [],
  retiredPermissions: [],
  accessAll: false,
  groupIds: [],
  grants: [],
  externalId: null,
  accessSecretsManager: false,
};

/** The member as the server would store them after this invitation or edit. */
export function editedMember({ server, members }: Organization, step: StepOf<'invite' | 'member'>): Member {
  const old = (step.kind === 'member' && members.find(({ id }) => id === step.id)) || NEWCOMER;
  const retire = step.kind === 'member' && step.retire;
  const role = step.role ?? old.role;
  const next = {
    ...old,
    role,
    permissions: role === 'custom' ? (step.permissions ?? old.permissions) : [],
    retiredPermissions: role === 'custom' && !retire ? old.retiredPermissions : [],
    accessAll: old.accessAll && !retire,
    groupIds: editIds(old.groupIds, step.groups),
    grants: editGrants(old.grants, step.grants),
    accessSecretsManager: step.accessSecretsManager ?? old.accessSecretsManager,
  };
  if (server !== 'vaultwarden') return next;
  // Vaultwarden works access-all out afresh at each save, and keeps no grants beside it.
  const accessAll = isAdmin(next) || hasAccessAll({ ...next, accessAll: false });
  return { ...next, accessAll, grants: accessAll ? [] : next.grants };
}

export function editedGroup({ groups }: Organization, step: StepOf<'group'>): Group {
  const old = groups.find(({ id }) => id === step.id);
  return {
    id: step.id ?? NEW_ID,
    name: step.name?.trim() ?? old?.name ?? '',
    accessAll: step.accessAll ?? old?.accessAll ?? false,
    externalId: old?.externalId ?? null,
    grants: editGrants(old?.grants ?? [], step.grants),
  };
}

function applyGroup(organization: Organization, step: StepOf<'group'>): Organization {
  const group = editedGroup(organization, step);
  const members = organization.members.map((member) => {
    const joins = step.members?.[member.id];
    return joins === undefined
      ? member
      : { ...member, groupIds: editIds(member.groupIds, { [group.id]: joins }) };
  });
  return { ...organization, members, groups: put(organization.groups, group) };
}

function regrant<Holder extends Member | Group>(
  holders: Holder[],
  collectionId: string,
  edit: (holder: Holder) => GrantEdits[string] | undefined,
): Holder[] {
  return holders.map((holder) => {
    const grant = edit(holder);
    return grant === undefined
      ? holder
      : { ...holder, grants: editGrants(holder.grants, { [collectionId]: grant }) };
  });
}

function applyCollection(organization: Organization, step: StepOf<'collection'>): Organization {
  const { server, members, groups, collections } = organization;
  const old = collections.find(({ id }) => id === step.id);
  const id = step.id ?? NEW_ID;
  const name = step.name?.trim() ?? old?.name ?? null;
  const externalId =
    step.externalId === undefined ? (old?.externalId ?? null) : step.externalId.trim() || null;
  return {
    ...organization,
    collections: put(collections, { id, name, externalId }),
    members: regrant(members, id, (m) =>
      server === 'vaultwarden' && m.accessAll ? null : step.members?.[m.id],
    ),
    groups: regrant(groups, id, (group) => step.groups?.[group.id]),
  };
}

/** The organisation as the server would have it after the step. Items keep their places in the list. */
export function applyStep(organization: Organization, step: Step): Organization {
  const { members, groups, collections, items } = organization;
  switch (step.kind) {
    case 'invite': {
      const invited = editedMember(organization, step);
      const added = step.emails.map((email) => ({ ...invited, id: invitedId(email), email }));
      return { ...organization, members: [...members, ...added] };
    }
    case 'member':
      return { ...organization, members: put(members, editedMember(organization, step)) };
    case 'reinvite':
    case 'tighten':
      return organization;
    case 'takeOut': {
      const leaving = new Set(step.itemIds);
      const left = (item: Item) => ({
        ...item,
        collectionIds: editIds(item.collectionIds, { [step.collectionId]: false }),
      });
      return { ...organization, items: items.map((item) => (leaving.has(item.id) ? left(item) : item)) };
    }
    case 'confirm':
    case 'restore':
    case 'revoke': {
      // No reply tells whether a revoked member was confirmed before, so this assumes the most they could get.
      const status = step.kind === 'revoke' ? 'revoked' : 'confirmed';
      return { ...organization, members: members.map((m) => (m.id === step.id ? { ...m, status } : m)) };
    }
    case 'remove':
      return { ...organization, members: without(members, step.id) };
    case 'group':
      return applyGroup(organization, step);
    case 'deleteGroup':
      return {
        ...organization,
        groups: without(groups, step.id),
        members: members.map((m) => ({ ...m, groupIds: editIds(m.groupIds, { [step.id]: false }) })),
      };
    case 'collection':
      return applyCollection(organization, step);
    case 'deleteCollection':
      return {
        ...organization,
        collections: without(collections, step.id),
        members: regrant(members, step.id, () => null),
        groups: regrant(groups, step.id, () => null),
        items: items.map((item) => ({
          ...item,
          collectionIds: editIds(item.collectionIds, { [step.id]: false }),
        })),
      };
  }
}
