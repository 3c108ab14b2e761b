// Small organisations for tests, in few words.
import type { Grant, OrganizationSettings, ServerKind } from '../../../src/core/access/model.ts';
import type { Group, Item, Member, Organization } from '../../../src/core/access/organization.ts';

export const SERVERS: ServerKind[] = ['bitwarden', 'vaultwarden'];
export const ALL_THREE = ['createNewCollections', 'editAnyCollection', 'deleteAnyCollection'] as const;

export const SETTINGS: OrganizationSettings = {
  enabled: true,
  allowAdminAccessToAllCollectionItems: true,
  limitCollectionCreation: true,
  limitCollectionDeletion: false,
  limitItemDeletion: false,
  useEvents: true,
  useGroups: true,
  usePolicies: true,
  useCustomPermissions: true,
  useSecretsManager: false,
};

type Grants = Record<string, Grant>;
const held = (grants: Grants) =>
  Object.entries(grants).map(([collectionId, grant]) => ({ collectionId, grant }));

export const member = (id: string, grants: Grants = {}, rest: Partial<Member> = {}): Member => ({
  id,
  userId: `user-${id}`,
  name: id,
  email: `${id}@example.com`,
  role: 'user',
  status: 'confirmed',
  permissions: [],
  retiredPermissions: [],
  accessAll: false,
  groupIds: [],
  grants: held(grants),
  externalId: null,
  accessSecretsManager: false,
  ...rest,
});

export const group = (id: string, grants: Grants = {}, accessAll = false): Group => ({
  id,
  name: id,
  accessAll,
  grants: held(grants),
  externalId: null,
});

export const item = (id: string, collectionIds: string[], rest: Partial<Item> = {}): Item => ({
  id,
  type: 1,
  name: id,
  subtitle: '',
  collectionIds,
  trashed: false,
  reprompt: false,
  condition: 'whole',
  addresses: [{ uri: 'https://example.com', match: null, fillable: true, flaws: [] }],
  secrets: ['login.password'],
  created: 0,
  passwordChanged: null,
  ...rest,
});

export type Parts = Partial<Omit<Organization, 'settings'>> & { settings?: Partial<OrganizationSettings> };

/** With the collections A and B unless others are given. The first member is the reader. */
export const organization = (server: ServerKind, parts: Parts = {}): Organization => ({
  id: 'org',
  name: 'Example',
  server,
  policies: [],
  selfId: parts.members?.[0]?.id ?? '',
  members: [],
  groups: [],
  collections: ['A', 'B'].map((id) => ({ id, name: id, externalId: null })),
  items: [],
  gaps: [],
  unsure: [],
  managed: [],
  ...parts,
  settings: { ...SETTINGS, ...parts.settings },
});
