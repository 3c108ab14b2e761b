// Replies in Vaultwarden's shape, as recorded in test/fixtures/recordings, with the official server's values.
import { GRANTS, ROLE, STATUS, TYPE_KEYS, type Flags } from '../wire.ts';
import { collectionGrant, grantRows, hasFullAccess, isOfficial, memberOf } from './access.ts';
import type { Cipher, Collection, Grants, Member, Organization, User } from './state.ts';

const all = <T>(value: T, names: string) =>
  Object.fromEntries(names.split(/\s+/).map((name) => [name, value]));

const FEATURES = {
  ...all(
    true,
    `use2fa useCustomPermissions useEvents useGroups useTotp usePolicies usePasswordManager selfHost useApi
    useDisableSMAdsForUsers usersGetPremium allowAdminAccessToAllCollectionItems limitCollectionCreation
    limitCollectionDeletion`,
  ),
  ...all(
    false,
    `useDirectory useScim useSso useKeyConnector useSecretsManager useInviteLinks useMyItems usePam
    useOrganizationDomains usePhishingBlocker hasPublicAndPrivateKeys useResetPassword limitItemDeletion`,
  ),
  maxCollections: null,
  maxStorageGb: 32767,
};

export const hasAllCollections = (member: Member) => member.type === ROLE.custom && member.accessAll;
export const statusOf = (member: Member) => (member.revoked ? STATUS.revoked : member.status);

export const permissionsJson = (member: Member) => ({
  ...all(hasAllCollections(member), 'createNewCollections editAnyCollection deleteAnyCollection'),
  ...all(
    false,
    `accessEventLogs accessImportExport accessReports manageGroups managePolicies manageSso manageUsers
    manageResetPassword manageScim`,
  ),
  ...(isOfficial(member) && { manageAccessRules: false, ...member.permissions }),
});

export const organizationJson = ({ id, name, billingEmail }: Organization) => ({
  id,
  name,
  ...FEATURES,
  ...all(
    null,
    `seats businessAddress1 businessAddress2 businessAddress3 businessCountry businessTaxNumber smSeats
    maxAutoscaleSeats maxAutoscaleSmSeats maxAutoscaleSmServiceAccounts secretsManagerPlan smServiceAccounts`,
  ),
  businessName: name,
  billingEmail,
  planType: 6,
  object: 'organization',
});

export const membershipJson = (member: Member) => ({
  id: member.organization.id,
  name: member.organization.name,
  ...FEATURES,
  ...all(
    null,
    `identifier providerId providerName providerType keyConnectorUrl familySponsorshipFriendlyName
    familySponsorshipLastSyncDate familySponsorshipValidUntil familySponsorshipToDelete`,
  ),
  ...all(
    false,
    `resetPasswordEnrolled ssoBound useActivateAutofillPolicy useAdminSponsoredFamilies useRiskInsights
    familySponsorshipAvailable keyConnectorEnabled accessSecretsManager userIsManagedByOrganization
    userIsClaimedByOrganization`,
  ),
  seats: 20,
  productTierType: 3,
  limitCollectionCreation: !member.accessAll,
  useMyItems: isOfficial(member),
  permissions: permissionsJson(member),
  organizationUserId: member.id,
  userId: member.user.id,
  key: member.key,
  status: statusOf(member),
  type: member.type,
  enabled: true,
  object: 'profileOrganization',
});

export const grantsJson = (grants: Grants) => [...grants].map(([id, flags]) => ({ id, ...flags }));

/** Vaultwarden's trap: for groups and Custom members, its detailed replies report Edit as Manage. */
export const inflated = <T extends Flags>(grant: T): T => ({
  ...grant,
  manage: grant.manage || (!grant.readOnly && !grant.hidePasswords),
});

export const collectionJson = (organization: Organization, collection: Collection) => ({
  ...collection,
  organizationId: organization.id,
  type: collection.type ?? 0,
  defaultUserCollectionEmail: null,
  object: 'collection',
});

export function collectionDetailsJson(member: Member, collection: Collection) {
  const official = isOfficial(member);
  const stored = hasFullAccess(member) && !official ? GRANTS.Manage : collectionGrant(member, collection.id);
  const manage =
    stored !== null && (official ? stored.manage : member.type !== ROLE.user && inflated(stored).manage);
  return {
    ...collectionJson(member.organization, collection),
    ...(stored ?? GRANTS.Edit),
    manage,
    object: 'collectionDetails',
  };
}

/** An item as the admin endpoints give it: no rights, no folder. */
export function cipherJson({ content, userId: _owner, organization: _organization, ...cipher }: Cipher) {
  const typeKey = TYPE_KEYS[content.type - 1]!;
  const legacyUri = typeKey === 'login' ? { uri: content.login.uris?.[0]?.uri ?? null } : {};
  return {
    object: 'cipherDetails',
    ...cipher,
    type: content.type,
    reprompt: content.reprompt ?? 0,
    key: content.key ?? null,
    attachments: null,
    organizationUseTotp: true,
    name: content.name,
    notes: content.notes ?? null,
    fields: content.fields ?? [],
    passwordHistory: content.passwordHistory ?? [],
    ...all(null, TYPE_KEYS.join(' ')),
    [typeKey]: { ...content[typeKey], ...legacyUri },
  };
}

export function userCipherJson(user: User, cipher: Cipher, grant: Flags, collectionIds: string[]) {
  const { folderId = null, favorite = false, archivedDate = null } = user.marks.get(cipher.id) ?? {};
  const edit = !grant.readOnly;
  const member = memberOf(cipher.organization, user);
  // The official server repeats a collection for each of the member's groups that grants it.
  const repeated = (id: string) => (member && isOfficial(member) ? grantRows(member, id).map(() => id) : id);
  return {
    ...cipherJson(cipher),
    collectionIds: collectionIds.flatMap(repeated),
    folderId,
    favorite,
    archivedDate,
    edit,
    viewPassword: !grant.hidePasswords,
    permissions: { delete: edit, restore: edit },
  };
}
