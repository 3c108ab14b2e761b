import type { Grant, ItemState, Subject } from '../access/model.ts';
import type { Phrase } from '../problem.ts';

/** What a list shows of an item. It comes from the index, which holds no secret. */
export interface ItemSummary {
  id: string;
  /** Bitwarden's number for it; see `ItemType`. */
  type: number;
  /** Empty when the item is broken. */
  name: string;
  /** The username, the card's brand, the person's name. */
  subtitle: string;
  organizationId: string | null;
  collectionIds: string[];
  folderId: string | null;
  favorite: boolean;
  reprompt: boolean;
  state: ItemState;
  restricted: boolean;
  broken: boolean;
  hasPassword: boolean;
  hasCode: boolean;
  /** A login's first web address without its query, for its icon. */
  address?: string;
}

export interface ItemPage {
  items: ItemSummary[];
  /** How many items the query matches in all. */
  total: number;
}

export interface CollectionSummary {
  id: string;
  organizationId: string;
  /** The whole name, such as "Finance/Banking". Null when it does not decrypt. */
  name: string | null;
  grant: Grant;
  /** Active items. */
  count: number;
}

export interface FolderSummary {
  id: string;
  /** Null when it does not decrypt. */
  name: string | null;
  count: number;
}

export interface VaultOverview {
  /** For asking `decide`. */
  subject: Subject;
  organizations: { id: string; name: string }[];
  collections: CollectionSummary[];
  folders: FolderSummary[];
  counts: Record<'all' | 'personal' | 'favorites' | 'trash' | 'archive' | 'restricted' | 'broken', number>;
}

export interface SyncStatus {
  /** When the last good sync began, in epoch milliseconds. Null before the first. */
  lastSync: number | null;
  /** Set while a sync runs. `total` is 0 until the server's reply is in. */
  progress: { done: number; total: number } | null;
  /** Why the latest attempt failed; null after a good one. */
  problem: Phrase | null;
}
