import {
  type Membership,
  PERMISSIONS,
  roleOf,
  type ServerKind,
  statusOf,
  type Subject,
} from '../access/model.ts';
import type { SyncReply } from '../server/sync-schema.ts';
import type { IndexHead, WrappedKeys } from './index-format.ts';

type Profile = SyncReply['profile'];
type Organization = Profile['organizations'][number];

/** The type of collection that Bitwarden calls "My Items". */
const DEFAULT_USER_COLLECTION = 1;

function membershipOf(organization: Organization, server: ServerKind): Membership {
  const {
    id,
    name: _name,
    key: _key,
    organizationUserId,
    type,
    status,
    permissions,
    accessAll,
    ...settings
  } = organization;
  const role = roleOf(type);
  const held = PERMISSIONS.filter((permission) => permissions[permission] === true);
  // Vaultwarden's profile hides the flag: it shows as the role, or as the collection permissions.
  const implied =
    role === 'owner' || role === 'admin' || (role === 'custom' && held.includes('editAnyCollection'));
  return {
    organizationId: id,
    memberId: organizationUserId,
    role,
    status: statusOf(status),
    permissions: held,
    accessAll: accessAll || (server === 'vaultwarden' && implied),
    settings,
  };
}

/** The official server's `…New` lists add the memberships that await confirmation, whose policies bind too. */
export function subjectOf(reply: SyncReply, server: ServerKind): Subject {
  const { profile, collections, policies, policiesNew } = reply;
  const myItems = collections.filter(({ type }) => type === DEFAULT_USER_COLLECTION);
  const confirmed = new Set(profile.organizations.map(({ id }) => id));
  const waiting = profile.organizationsNew.filter(({ id }) => !confirmed.has(id));
  return {
    server,
    memberships: [...profile.organizations, ...waiting].map((entry) => {
      const own = myItems.find(({ organizationId }) => organizationId === entry.id);
      return { ...membershipOf(entry, server), ...(own && { myItemsId: own.id }) };
    }),
    policies: (policiesNew.length ? policiesNew : policies)
      .filter(({ enabled }) => enabled)
      .map(({ organizationId, type, data }) => ({ organizationId, type, data })),
    ...(!profile.premium && !profile.premiumFromOrganization && { lacksPremium: true }),
  };
}

export function privateKeyOf(profile: Pick<Profile, 'accountKeys' | 'privateKey'>): string | null {
  return profile.accountKeys?.publicKeyEncryptionKeyPair?.wrappedPrivateKey ?? profile.privateKey;
}

export function wrappedKeysOf({ profile }: SyncReply): WrappedKeys {
  return {
    privateKey: privateKeyOf(profile),
    organizations: Object.fromEntries(
      profile.organizations.flatMap(({ id, key }) => (key ? [[id, key]] : [])),
    ),
  };
}

export function equivalentDomainsOf({ domains }: SyncReply): IndexHead['equivalentDomains'] {
  return {
    global: (domains?.globalEquivalentDomains ?? [])
      .filter(({ excluded }) => !excluded)
      .map((group) => group.domains),
    own: domains?.equivalentDomains ?? [],
  };
}
