import type { Json } from '../wire.ts';
import { caller, grantOnItem } from './access.ts';
import { list, refuseInHtml, type Routes, type UserCall } from './routing.ts';
import { timestamp, type Organization } from './state.ts';

const PAGE = 30;

export function logEvent(
  call: UserCall,
  organization: Organization | undefined,
  type: number,
  subject: object,
) {
  organization?.events.push({
    type,
    userId: null,
    organizationId: organization.id,
    cipherId: null,
    collectionId: null,
    groupId: null,
    organizationUserId: null,
    actingUserId: call.user.id,
    date: timestamp(),
    deviceType: call.device.type,
    ipAddress: '127.0.0.1',
    policyId: null,
    providerId: null,
    providerUserId: null,
    providerOrganizationId: null,
    ...subject,
  });
}

/** In the stored form, so that dates compare as text. */
const withMicroseconds = (date: string) =>
  /\.\d{6}Z$/.test(date) ? date : new Date(date).toISOString().replace('Z', '000Z');

function page({ query }: UserCall, events: Json[]) {
  if (!query.has('start') || !query.has('end')) refuseInHtml(422);
  const start = withMicroseconds(query.get('start')!);
  const end = withMicroseconds(query.get('continuationToken') ?? query.get('end')!);
  // The token is the last date sent. As on Vaultwarden, an event dated by a client then comes again on the
  // next page; the server's own do not, since it stores their dates more finely than it prints them.
  const found = events
    .filter(({ date }) => date >= start && (date < end || (date === end && date.endsWith('000Z'))))
    .sort((a, b) => (a.date < b.date ? 1 : -1))
    .slice(0, PAGE);
  return list(found, found.length === PAGE ? found.at(-1).date : null);
}

export const eventRoutes: Routes = {
  'GET /api/organizations/:org/events': (call) =>
    page(call, caller(call, 'admin', 'accessEventLogs').organization.events),
  'GET /api/ciphers/:id/events'(call) {
    const { id } = call.params;
    const org = call.state.ciphers.get(id!)?.organizationId ?? '';
    const { events } = caller({ ...call, params: { org } }, 'admin').organization;
    const ofItem = events.filter((event) => event.cipherId === id);
    return page(call, ofItem);
  },
  'POST /events/collect'(call) {
    const { state, user, body } = call;
    for (const { type, cipherId, date } of body) {
      const cipher = state.ciphers.get(cipherId);
      if (!cipher?.organizationId || !grantOnItem(state, user, cipher)) continue;
      const organization = state.organizations.get(cipher.organizationId);
      logEvent(call, organization, type, { cipherId, date: withMicroseconds(date) });
    }
  },
};
