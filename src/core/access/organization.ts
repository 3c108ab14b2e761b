import type { AddressFlaw, SavedUri } from '../address/saved.ts';
import type { Expectation } from '../audit/expectation-schema.ts';
import type { Standing } from '../binding/keyring.ts';
import type { Device, DeviceRecord } from '../binding/record.ts';
import type { NotesFault } from '../vault/reserved-notes.ts';
import type {
  BoundFault,
  HeldGrant,
  MemberStatus,
  OrganizationSettings,
  Permission,
  Policy,
  Role,
  ServerKind,
  Subject,
} from './model.ts';

/** Custom permissions that the migration of 2024 retired. */
export const RETIRED_PERMISSIONS = ['editAssignedCollections', 'deleteAssignedCollections'] as const;
type RetiredPermission = (typeof RETIRED_PERMISSIONS)[number];

export interface Member {
  /** The membership's id, which grants name. The event log names `userId`. */
  id: string;
  userId: string | null;
  name: string;
  email: string;
  role: Role | null;
  status: MemberStatus | null;
  permissions: Permission[];
  retiredPermissions: RetiredPermission[];
  accessAll: boolean;
  groupIds: string[];
  /** Direct grants as the server stores them, whatever the member's status. */
  grants: HeldGrant[];
  externalId: string | null;
  accessSecretsManager: boolean;
  /** Their account belongs to the organisation, which has claimed its e-mail domain. */
  claimed?: true;
}

export interface Group {
  id: string;
  name: string;
  accessAll: boolean;
  grants: HeldGrant[];
  externalId: string | null;
}

export interface Collection {
  id: string;
  /** Null when it does not decrypt. */
  name: string | null;
  externalId: string | null;
}

interface ItemAddress {
  uri: string;
  match: number | null;
  fillable: boolean;
  flaws: AddressFlaw[];
}

/** How a bound login stands. */
export interface ItemBinding {
  /** `unfinished`: its secrets are still beside its file. `exposed`: other clients could read its present password. */
  state: 'unfinished' | 'exposed' | 'protected' | 'unopened';
  /** Why it is `unopened`. */
  fault: BoundFault | null;
  revision: string | null;
  /** Its file is encrypted to a key that has been replaced. */
  oldKey: boolean;
  /** Its authenticator key or a hidden field dates from before the binding. */
  othersExposed: boolean;
  /** What another client has changed. */
  addedSecret: boolean;
  addedAddresses: SavedUri[];
  removedAddresses: SavedUri[];
}

/** The device record, without its keys. */
export interface DeviceBinding extends Pick<DeviceRecord, 'fault'> {
  collectionId: string;
  /** Every collection that holds a note of it. */
  noteCollectionIds: string[];
  devices: Device[];
  /** The reader's own device: its recipient if it has a key yet, and how it stands. */
  thisDevice: string | null;
  standing: Standing;
  keyDue: boolean;
  /** How many approved devices lack the newest key. */
  withoutKey: number;
}

/** What the admin page knows of an item: never a secret, nor a secret's ciphertext. */
export interface Item {
  id: string;
  type: number;
  name: string;
  /** The username, the card's brand, the person's name. */
  subtitle: string;
  /** Its shared collections. */
  collectionIds: string[];
  /** Set when it is in My Items: the members whose, as far as they are known. They manage it. */
  myItemsOf?: string[];
  trashed: boolean;
  reprompt: boolean;
  condition: 'whole' | 'readOnly' | 'broken';
  addresses: ItemAddress[];
  /** The paths of the secrets that it holds, such as `login.password`. */
  secrets: string[];
  /** Epoch milliseconds. */
  created: number | null;
  passwordChanged: number | null;
  /** Set for a bound login, whose addresses and secrets are then those in its file. */
  binding?: ItemBinding;
}

/**
 * A part that the reader's rights did not cover.
 * - `members`: there is no list of members.
 * - `memberDetails`: who is in which group, and custom permissions.
 * - `groups`: the groups' names, access-all and grants outside the listed collections.
 * - `collections`, `items`: only the reader's own are listed.
 * - `storedGrants`: see `Organization.unsure`.
 * - `myItems`: whose My Items holds some of the items.
 */
export type Gap =
  | 'members'
  | 'memberDetails'
  | 'groups'
  | 'collections'
  | 'items'
  | 'storedGrants'
  | 'myItems';

/** One organisation, as far as the reader may see it. Plain data. */
export interface Organization {
  id: string;
  name: string;
  server: ServerKind;
  settings: OrganizationSettings;
  policies: Policy[];
  /** The reader's own membership. */
  selfId: string;
  members: Member[];
  groups: Group[];
  collections: Collection[];
  items: Item[];
  /** Set when device binding is on, and the reader can see its record. */
  binding?: DeviceBinding;
  /** Set once expectations have been shared, when the reader can see them. */
  shared?: { expectations: Expectation[]; fault: NotesFault | null };
  gaps: Gap[];
  /** Collections whose grants are unread or may be inflated. Saving those grants back could change them. */
  unsure: string[];
  /** Collections that the server lets the reader manage, for when `memberDetails` hides their own groups. */
  managed: string[];
}

export function isInMyItems(item: Pick<Item, 'myItemsOf'> | undefined, member: Member | undefined): boolean {
  return member !== undefined && item?.myItemsOf?.includes(member.id) === true;
}

/** A member as `decide` would meet them. */
export function subjectOf({ id, server, settings, policies }: Organization, member: Member): Subject {
  const { role, status, permissions, accessAll } = member;
  return {
    server,
    policies,
    memberships: [
      { organizationId: id, memberId: member.id, role, status, permissions, accessAll, settings },
    ],
  };
}
