import { sha256 } from '@noble/hashes/sha2.js';
import type { SavedUri } from '../address/saved.ts';
import { toBase64 } from '../crypto/base64.ts';
import { decryptBlob, isBlob } from '../crypto/blob.ts';
import { toUtf8 } from '../crypto/bytes.ts';
import { decryptKey, decryptText } from '../crypto/enc-string.ts';
import type { SymmetricKey } from '../crypto/keys.ts';
import type { Cipher } from '../server/sync-schema.ts';
import { FieldType, LINKED_PATHS, SECRET_PATHS, type Section, SECTION_FIELDS, sectionOf } from './types.ts';

export type JsonObject = Record<string, unknown>;

export function objectOf(value: unknown): JsonObject {
  return typeof value === 'object' && value !== null ? (value as JsonObject) : {};
}

export function listOf(value: unknown): JsonObject[] {
  return Array.isArray(value) ? value.map(objectOf) : [];
}

/** An item whose key is open. Classic items and blobs look the same through it. */
export interface Content {
  name: string;
  type: number;
  /** Null for a type that Keyveil does not know. */
  section: Section | null;
  blob: boolean;
  /** The addresses that passed their checksum. */
  uris: SavedUri[];
  /** The item's members, still as stored. */
  stored: JsonObject;
  /** Opens one stored value; an absent one is ''. Throws on a bad MAC. Only the gate passes it a secret. */
  open(value: unknown): string;
}

function checkedUris(stored: JsonObject, open: Content['open'], needsChecksum: boolean): SavedUri[] {
  const uris: SavedUri[] = [];
  for (const entry of listOf(objectOf(stored.login).uris)) {
    const uri = open(entry.uri);
    // The checksum stops a server from passing off another of the item's fields as an address.
    const vouched = entry.uriChecksum ? open(entry.uriChecksum) === uriChecksum(uri) : !needsChecksum;
    if (uri && vouched) uris.push({ uri, match: typeof entry.match === 'number' ? entry.match : null });
  }
  return uris;
}

const asText = (value: unknown) => (typeof value === 'string' ? value : '');

/**
 * Opens the item's key, its name and its addresses. Throws when any of them does not decrypt.
 * `newerKeys` marks an account on Bitwarden's newer keys, where every address needs its checksum.
 */
export function openContent(cipher: Cipher, ownerKey: SymmetricKey, newerKeys = false): Content {
  const key = cipher.key ? decryptKey(cipher.key as string, ownerKey) : ownerKey;
  const type = typeof cipher.type === 'number' ? cipher.type : 0;
  const section = sectionOf(type);

  if (isBlob(cipher.data)) {
    const plain = objectOf(decryptBlob(cipher.data, key));
    const stored = section ? { ...plain, [section]: plain.typeData } : plain;
    const uris = checkedUris(stored, asText, false);
    return { name: asText(plain.name), type, section, blob: true, uris, stored, open: asText };
  }

  const open = (value: unknown) => (value == null || value === '' ? '' : decryptText(value as string, key));
  const name = decryptText(cipher.name as string, key);
  const uris = section === 'login' ? checkedUris(cipher, open, newerKeys || Boolean(cipher.key)) : [];
  return { name, type, section, blob: false, uris, stored: cipher, open };
}

/** Where a path leads. */
export interface Located {
  stored: unknown;
  secret: boolean;
  /** The path itself, or for a linked field the path that it points at. */
  target: string;
}

function locateCustom(content: Content, field: JsonObject | undefined, target: string): Located | null {
  if (!field) return null;
  if (field.type === FieldType.linked) {
    const linked = LINKED_PATHS.get(field.linkedId as number);
    return linked ? locate(content, linked) : null;
  }
  // A kind of field that Keyveil does not know might be a hidden one.
  const plain = field.type === FieldType.text || field.type === FieldType.boolean;
  return { stored: field.value, secret: !plain, target };
}

/** Paths: `notes`, `<section>.<field>`, `fields.<n>` and `history.<n>`. Null when the item has no such path. */
export function locate(content: Content, path: string): Located | null {
  const { stored, section } = content;
  if (path === 'notes') return { stored: stored.notes, secret: false, target: path };
  const [, head, tail = ''] = /^(\w+)\.(\w+)$/.exec(path) ?? [];
  if (head === 'fields') return locateCustom(content, listOf(stored.fields)[Number(tail)], path);
  if (head === 'history') {
    const entry = listOf(stored.passwordHistory)[Number(tail)];
    return entry ? { stored: entry.password, secret: true, target: path } : null;
  }
  if (!section || head !== section || !isSectionField(section, tail)) return null;
  return { stored: objectOf(stored[section])[tail], secret: SECRET_PATHS.has(path), target: path };
}

function isSectionField(section: Section, name: string): boolean {
  return (
    (SECTION_FIELDS[section] as readonly string[]).includes(name) ||
    (section === 'identity' && name === 'fullName')
  );
}

/** The value of a field that is no secret; '' when the item lacks it or it is a secret. */
export function readPlain(content: Content, path: string): string {
  const found = locate(content, path);
  if (!found || found.secret) return '';
  if (found.target !== 'identity.fullName') return content.open(found.stored);
  return ['firstName', 'middleName', 'lastName']
    .map((part) => readPlain(content, `identity.${part}`))
    .filter(Boolean)
    .join(' ');
}

/** The plaintext of an address's `uriChecksum`, which stops a server from moving other ciphertext there. */
export function uriChecksum(uri: string): string {
  return toBase64(sha256(toUtf8(uri)));
}
