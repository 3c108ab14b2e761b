import { randomUUID } from 'node:crypto';
import { caller, canManage, isPermitted, reachesAll } from './access.ts';
import { logEvent } from './events.ts';
import { readGrants, readIds } from './grants.ts';
import { withOfficial } from './official.ts';
import { list, refuse, type Routes, type UserCall } from './routing.ts';
import { grantsJson } from './shapes.ts';
import { touchMembers, type Group, type Organization } from './state.ts';

const groupJson = (organization: Organization, { id, name, externalId }: Group) => ({
  id,
  organizationId: organization.id,
  name,
  externalId,
  object: 'group',
});

const detailsJson = (organization: Organization, group: Group) => ({
  ...groupJson(organization, group),
  accessAll: group.accessAll,
  collections: grantsJson(group.grants),
  object: 'groupDetails',
});

function find(call: UserCall) {
  const { organization } = caller(call, 'admin', 'manageGroups');
  return { organization, group: organization.groups.get(call.params.id!) ?? refuse('Group not found') };
}

function save(call: UserCall, organization: Organization, old?: Group) {
  const { name, accessAll = false, externalId = null, collections, users } = call.body;
  const group = {
    id: old?.id ?? randomUUID(),
    name,
    accessAll,
    externalId: old ? old.externalId : externalId,
    grants: readGrants(collections, organization.collections, 'collection'),
    members: readIds(users, organization.members, 'member'),
  };
  organization.groups.set(group.id, group);
  touchMembers(organization);
  logEvent(call, organization, old ? 1401 : 1400, { groupId: group.id });
  return { ...groupJson(organization, group), accessAll };
}

const routes: Routes = {
  'GET /api/organizations/:org/groups'(call) {
    const member = caller(call, 'custom');
    const { organization } = member;
    if (!reachesAll(member) && ![...organization.collections.keys()].some((id) => canManage(member, id))) {
      refuse('Resource not found.', 404);
    }
    return list([...organization.groups.values()].map((group) => groupJson(organization, group)));
  },
  'GET /api/organizations/:org/groups/details'(call) {
    const member = caller(call, 'custom');
    if (!reachesAll(member)) refuse('Resource not found.', 404);
    const { organization } = member;
    return list([...organization.groups.values()].map((group) => detailsJson(organization, group)));
  },
  'GET /api/organizations/:org/groups/:id/details'(call) {
    const { organization, group } = find(call);
    return detailsJson(organization, group);
  },
  'GET /api/organizations/:org/groups/:id/users': (call) => [...find(call).group.members],
  'PUT /api/organizations/:org/groups/:id/users'(call) {
    const { organization, group } = find(call);
    group.members = readIds(call.body, organization.members, 'member');
    touchMembers(organization);
  },
  'POST /api/organizations/:org/groups': (call) =>
    save(call, caller(call, 'admin', 'manageGroups').organization),
  'PUT|POST /api/organizations/:org/groups/:id'(call) {
    const { organization, group } = find(call);
    return save(call, organization, group);
  },
  'DELETE /api/organizations/:org/groups/:id'(call) {
    const { organization, group } = find(call);
    organization.groups.delete(group.id);
    touchMembers(organization);
    logEvent(call, organization, 1402, { groupId: group.id });
  },
};

export const groupRoutes = withOfficial(routes, {
  'GET /api/organizations/:org/groups'(call) {
    const { organization } = caller(call, 'custom');
    return list([...organization.groups.values()].map((group) => groupJson(organization, group)));
  },
  'GET /api/organizations/:org/groups/details'(call) {
    const member = caller(call, 'custom');
    if (!isPermitted(member, 'manageUsers', 'manageGroups')) refuse('Forbidden', 403);
    const { organization } = member;
    return list([...organization.groups.values()].map((group) => detailsJson(organization, group)));
  },
});
