import { randomUUID } from 'node:crypto';
import { ROLE, STATUS } from '../wire.ts';
import { caller } from './access.ts';
import { checkPassword } from './account.ts';
import { logEvent } from './events.ts';
import { join } from './members.ts';
import { withOfficial } from './official.ts';
import { list, refuseInHtml, type Routes } from './routing.ts';
import { organizationJson } from './shapes.ts';
import { touchMembers, type Organization } from './state.ts';

const routes: Routes = {
  'POST /api/organizations'({ state, user, body }) {
    const first = { id: randomUUID(), name: body.collectionName, externalId: null };
    const organization: Organization = {
      kind: state.kind,
      domains: [],
      id: randomUUID(),
      name: body.name,
      billingEmail: body.billingEmail,
      members: new Map(),
      groups: new Map(),
      collections: new Map([[first.id, first]]),
      policies: new Map(),
      events: [],
    };
    state.organizations.set(organization.id, organization);
    join(organization, user, {
      type: ROLE.owner,
      status: STATUS.confirmed,
      accessAll: state.kind === 'vaultwarden',
      key: body.key,
    });
    touchMembers(organization);
    return organizationJson(organization);
  },
  'GET /api/organizations/:org': (call) => organizationJson(caller(call, 'owner').organization),
  'DELETE /api/organizations/:org'(call) {
    const { organization } = caller(call, 'owner');
    checkPassword(call);
    const { organizations, ciphers } = call.state;
    organizations.delete(organization.id);
    for (const { id, organizationId } of ciphers.values())
      if (organizationId === organization.id) ciphers.delete(id);
    touchMembers(organization);
  },
  'GET /api/organizations/:org/policies': (call) =>
    list([...caller(call, 'admin', 'managePolicies').organization.policies.values()]),
  // Unlike Vaultwarden this takes any type, so that tests can set the official server's policies too.
  'PUT /api/organizations/:org/policies/:type'(call) {
    const { organization } = caller(call, 'admin', 'managePolicies');
    const { enabled, data = null } = call.body.policy ?? refuseInHtml(422);
    const type = Number(call.params.type);
    const id = organization.policies.get(type)?.id ?? randomUUID();
    const policy = {
      id,
      organizationId: organization.id,
      type,
      data,
      enabled,
      revisionDate: null,
      object: 'policy',
    };
    organization.policies.set(type, policy);
    logEvent(call, organization, 1700, { policyId: id });
    return policy;
  },
};

export const organizationRoutes = withOfficial(routes, {
  // The official server would first look for a DNS record.
  'POST /api/organizations/:org/domain': (call) =>
    void caller(call, 'admin', 'manageSso').organization.domains.push(call.body.domainName),
});
