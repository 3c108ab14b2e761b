import { sha256 } from '@noble/hashes/sha2.js';
import type { SavedUri } from '../address/saved.ts';
import { toBase64 } from '../crypto/base64.ts';
import { decryptBlob, isBlob } from '../crypto/blob.ts';
import { toUtf8 } from '../crypto/bytes.ts';
import { decryptKey, decryptText } from '../crypto/enc-string.ts';
import type { SymmetricKey } from '../crypto/keys.ts';
import { Problem } from '../problem.ts';
import type { Cipher } from '../server/sync-schema.ts';
import { boundPartOf } from './bound-fields.ts';
import { type JsonObject, listOf, objectOf, textOrNull } from './json.ts';
import { type Passkey, PASSKEY_FIELDS } from './passkey.ts';
import { isSecretField, isSecretPath, PASSKEYS_PATH } from './secret-fields.ts';
import { Secret } from './secret.ts';
import { FieldType, LINKED_PATHS, type Section, sectionOf, typePathsOf } from './types.ts';

/** What can be said of a field without reading it. */
export interface FieldInfo {
  secret: boolean;
  hasValue: boolean;
  /** The path itself, or for a linked field the path that it points at. */
  target: string;
}

/** What an item holds besides its fields. A text that does not decrypt is ''. */
export interface ItemExtras {
  history: { path: string; date: string | null }[];
  passkeys: { rpId: string; userName: string; date: string | null }[];
  /** File names. */
  attachments: string[];
}

export interface CustomField {
  path: string;
  type: unknown;
  linkedId: unknown;
  /** '' when it does not decrypt. */
  name: string;
  nameDamaged: boolean;
}

const FULL_NAME = 'identity.fullName';
const NAME_PARTS = ['identity.firstName', 'identity.middleName', 'identity.lastName'];

/** The plaintext of an address's `uriChecksum`, which stops a server from moving other ciphertext there. */
export function uriChecksum(uri: string): string {
  return toBase64(sha256(toUtf8(uri)));
}

/** Bitwarden's privileged access management sends only a part of an item that the member has not leased. */
export function isWithheld(cipher: Cipher): boolean {
  return cipher.partialData != null;
}

/** A collection's or folder's name. Null when it does not decrypt. */
export function decryptName(name: string | null, key: SymmetricKey | undefined): string | null {
  try {
    return name && key ? decryptText(name, key) : null;
  } catch {
    return null;
  }
}

/**
 * An item whose key is open, and the only code that decrypts its fields. A field is named by its path:
 * `notes`, `<section>.<name>`, `fields.<n>` or `history.<n>`.
 *
 * A classic item has each field encrypted by itself. A blob item is decrypted whole, so its secrets lie in
 * `#stored` as text; that stays private, and they too come out only as a `Secret`.
 */
export class Content {
  readonly type: number;
  /** Null for a type that Keyveil does not know. */
  readonly section: Section | null;
  readonly blob: boolean;
  readonly name: string;
  /** The addresses that passed their checksum, and the position of each among those stored. */
  readonly uris: SavedUri[] = [];
  readonly uriPositions: number[] = [];
  /** How many addresses do not decrypt or failed their checksum. */
  readonly damagedUris: number = 0;
  readonly #key: SymmetricKey;
  readonly #stored: JsonObject;

