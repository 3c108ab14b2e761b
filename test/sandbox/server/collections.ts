import { randomUUID } from 'node:crypto';
import { GRANTS, ROLE } from '../wire.ts';
import {
  caller,
  canManage,
  collectionGrant,
  hasFullAccess,
  isConfirmed,
  isPermitted,
  reaches,
} from './access.ts';
import { logEvent } from './events.ts';
import { readGrants } from './grants.ts';
import { isMyItems, sharedCollections, withOfficial } from './official.ts';
import { list, refuse, refuseInHtml, type Routes, type UserCall } from './routing.ts';
import { collectionDetailsJson, collectionJson, inflated } from './shapes.ts';
import { touchMembers, type Collection, type Group, type Member } from './state.ts';

const manages = (member: Member, id: string) => collectionGrant(member, id)?.manage === true;

function managed(call: UserCall) {
  const member = caller(call, 'custom');
  if (call.state.kind === 'bitwarden') {
    const overAll = isPermitted(member, 'editAnyCollection', 'deleteAnyCollection');
    if (!overAll && !manages(member, call.params.id!)) refuse('Resource not found.', 404);
  } else if (!canManage(member, call.params.id!)) refuseInHtml(401);
  const collection = member.organization.collections.get(call.params.id!) ?? refuse('Collection not found');
  return { member, collection, organization: member.organization };
}

function changeable(call: UserCall, verb: string) {
  const found = managed(call);
  if (isMyItems(found.organization, found.collection.id))
    refuse(`You cannot ${verb} a collection with the type as DefaultUserCollection.`);
  return found;
}

const storedGrants = (holders: Map<string, Member | Group>, collection: Collection) =>
  [...holders.values()].flatMap(({ id, grants }) => {
    const flags = grants.get(collection.id);
    return flags ? { id, ...flags } : [];
  });

function accessJson(member: Member, collection: Collection) {
  const { members, groups } = member.organization;
  return {
    ...collectionDetailsJson(member, collection),
    assigned: true,
    users: storedGrants(members, collection).map((grant) => {
      const holder = members.get(grant.id)!;
      return holder.type === ROLE.custom && isConfirmed(holder) ? inflated(grant) : grant;
    }),
    groups: storedGrants(groups, collection).map(inflated),
    object: 'collectionAccessDetails',
  };
}

function save(call: UserCall, member: Member, id: string, event: number) {
  const { organization } = member;
  const { name, externalId, users, groups } = call.body;
  const grants = new Map([
    ...readGrants(users, organization.members, 'member'),
    ...readGrants(groups, organization.groups, 'group'),
  ]);
  const collection = { id, name, externalId: externalId?.trim() ? externalId : null };
  organization.collections.set(id, collection);
  const members = [...organization.members.values()].filter(({ accessAll }) => !accessAll);
  for (const holder of [...members, ...organization.groups.values()]) {
    const flags = grants.get(holder.id);
    if (flags) holder.grants.set(id, flags);
    else holder.grants.delete(id);
  }
  touchMembers(organization);
  logEvent(call, organization, event, { collectionId: id });
  return collectionDetailsJson(member, collection);
}

const routes: Routes = {
  'GET /api/organizations/:org/collections'(call) {
    const member = caller(call, 'custom');
    if (!hasFullAccess(member)) refuse('Resource not found.', 404);
    const { organization } = member;
    return list([...organization.collections.values()].map((c) => collectionJson(organization, c)));
  },
  'GET /api/organizations/:org/collections/details'(call) {
    const member = caller(call, 'custom');
    const { members, collections } = member.organization;
    // Vaultwarden appends a Manage row, stored nowhere, for each member with full access.
    const synthetic = [...members.values()].filter(hasFullAccess).map(({ id }) => ({ id, ...GRANTS.Manage }));
    return list(
      [...collections.values()]
        .filter(({ id }) => reaches(member, id))
        .map((collection) => accessJson(member, collection))
        .map((details) => ({ ...details, users: [...details.users, ...synthetic], unmanaged: false })),
    );
  },
  'GET /api/organizations/:org/collections/:id/details'(call) {
    const { member, collection } = managed(call);
    return accessJson(member, collection);
  },
  'GET /api/organizations/:org/collections/:id/users'(call) {
    const { organization, collection } = managed(call);
    return storedGrants(organization.members, collection);
  },
  'POST /api/organizations/:org/collections'(call) {
    const member = caller(call, 'custom');
    if (!hasFullAccess(member)) refuse("You don't have permission to create collections");
    return save(call, member, randomUUID(), 1300);
  },
  'PUT|POST /api/organizations/:org/collections/:id'(call) {
    const { member, collection } = changeable(call, 'edit');
    return save(call, member, collection.id, 1301);
  },
  'DELETE /api/organizations/:org/collections/:id'(call) {
    const { organization, collection } = changeable(call, 'delete');
    organization.collections.delete(collection.id);
    for (const holder of [...organization.members.values(), ...organization.groups.values()]) {
      holder.grants.delete(collection.id);
    }
    for (const cipher of call.state.ciphers.values()) {
      cipher.collectionIds = cipher.collectionIds.filter((id) => id !== collection.id);
    }
    touchMembers(organization);
    logEvent(call, organization, 1302, { collectionId: collection.id });
  },
};

/** Who may not read them all is not refused: the list then holds only what they manage. */
function readable(member: Member, alsoBy: string): Collection[] {
  const all = isPermitted(member, 'editAnyCollection', 'deleteAnyCollection', 'manageGroups', alsoBy);
  return sharedCollections(member.organization).filter(({ id }) => all || manages(member, id));
}

export const collectionRoutes = withOfficial(routes, {
  'GET /api/organizations/:org/collections'(call) {
    const member = caller(call, 'custom');
    return list(readable(member, 'accessImportExport').map((c) => collectionJson(member.organization, c)));
  },
  'GET /api/organizations/:org/collections/details'(call) {
    const member = caller(call, 'custom');
    const { members, groups } = member.organization;
    return list(
      readable(member, 'manageUsers').map((collection) => ({
        ...accessJson(member, collection),
        assigned: reaches(member, collection.id),
        users: storedGrants(members, collection),
        groups: storedGrants(groups, collection),
      })),
    );
  },
});
