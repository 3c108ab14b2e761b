export type Role = 'owner' | 'admin' | 'user' | 'manager' | 'custom';
export type MemberStatus = 'revoked' | 'invited' | 'accepted' | 'confirmed' | 'staged';
export type ServerKind = 'bitwarden' | 'vaultwarden';

/** From least to most, in the order by which the official server ranks them. */
export const GRANTS = ['viewHidden', 'view', 'editHidden', 'edit', 'manage'] as const;
export type Grant = (typeof GRANTS)[number];

export const PERMISSIONS = [
  'accessEventLogs',
  'accessImportExport',
  'accessReports',
  'createNewCollections',
  'editAnyCollection',
  'deleteAnyCollection',
  'manageGroups',
  'managePolicies',
  'manageSso',
  'manageUsers',
  'manageResetPassword',
  'manageScim',
  'manageAccessRules',
] as const;
export type Permission = (typeof PERMISSIONS)[number];

/** A grant as both servers send it. */
interface GrantFlags {
  readOnly: boolean;
  hidePasswords: boolean;
  manage: boolean;
}

export function grantOf({ readOnly, hidePasswords, manage }: GrantFlags): Grant {
  if (readOnly) return hidePasswords ? 'viewHidden' : 'view';
  if (hidePasswords) return 'editHidden';
  return manage ? 'manage' : 'edit';
}

export function flagsOf(grant: Grant): GrantFlags {
  return {
    readOnly: grant === 'view' || grant === 'viewHidden',
    hidePasswords: grant === 'viewHidden' || grant === 'editHidden',
    manage: grant === 'manage',
  };
}

/** Null for a value that Keyveil does not know, which `decide` denies. */
export function roleOf(type: number): Role | null {
  return (['owner', 'admin', 'user', 'manager', 'custom'] as const)[type] ?? null;
}

/** Null for a value that Keyveil does not know, which `decide` denies. */
export function statusOf(status: number): MemberStatus | null {
  return (['revoked', 'invited', 'accepted', 'confirmed', 'staged'] as const)[status + 1] ?? null;
}

export interface OrganizationSettings {
  enabled: boolean;
  allowAdminAccessToAllCollectionItems: boolean;
  limitCollectionCreation: boolean;
  limitCollectionDeletion: boolean;
  limitItemDeletion: boolean;
  useEvents: boolean;
  useGroups: boolean;
  usePolicies: boolean;
  useCustomPermissions: boolean;
  useSecretsManager: boolean;
}

/** One member's place in one organisation. */
export interface Membership {
  organizationId: string;
  memberId: string;
  role: Role | null;
  status: MemberStatus | null;
  /** They count only for the Custom role. */
  permissions: Permission[];
  /** The retired "access all collections", which Vaultwarden still has. */
  accessAll: boolean;
  settings: OrganizationSettings;
  /** The member's own collection there, which Bitwarden's data ownership policy gives them. */
  myItemsId?: string;
}

/** An enabled organisation policy. */
export interface Policy {
  organizationId: string;
  type: number;
  data: unknown;
}

/** Who is asking. */
export interface Subject {
  server: ServerKind;
  memberships: Membership[];
  policies: Policy[];
  /** Neither the account nor any of its organisations pays for Bitwarden's Premium. */
  lacksPremium?: true;
}

export interface HeldGrant {
  collectionId: string;
  grant: Grant;
}

export type ItemState = 'active' | 'archived' | 'trashed';

/**
 * Why a bound login does not open. `noKey`: the device is approved, and lacks the key. `elsewhere`: its file is
 * another item's. `record`: the device record cannot be trusted.
 */
export type BoundFault = 'notApproved' | 'withdrawn' | 'noKey' | 'damaged' | 'elsewhere' | 'newer' | 'record';

/** An item as one member holds it. The flags are the item's own, which outrank its collections'. */
export interface ItemAccess {
  kind: 'item';
  /** Null for a personal item. */
  organizationId: string | null;
  type: number;
  state: ItemState;
  edit: boolean;
  viewPassword: boolean;
  canDelete: boolean;
  canRestore: boolean;
  /**
   * `readOnly`: a format or type that Keyveil reads but cannot write. `broken`: it does not decrypt.
   * `withheld`: the server sent only a part of it.
   */
  condition: 'whole' | 'readOnly' | 'broken' | 'withheld';
  /** Set for a bound login, once its file has been tried. */
  bound?: 'open' | BoundFault;
  /** No plan of the member's or the owner's includes one-time codes. */
  codeNeedsPlan?: true;
  /** The member's grants on the item's collections. */
  grants: HeldGrant[];
}

/** Where a new item would go: collections of one organisation, or the personal vault. */
export interface Destination {
  kind: 'destination';
  organizationId: string | null;
  type: number;
  grants: HeldGrant[];
  /** The collections that hold the item now, when it is not new. */
  from?: string[];
}

export const ITEM_ACTIONS = [
  'view',
  'fill',
  'reveal',
  'copySecret',
  'edit',
  'editSecret',
  'editAddresses',
  'organise',
  'assign',
  'clone',
  'export',
  'trash',
  'restore',
] as const;
/** `organise` is folder and favourite; `assign` is a change of collections or of owner. */
export type ItemAction = (typeof ITEM_ACTIONS)[number];
