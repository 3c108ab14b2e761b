import { createSecretKey, randomBytes } from 'node:crypto';
import type { Flags, Json } from '../wire.ts';

export interface User {
  id: string;
  email: string;
  name: string | null;
  /** What the client sent to register. Null while the address is only invited. */
  registration: Json;
  stamp: string;
  created: string;
  revision: number;
  apiKey: string;
  authenticator: { seed: string; lastPeriod: number } | null;
  equivalentDomains: string[][];
  excludedDomains: number[];
  folders: Map<string, { id: string; name: string; revisionDate: string }>;
  /** The user's own view of items, by item id. */
  marks: Map<string, { folderId?: string | null; favorite?: boolean; archivedDate?: string | null }>;
}

/** Grants by collection id. */
export type Grants = Map<string, Flags>;

export interface Member {
  id: string;
  user: User;
  organization: Organization;
  type: number;
  /** Kept through a revocation, so that restoring returns to it. */
  status: number;
  revoked: boolean;
  accessAll: boolean;
  /** Only the official server stores them, and it does so for any role. */
  permissions: Record<string, boolean>;
  key: string;
  grants: Grants;
}

export interface Group {
  id: string;
  name: string;
  externalId: string | null;
  accessAll: boolean;
  members: Set<string>;
  grants: Grants;
}

export interface Collection {
  id: string;
  name: string;
  externalId: string | null;
  /** 1 for a member's "My Items" on the official server. */
  type?: number;
}

export interface Organization {
  kind: ServerKind;
  /** The e-mail domains that it has claimed. */
  domains: string[];
  id: string;
  name: string;
  billingEmail: string;
  members: Map<string, Member>;
  groups: Map<string, Group>;
  collections: Map<string, Collection>;
  policies: Map<number, Json>;
  events: Json[];
}

export interface Cipher {
  id: string;
  userId: string | null;
  organizationId: string | null;
  organization?: Organization;
  collectionIds: string[];
  /** The encrypted part, as the client sent it. */
  content: Json;
  creationDate: string;
  revisionDate: string;
  deletedDate: string | null;
}

/** Whose behaviour the sandbox copies where the two servers differ. */
export type ServerKind = 'vaultwarden' | 'bitwarden';

export const createState = (kind: ServerKind) => ({
  kind,
  url: '',
  tokenSecret: createSecretKey(randomBytes(32)),
  users: new Map<string, User>(),
  organizations: new Map<string, Organization>(),
  ciphers: new Map<string, Cipher>(),
  /** The hub accepts no client and sends no push. */
  silent: false,
  /** Open hub connections. */
  listeners: new Set<{ userId: string; send(frame: Uint8Array): void }>(),
});

export type State = ReturnType<typeof createState>;

let lastMicros = 0;

/** Vaultwarden's dates have microseconds. These never repeat, which paging through events relies on. */
export function timestamp(): string {
  lastMicros = Math.max(lastMicros + 1, Date.now() * 1000 + 1);
  const micros = String(lastMicros % 1000).padStart(3, '0');
  return new Date(Math.floor(lastMicros / 1000)).toISOString().replace('Z', `${micros}Z`);
}

export function touch(user: User): void {
  user.revision = Math.max(user.revision + 1, Date.now());
}

export function touchMembers(organization: Organization): void {
  for (const member of organization.members.values()) touch(member.user);
}
