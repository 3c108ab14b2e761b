import { randomUUID } from 'node:crypto';
import { GRANTS, ROLE, STATUS, type Json } from '../wire.ts';
import {
  caller,
  groupsOf,
  hasFullAccess,
  isAdmin,
  isConfirmed,
  isOfficial,
  isPermitted,
  memberOf,
  reachesAll,
} from './access.ts';
import { logEvent } from './events.ts';
import { readGrants, readIds } from './grants.ts';
import { PUSH, push } from './hub.ts';
import { userFor } from './identity.ts';
import { isClaimed, isMyItems, myItemsOf, provideMyItems, withOfficial } from './official.ts';
import { list, refuse, refuseInHtml, type Routes, type UserCall } from './routing.ts';
import { grantsJson, hasAllCollections, inflated, permissionsJson, statusOf } from './shapes.ts';
import { touch, type Member, type Organization, type User } from './state.ts';

export function join(organization: Organization, user: User, fields: Partial<Member>): Member {
  const member = {
    id: randomUUID(),
    user,
    organization,
    type: ROLE.user,
    status: user.registration ? STATUS.accepted : STATUS.invited,
    revoked: false,
    accessAll: false,
    permissions: {},
    key: '',
    grants: new Map(),
    ...fields,
  };
  organization.members.set(member.id, member);
  return member;
}

const miniJson = (member: Member) => ({
  id: member.id,
  userId: member.user.id,
  type: member.type,
  status: statusOf(member),
  name: member.user.name,
  email: member.user.email,
  object: 'organizationUserUserMiniDetails',
});

function memberJson(member: Member, withGroups: boolean, withCollections: boolean) {
  // Vaultwarden's trap: it leaves out the stored grants of anyone unconfirmed or with access to everything.
  const shown =
    withCollections && isConfirmed(member) && !reachesAll(member) ? grantsJson(member.grants) : [];
  return {
    ...miniJson(member),
    externalId: null,
    avatarColor: null,
    groups: withGroups ? groupsOf(member).map(({ id }) => id) : [],
    collections: member.type === ROLE.custom ? shown.map(inflated) : shown,
    accessAll: member.accessAll,
    twoFactorEnabled: member.user.authenticator !== null,
    resetPasswordEnrolled: false,
    hasMasterPassword: member.user.registration !== null,
    permissions: hasAllCollections(member) ? permissionsJson(member) : null,
    ssoBound: false,
    managedByOrganization: false,
    claimedByOrganization: false,
    usesKeyConnector: false,
    accessSecretsManager: false,
    object: 'organizationUserUserDetails',
    ...(isOfficial(member) && {
      collections: grantsJson(member.grants).filter(
        ({ id }) => withCollections && !isMyItems(member.organization, id),
      ),
      accessAll: undefined,
      permissions: permissionsJson(member),
      claimedByOrganization: isClaimed(member),
    }),
  };
}

function find(call: UserCall) {
  const actor = caller(call, 'admin', 'manageUsers');
  const member = actor.organization.members.get(call.params.id!);
  if (!member) refuse("The specified user isn't a member of the organization");
  return { member, byOwner: actor.type === ROLE.owner };
}

/** Vaultwarden drops every custom permission, except that the three for collections together mean "access all". */
function readRights(organization: Organization, { type: sent, permissions = {}, collections, groups }: Json) {
  if (permissions === null) refuseInHtml(422);
  const type = Number(sent) === 3 ? ROLE.custom : Number(sent);
  if (!Object.values<number>(ROLE).includes(type)) refuse('Invalid type');
  const { createNewCollections, editAnyCollection, deleteAnyCollection } = permissions;
  const allThree = Boolean(createNewCollections && editAnyCollection && deleteAnyCollection);
  const official = organization.kind === 'bitwarden';
  const accessAll = !official && (isAdmin(type) || (Number(sent) === ROLE.custom && allThree));
  const grants = readGrants(accessAll ? [] : (collections ?? []), organization.collections, 'collection');
  const groupIds = readIds(groups ?? [], organization.groups, 'group');
  return { type, accessAll, permissions: official ? permissions : {}, grants, groupIds };
}

function setGroups(member: Member, groupIds: Set<string>): void {
  for (const group of member.organization.groups.values()) {
    if (groupIds.has(group.id)) group.members.add(member.id);
    else group.members.delete(member.id);
  }
}

function keepAnOwner(member: Member): void {
  const owners = [...member.organization.members.values()].filter(
    (m) => m.type === ROLE.owner && isConfirmed(m),
  );
  if (owners.length === 1 && owners[0] === member) refuse("Can't delete the last owner");
}

function record(call: UserCall, member: Member, event: number): void {
  touch(member.user);
  logEvent(call, member.organization, event, { organizationUserId: member.id });
}

function setRevoked(call: UserCall, revoked: boolean): void {
  const { member, byOwner } = find(call);
  const verb = revoked ? 'revoke' : 'restore';
  if (member.revoked === revoked) refuse(revoked ? 'User is already revoked' : 'User is already active');
  if (member.user === call.user) refuse(`You cannot ${verb} yourself`);
  if (member.type === ROLE.owner && !byOwner) refuse(`Only owners can ${verb} other owners`);
  member.revoked = revoked;
  provideMyItems(member, call.body?.defaultUserCollectionName);
  record(call, member, revoked ? 1511 : 1512);
}

