// The servers' access rules, written out plainly and apart from src/core/access, so that each checks the other.
import { GRANTS, ROLE, STATUS, type Flags } from '../wire.ts';
import { refuse, refuseInHtml, type UserCall } from './routing.ts';
import type { Cipher, Member, Organization, State, User } from './state.ts';

export const isConfirmed = (member: Member) => member.status === STATUS.confirmed && !member.revoked;
export const isOfficial = (member: Member) => member.organization.kind === 'bitwarden';
export const isAdmin = (type: number) => type === ROLE.owner || type === ROLE.admin;
export const hasFullAccess = (member: Member) =>
  isConfirmed(member) && (member.accessAll || isAdmin(member.type));

export const groupsOf = (member: Member) =>
  [...member.organization.groups.values()].filter((group) => group.members.has(member.id));

export const reachesAll = (member: Member) =>
  hasFullAccess(member) || groupsOf(member).some((group) => group.accessAll);

export const memberOf = (organization: Organization | undefined, user: User) =>
  [...(organization?.members.values() ?? [])].find((member) => member.user === user);

export const membershipsOf = (state: State, user: User) =>
  [...state.organizations.values()].flatMap((o) => memberOf(o, user) ?? []).filter(isConfirmed);

function mostPermissive(grants: Flags[]): Flags | null {
  if (grants.length === 0) return null;
  return {
    readOnly: grants.every((grant) => grant.readOnly),
    hidePasswords: grants.every((grant) => grant.hidePasswords),
    manage: grants.some((grant) => grant.manage),
  };
}

/** The official server's sync takes one grant whole: by Manage, then Edit, then the sight of passwords. */
function highestRanked(grants: Flags[]): Flags | null {
  const rank = (grant: Flags) => 4 * +grant.manage + 2 * +!grant.readOnly + +!grant.hidePasswords;
  return grants.toSorted((a, b) => rank(b) - rank(a))[0] ?? null;
}

const groupGrants = (member: Member, collectionId: string) =>
  groupsOf(member).flatMap((group) => group.grants.get(collectionId) ?? []);

const allGrants = (member: Member, collectionId: string) =>
  [member.grants.get(collectionId) ?? [], groupGrants(member, collectionId)].flat();

/** A direct grant displaces the groups' grants on the same collection. */
export const collectionGrant = (member: Member, collectionId: string) =>
  member.grants.get(collectionId) ?? mostPermissive(groupGrants(member, collectionId));

/** The official server's queries give a row for the direct grant, or else one for each group's. */
export const grantRows = (member: Member, collectionId: string) =>
  member.grants.has(collectionId) ? [member.grants.get(collectionId)!] : groupGrants(member, collectionId);

const rowsOn = (member: Member, cipher: Cipher) =>
  cipher.collectionIds.flatMap((id) => grantRows(member, id));

export const reaches = (member: Member, collectionId: string) =>
  (reachesAll(member) && !isOfficial(member)) || collectionGrant(member, collectionId) !== null;

export const canWriteTo = (member: Member, collectionId: string) =>
  reachesAll(member) || allGrants(member, collectionId).some((grant) => !grant.readOnly);

export const canManage = (member: Member, collectionId: string) =>
  (member.type !== ROLE.user || isOfficial(member)) &&
  (reachesAll(member) || allGrants(member, collectionId).some((g) => g.manage));

export function grantInSync(member: Member, cipher: Cipher): Flags | null {
  if (isOfficial(member)) return highestRanked(rowsOn(member, cipher));
  if (reachesAll(member)) return GRANTS.Edit;
  return mostPermissive(cipher.collectionIds.flatMap((id) => collectionGrant(member, id) ?? []));
}

/**
 * For single reads and writes. On Vaultwarden one direct grant displaces the groups' grants on all the item's
 * collections; Entity Framework takes the first row. As the official server, the sandbox lets Owners and
 * Admins do here what they would do through the `/admin` routes, so that one client can seed both.
 */
export function grantOnItem(state: State, user: User, cipher: Cipher): Flags | null {
  if (!cipher.organizationId) return cipher.userId === user.id ? GRANTS.Edit : null;
  const member = memberOf(state.organizations.get(cipher.organizationId), user);
  if (!member || !isConfirmed(member)) return null;
  if (reachesAll(member)) return GRANTS.Edit;
  if (isOfficial(member)) return rowsOn(member, cipher)[0] ?? null;
  const direct = cipher.collectionIds.flatMap((id) => member.grants.get(id) ?? []);
  return mostPermissive(direct) ?? grantInSync(member, cipher);
}

const RANK: number[] = [ROLE.user, ROLE.custom, ROLE.admin, ROLE.owner];

/** On the official server: whether the member is an Owner or an Admin, or holds one of the permissions. */
export const isPermitted = ({ type, permissions }: Member, ...wanted: string[]) =>
  isAdmin(type) || (type === ROLE.custom && wanted.some((name) => permissions[name]));

/**
 * The caller's membership of the organisation in the path. On Vaultwarden a role below `least` gets 401, not
 * 403. The official server lets in any member for `custom`, and for `admin` also who holds `permission`.
 */
export function caller(call: UserCall, least: keyof typeof ROLE, permission = ''): Member {
  const { state, params, query, user } = call;
  const member = memberOf(state.organizations.get(params.org ?? query.get('organizationId') ?? ''), user);
  if (state.kind === 'bitwarden') {
    if (!member || !isConfirmed(member)) refuse('Resource not found.', 404);
    if (least === 'admin' && !isPermitted(member, permission)) refuse('Forbidden', 403);
    if (least === 'owner' && member.type !== ROLE.owner) refuse('Resource not found.', 404);
    return member;
  }
  if (!member || !isConfirmed(member) || RANK.indexOf(member.type) < RANK.indexOf(ROLE[least])) {
    refuseInHtml(401);
  }
  return member;
}
