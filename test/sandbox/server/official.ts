// What the routes share where the sandbox plays the official server. Written from bitwarden/server v2026.8.0,
// by its Entity Framework code where that and the stored procedures differ.
import { randomUUID } from 'node:crypto';
import { GRANTS } from '../wire.ts';
import { isAdmin, isConfirmed, isOfficial } from './access.ts';
import { refuseInHtml, type Routes, type UserCall } from './routing.ts';
import type { Member, Organization } from './state.ts';

const DATA_OWNERSHIP_POLICY = 5;

/** The routes, with those that the official server answers in its own way. Routes that only it has come first. */
export function withOfficial(shared: Routes, official: Routes): Routes {
  const own = Object.keys(official).filter((route) => !shared[route]);
  const answer = (route: string) => (call: UserCall) => {
    const handle = (call.state.kind === 'bitwarden' && official[route]) || shared[route];
    return handle ? handle(call) : refuseInHtml(404);
  };
  return Object.fromEntries([...own, ...Object.keys(shared)].map((route) => [route, answer(route)]));
}

export const isMyItems = (organization: Organization | undefined, collectionId: string) =>
  organization?.collections.get(collectionId)?.type === 1;

export const myItemsOf = (member: Member) =>
  [...member.grants.keys()].find((id) => isMyItems(member.organization, id));

export const sharedCollections = (organization: Organization) =>
  [...organization.collections.values()].filter(({ id }) => !isMyItems(organization, id));

/** The server cannot encrypt a name, so it makes the collection only when the request brings one. */
export function provideMyItems(member: Member, name: string | undefined): void {
  const { collections, policies } = member.organization;
  const bound = policies.get(DATA_OWNERSHIP_POLICY)?.enabled && !isAdmin(member.type) && isConfirmed(member);
  if (!isOfficial(member) || !bound || !name || myItemsOf(member)) return;
  const id = randomUUID();
  collections.set(id, { id, name, externalId: null, type: 1 });
  member.grants.set(id, GRANTS.Manage);
}

export const isClaimed = (member: Member) =>
  isConfirmed(member) && member.organization.domains.includes(member.user.email.split('@')[1]!);
