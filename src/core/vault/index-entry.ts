import type { ItemAccess } from '../access/model.ts';
import { indexKeys, type SavedUri } from '../address/saved.ts';
import type { SymmetricKey } from '../crypto/keys.ts';
import { fold } from '../fold.ts';
import { Content } from '../item/content.ts';
import { passkeyIndexKey } from '../item/passkey.ts';
import type { Section } from '../item/types.ts';
import type { Cipher } from '../server/sync-schema.ts';

/** What lists and matching need of an item's content. Never a secret, nor anything derived from one. */
export interface IndexEntry {
  type: number;
  name: string;
  subtitle: string;
  condition: Exclude<ItemAccess['condition'], 'withheld'>;
  reprompt: boolean;
  hasPassword: boolean;
  hasCode: boolean;
  /** It was made from a bound login whose file is not open. */
  bound: boolean;
  uris: SavedUri[];
  /** Of its passkeys. They are only filed, by `siteText`, so an unpacked entry lacks them. */
  rpIds?: string[];
}

const SUBTITLES: Partial<Record<Section, string>> = {
  login: 'login.username',
  card: 'card.brand',
  identity: 'identity.fullName',
  sshKey: 'sshKey.keyFingerprint',
  bankAccount: 'bankAccount.bankName',
};

function subtitleOf(content: Content): string {
  const path = content.section && SUBTITLES[content.section];
  return path ? content.readPlain(path) : '';
}

function conditionOf(content: Content): IndexEntry['condition'] {
  return content.blob || !content.section ? 'readOnly' : 'whole';
}

export function entryFrom(cipher: Cipher, content: Content | null): IndexEntry {
  return {
    type: typeof cipher.type === 'number' ? cipher.type : 0,
    name: content?.name ?? '',
    subtitle: content ? subtitleOf(content) : '',
    condition: content ? conditionOf(content) : 'broken',
    reprompt: Boolean(cipher.reprompt),
    hasPassword: content?.field('login.password')?.hasValue ?? false,
    hasCode: content?.field('login.totp')?.hasValue ?? false,
    bound: content?.isBound ?? false,
    uris: content?.uris ?? [],
    rpIds: content?.passkeys().map(({ rpId }) => rpId),
  };
}

/** Never throws: an item that does not decrypt, or has no key, becomes a broken entry. */
export function entryOf(cipher: Cipher, ownerKey: SymmetricKey | undefined, newerKeys: boolean): IndexEntry {
  try {
    return entryFrom(cipher, ownerKey ? new Content(cipher, ownerKey, newerKeys) : null);
  } catch {
    return entryFrom(cipher, null);
  }
}

type Packed = [
  type: number,
  name: string,
  subtitle: string,
  flags: number,
  ...uris: [uri: string, match: number | null][],
];
const CONDITIONS = ['whole', 'readOnly', 'broken'] as const;

export function packEntry(entry: IndexEntry): string {
  const flags =
    CONDITIONS.indexOf(entry.condition) |
    (+entry.reprompt << 2) |
    (+entry.hasPassword << 3) |
    (+entry.hasCode << 4) |
    (+entry.bound << 5);
  const uris = entry.uris.map(({ uri, match }): [string, number | null] => [uri, match]);
  return JSON.stringify([entry.type, entry.name, entry.subtitle, flags, ...uris] satisfies Packed);
}

export function unpackEntry(line: string): IndexEntry {
  const [type, name, subtitle, flags, ...uris] = JSON.parse(line) as Packed;
  return {
    type,
    name,
    subtitle,
    condition: CONDITIONS[flags & 3] ?? 'broken',
    reprompt: Boolean(flags & 4),
    hasPassword: Boolean(flags & 8),
    hasCode: Boolean(flags & 16),
    bound: Boolean(flags & 32),
    uris: uris.map(([uri, match]) => ({ uri, match })),
  };
}

/** The host and port of an address as people type it, which need not be a URL. */
export function typedHost(address: string): string {
  return /^\s*(?:[a-z][\w+.-]*:\/\/)?(?:[^/@]*@)?([^/?#]*)/i.exec(address)?.[1] ?? '';
}

/** What a search looks through. It starts with the name. */
export function searchText(entry: IndexEntry): string {
  const hosts = entry.uris.map(({ uri }) => typedHost(uri));
  return `${fold(entry.name)}\t${fold(`${entry.subtitle} ${hosts.join(' ')}`)}`;
}

/** The keys under which a page finds this entry, each between spaces. */
export function siteText({ uris, rpIds = [] }: IndexEntry): string {
  const keys = [...uris.map(indexKeys), ...rpIds.map(passkeyIndexKey)];
  return keys.length ? ` ${keys.join(' ')} ` : '';
}