const routes: Routes = {
  'GET /api/organizations/:org/users'(call) {
    const actor = caller(call, 'custom');
    if (!hasFullAccess(actor)) refuse('Resource not found.', 404);
    const wants = (name: string) => call.query.get(name) === 'true';
    const members = [...actor.organization.members.values()];
    return list(
      members.map((member) => memberJson(member, wants('includeGroups'), wants('includeCollections'))),
    );
  },
  'GET /api/organizations/:org/users/mini-details': (call) =>
    list([...caller(call, 'custom').organization.members.values()].map(miniJson)),
  'GET /api/organizations/:org/users/:id': (call) =>
    memberJson(find(call).member, call.query.get('includeGroups') === 'true', true),
  'POST /api/organizations/:org/users/invite'(call) {
    const { organization, type } = caller(call, 'admin', 'manageUsers');
    if (!call.body.groups) refuseInHtml(422);
    const { groupIds, ...rights } = readRights(organization, call.body);
    if (rights.type !== ROLE.user && type !== ROLE.owner)
      refuse('Only Owners can invite Managers, Admins or Owners');
    for (const email of call.body.emails) {
      const user = userFor(call.state, email);
      if (memberOf(organization, user)) refuse(`User already in organization: ${email}`);
      const member = join(organization, user, { ...rights, grants: new Map(rights.grants) });
      setGroups(member, groupIds);
      record(call, member, 1500);
    }
  },
  'POST /api/organizations/:org/users/public-keys'(call) {
    const { members } = caller(call, 'admin', 'manageUsers').organization;
    const found: Member[] = call.body.ids.flatMap((id: string) => members.get(id) ?? []);
    const object = 'organizationUserPublicKeyResponseModel';
    return list(
      found.map(({ id, user }) => ({
        object,
        id,
        // Entity Framework leaves it unset.
        userId: call.state.kind === 'bitwarden' ? '00000000-0000-0000-0000-000000000000' : user.id,
        key: user.registration?.keys.publicKey ?? null,
      })),
    );
  },
  'POST /api/organizations/:org/users/:id/reinvite'(call) {
    if (statusOf(find(call).member) !== STATUS.invited) {
      refuse('The user is already accepted or confirmed to the organization');
    }
  },
  'POST /api/organizations/:org/users/:id/confirm'(call) {
    const { member, byOwner } = find(call);
    if (!call.body.key) refuse('Key or UserId is not set, unable to process request');
    if (member.type !== ROLE.user && !byOwner) refuse('Only Owners can confirm Managers, Admins or Owners');
    if (statusOf(member) !== STATUS.accepted) refuse('User in invalid state');
    Object.assign(member, { status: STATUS.confirmed, key: call.body.key });
    provideMyItems(member, call.body.defaultUserCollectionName);
    record(call, member, 1501);
    push(call.state, member.user, PUSH.organizationKeys);
  },
  'PUT|POST /api/organizations/:org/users/:id'(call) {
    const { member, byOwner } = find(call);
    const { groupIds, ...rights } = readRights(member.organization, call.body);
    if (!byOwner && rights.type !== member.type && (isAdmin(rights.type) || isAdmin(member.type))) {
      refuse('Only Owners can grant and remove Admin or Owner privileges');
    }
    if (!byOwner && member.type === ROLE.owner) refuse('Only Owners can edit Owner users');
    if (rights.type !== ROLE.owner) keepAnOwner(member);
    const [myItems, wasAdmin] = [myItemsOf(member), isAdmin(member.type)];
    if (myItems) rights.grants.set(myItems, GRANTS.Manage);
    setGroups(Object.assign(member, rights), groupIds);
    if (wasAdmin) provideMyItems(member, call.body.defaultUserCollectionName);
    record(call, member, 1502);
  },
  'PUT /api/organizations/:org/users/:id/revoke': (call) => setRevoked(call, true),
  'PUT /api/organizations/:org/users/:id/restore': (call) => setRevoked({ ...call, body: null }, false),
  'PUT /api/organizations/:org/users/:id/restore/vnext': (call) => setRevoked(call, false),
  'DELETE /api/organizations/:org/users/:id'(call) {
    const { member, byOwner } = find(call);
    if (member.type !== ROLE.user && !byOwner) refuse('Only Owners can delete Admins or Owners');
    if (isClaimed(member)) refuse('Cannot remove member accounts claimed by the organization.');
    keepAnOwner(member);
    const myItems = member.organization.collections.get(myItemsOf(member) ?? '');
    if (myItems) myItems.type = 0;
    push(call.state, member.user, PUSH.organizationKeys);
    setGroups(member, new Set());
    member.organization.members.delete(member.id);
    record(call, member, 1503);
  },
};

export const memberRoutes = withOfficial(routes, {
  'GET /api/organizations/:org/users'(call) {
    const actor = caller(call, 'custom');
    const wants = (name: string) => call.query.get(name) === 'true';
    if (isPermitted(actor, 'manageUsers')) {
      const members = [...actor.organization.members.values()];
      return list(members.map((m) => memberJson(m, wants('includeGroups'), wants('includeCollections'))));
    }
    // This permission lists those who are enrolled in account recovery, which nobody here is.
    return isPermitted(actor, 'manageResetPassword') ? list([]) : refuse('Resource not found.', 404);
  },
});
