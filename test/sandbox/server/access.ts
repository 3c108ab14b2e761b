// Vaultwarden's access rules, written out plainly and apart from src/core/access, so that each checks the other.
import { GRANTS, ROLE, STATUS, type Flags } from '../wire.ts';
import { refuseInHtml, type UserCall } from './routing.ts';
import type { Cipher, Member, Organization, State, User } from './state.ts';

export const isConfirmed = (member: Member) => member.status === STATUS.confirmed && !member.revoked;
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

const groupGrants = (member: Member, collectionId: string) =>
  groupsOf(member).flatMap((group) => group.grants.get(collectionId) ?? []);

const allGrants = (member: Member, collectionId: string) =>
  [member.grants.get(collectionId) ?? [], groupGrants(member, collectionId)].flat();

/** A direct grant displaces the groups' grants on the same collection. */
export const collectionGrant = (member: Member, collectionId: string) =>
  member.grants.get(collectionId) ?? mostPermissive(groupGrants(member, collectionId));

export const reaches = (member: Member, collectionId: string) =>
  reachesAll(member) || collectionGrant(member, collectionId) !== null;

export const canWriteTo = (member: Member, collectionId: string) =>
  reachesAll(member) || allGrants(member, collectionId).some((grant) => !grant.readOnly);

export const canManage = (member: Member, collectionId: string) =>
  member.type !== ROLE.user && (reachesAll(member) || allGrants(member, collectionId).some((g) => g.manage));

export function grantInSync(member: Member, cipher: Cipher): Flags | null {
  if (reachesAll(member)) return GRANTS.Edit;
  return mostPermissive(cipher.collectionIds.flatMap((id) => collectionGrant(member, id) ?? []));
}

/** For single reads and writes, one direct grant displaces the groups' grants on all the item's collections. */
export function grantOnItem(state: State, user: User, cipher: Cipher): Flags | null {
  if (!cipher.organizationId) return cipher.userId === user.id ? GRANTS.Edit : null;
  const member = memberOf(state.organizations.get(cipher.organizationId), user);
  if (!member || !isConfirmed(member)) return null;
  if (reachesAll(member)) return GRANTS.Edit;
  const direct = cipher.collectionIds.flatMap((id) => member.grants.get(id) ?? []);
  return mostPermissive(direct) ?? grantInSync(member, cipher);
}

const RANK: number[] = [ROLE.user, ROLE.custom, ROLE.admin, ROLE.owner];

/** The caller's membership of the organisation in the path. A role below `least` gets 401, not 403. */
export function caller({ state, params, query, user }: UserCall, least: keyof typeof ROLE): Member {
  const member = memberOf(state.organizations.get(params.org ?? query.get('organizationId') ?? ''), user);
  if (!member || !isConfirmed(member) || RANK.indexOf(member.type) < RANK.indexOf(ROLE[least])) {
    refuseInHtml(401);
  }
  return member;
}