  /**
   * Throws when the item's key or its name does not decrypt; any other field fails alone. `newerKeys` marks an
   * account on Bitwarden's newer keys, where every address needs its checksum.
   */
  constructor(cipher: Cipher, ownerKey: SymmetricKey, newerKeys = false) {
    if (isWithheld(cipher)) throw new Problem('rule_withheld');
    this.#key = cipher.key ? decryptKey(cipher.key as string, ownerKey) : ownerKey;
    this.type = typeof cipher.type === 'number' ? cipher.type : 0;
    this.section = sectionOf(this.type);
    this.blob = isBlob(cipher.data);
    if (this.blob) {
      const plain = objectOf(decryptBlob(cipher.data, this.#key));
      const own = this.section && { [this.section]: plain.typeData };
      this.#stored = { ...plain, ...own, attachments: cipher.attachments };
      this.name = this.#text(plain.name);
      this.damagedUris = this.#readUris(false);
    } else {
      this.#stored = cipher;
      this.name = decryptText(cipher.name as string, this.#key);
      if (this.section === 'login') this.damagedUris = this.#readUris(newerKeys || Boolean(cipher.key));
    }
  }

  /** Null when the item has no such path. */
  field(path: string): FieldInfo | null {
    const found = this.#locate(path);
    return found && { secret: found.secret, hasValue: Boolean(found.stored), target: found.target };
  }

  /** '' for a secret, and for a field that the item lacks or that is damaged. */
  readPlain(path: string): string {
    const found = this.#locate(path);
    if (!found || found.secret) return '';
    if (found.target !== FULL_NAME) return this.#textOrEmpty(found.stored);
    return NAME_PARTS.map((part) => this.readPlain(part))
      .filter(Boolean)
      .join(' ');
  }

  /** Whether a plain field does not decrypt. A secret is not tried until it is used. */
  isDamaged(path: string): boolean {
    const found = this.#locate(path);
    if (!found || found.secret) return false;
    if (found.target === FULL_NAME) return NAME_PARTS.some((part) => this.isDamaged(part));
    return this.#textOrNull(found.stored) === null;
  }

  /** Null when it is empty. Throws when it does not decrypt. The linter allows this in the gate alone. */
  readSecret(path: string): Secret | null {
    const value = this.#text(this.#locate(path)?.stored);
    return value ? new Secret(value) : null;
  }

  passkeys(): Passkey[] {
    // A blob may hold the counter as a number, and `discoverable` as a boolean.
    const read = (stored: unknown) => (this.blob ? String(stored ?? '') : this.#textOrEmpty(stored));
    return listOf(this.#login.fido2Credentials).map(
      (stored) => Object.fromEntries(PASSKEY_FIELDS.map((name) => [name, read(stored[name])])) as Passkey,
    );
  }

  /** A passkey's private key. No path leads to it, so nothing that shows or copies a field can reach it. */
  readPasskeySecret(at: number): Secret | null {
    const value = this.#textOrEmpty(listOf(this.#login.fido2Credentials)[at]?.keyValue);
    return value ? new Secret(value) : null;
  }

  customFields(): CustomField[] {
    return listOf(this.#stored.fields).map(({ type, linkedId, name: stored }, at) => {
      const name = this.#textOrNull(stored);
      return { path: `fields.${at}`, type, linkedId, name: name ?? '', nameDamaged: name === null };
    });
  }

  /** Whether it holds the file of a bound login, which `BoundLogin` opens. */
  get isBound(): boolean {
    return this.section === 'login' && this.customFields().some(({ name }) => boundPartOf(name) !== null);
  }

  /** The secrets that are in use, so not the history. A linked field holds none of its own. */
  secretPaths(): string[] {
    const custom = listOf(this.#stored.fields).map((_, at) => `fields.${at}`);
    const held = [...typePathsOf(this.type), ...custom].filter((path) => {
      const field = this.field(path);
      return field?.secret && field.hasValue && field.target === path;
    });
    return listOf(this.#login.fido2Credentials).length > 0 ? [...held, PASSKEYS_PATH] : held;
  }

  get passwordRevisionDate(): string | null {
    return textOrNull(this.#login.passwordRevisionDate);
  }

  extras(): ItemExtras {
    return {
      history: listOf(this.#stored.passwordHistory).map(({ lastUsedDate }, at) => ({
        path: `history.${at}`,
        date: textOrNull(lastUsedDate),
      })),
      passkeys: listOf(this.#login.fido2Credentials).map(({ rpId, userName, creationDate }) => ({
        rpId: this.#textOrEmpty(rpId),
        userName: this.#textOrEmpty(userName),
        date: textOrNull(creationDate),
      })),
      attachments: listOf(this.#stored.attachments).map(({ fileName }) => this.#textOrEmpty(fileName)),
    };
  }

  get #login(): JsonObject {
    return objectOf(this.#stored.login);
  }

  #text(stored: unknown): string {
    if (this.blob) return textOrNull(stored) ?? '';
    return stored == null || stored === '' ? '' : decryptText(stored as string, this.#key);
  }

  /** Null when it does not decrypt. */
  #textOrNull(stored: unknown): string | null {
    try {
      return this.#text(stored);
    } catch {
      return null;
    }
  }

  #textOrEmpty(stored: unknown): string {
    return this.#textOrNull(stored) ?? '';
  }

  /** Returns how many it left out as damaged. */
  #readUris(needsChecksum: boolean): number {
    let damaged = 0;
    for (const [at, entry] of listOf(this.#login.uris).entries()) {
      const uri = this.#textOrNull(entry.uri);
      if (uri === '') continue;
      // The checksum stops a server from passing off another of the item's fields as an address.
      const vouched = entry.uriChecksum
        ? this.#textOrNull(entry.uriChecksum) === uriChecksum(uri ?? '')
        : !needsChecksum;
      if (uri === null || !vouched) {
        damaged++;
        continue;
      }
      this.uris.push({ uri, match: typeof entry.match === 'number' ? entry.match : null });
      this.uriPositions.push(at);
    }
    return damaged;
  }

  #locate(path: string): { stored: unknown; secret: boolean; target: string } | null {
    const found = (stored: unknown, secret = isSecretPath(path)) => ({ stored, secret, target: path });
    if (path === 'notes') return found(this.#stored.notes);
    const [, head = '', tail = ''] = /^(\w+)\.(\w+)$/.exec(path) ?? [];
    if (head === 'history') {
      const entry = listOf(this.#stored.passwordHistory)[Number(tail)];
      return entry ? found(entry.password) : null;
    }
    if (head === 'fields') {
      const field = listOf(this.#stored.fields)[Number(tail)];
      if (!field) return null;
      if (field.type !== FieldType.linked) return found(field.value, isSecretField(field));
      const linked = LINKED_PATHS.get(field.linkedId as number);
      return linked ? this.#locate(linked) : null;
    }
    const known =
      typePathsOf(this.type).includes(path) || (path === FULL_NAME && this.section === 'identity');
    return known ? found(objectOf(this.#stored[head])[tail]) : null;
  }
}
