import type { BoundFault } from '../access/model.ts';
import type { ItemBinding } from '../access/organization.ts';
import type { SavedUri } from '../address/saved.ts';
import { decryptKey, encryptText } from '../crypto/enc-string.ts';
import type { SymmetricKey } from '../crypto/keys.ts';
import { Content, uriChecksum } from '../item/content.ts';
import { type JsonObject, listOf, objectOf } from '../item/json.ts';
import { Problem } from '../problem.ts';
import type { Cipher } from '../server/sync-schema.ts';
import {
  type BoundFile,
  decryptFile,
  encryptFile,
  exposedAmong,
  holdsAll,
  type LoginSecrets,
  mergeSecrets,
  valuesOf,
} from './bound-file.ts';
import type { BindingKey, Keyring } from './keyring.ts';
import {
  hasSecrets,
  readFile,
  readSecrets,
  withFile,
  withoutSecrets,
  withSecrets,
  withSecretsOf,
} from './login-parts.ts';

/** A bound login that does not open here. */
export interface ClosedLogin {
  fault: BoundFault;
  /** Without any secret, also one that another client added. */
  plain: Cipher;
}

const fieldKeyOf = ({ key }: Cipher, ownerKey: SymmetricKey) =>
  key ? decryptKey(key as string, ownerKey) : ownerKey;

const storedUris = (item: JsonObject) => listOf(objectOf(item.login).uris);

function withUris<Item extends JsonObject>(item: Item, uris: JsonObject[]): Item {
  return { ...item, login: { ...objectOf(item.login), uris } };
}

const isAmong = (uris: SavedUri[], { uri, match }: SavedUri) =>
  uris.some((each) => each.uri === uri && each.match === match);

/** The first step of binding: the item with a file beside its secrets. `settled` then removes those. */
export async function withNewFile(
  stored: Cipher,
  ownerKey: SymmetricKey,
  to: BindingKey,
): Promise<JsonObject> {
  const key = fieldKeyOf(stored, ownerKey);
  const { secrets, damaged } = readSecrets(stored, key);
  if (damaged) throw new Problem('gate_fieldDamaged');
  const { uris } = new Content(stored, ownerKey);
  const exposed = [...valuesOf(secrets).keys()];
  return withFile(stored, await encryptFile({ itemId: stored.id, ...secrets, uris, exposed }, to), key);
}

/**
 * A bound login whose file is open. Its secrets stay private here, and come out only as ciphertext: in `plain`,
 * which the gate reads like any other item, and in the items to store that the methods return.
 *
 * "Outside" is what the stored item holds beside its file, where every client can read and write it.
 */
export class BoundLogin {
  readonly fault = null;
  /** The item as if it were not bound, with the file's secrets and addresses alone. Never to be stored. */
  readonly plain: Cipher;
  /** The binding key that the file is encrypted to. */
  readonly keyId: string;
  readonly #stored: Cipher;
  readonly #ownerKey: SymmetricKey;
  readonly #key: SymmetricKey;
  readonly #file: BoundFile;

  static async open(
    stored: Cipher,
    ownerKey: SymmetricKey,
    keyring: Keyring,
  ): Promise<BoundLogin | ClosedLogin> {
    const key = fieldKeyOf(stored, ownerKey);
    const opened = stored.organizationId
      ? await decryptFile(readFile(stored, key), stored.id, keyring)
      : 'elsewhere';
    if (typeof opened === 'string') return { fault: opened, plain: withoutSecrets(stored, key) };
    return new BoundLogin(stored, ownerKey, opened.content, opened.keyId);
  }

  private constructor(stored: Cipher, ownerKey: SymmetricKey, file: BoundFile, keyId: string) {
    const key = fieldKeyOf(stored, ownerKey);
    this.#stored = stored;
    this.#ownerKey = ownerKey;
    this.#key = key;
    this.#file = file;
    this.keyId = keyId;
    const uris = file.uris.map(({ uri, match }) => ({
      uri: encryptText(uri, key),
      uriChecksum: encryptText(uriChecksum(uri), key),
      match,
    }));
    this.plain = withUris(withSecrets(stored, file, key), uris);
  }

  /** For any member. It compares no secret, or a guess written through the API would get its answer. */
  get differsOutside(): boolean {
    const { added, removed } = this.#addresses();
    return hasSecrets(this.#stored, this.#key) || added.length + removed.length > 0;
  }

  /** For admins. */
  review(): Omit<ItemBinding, 'revision' | 'oldKey'> {
    const { added, removed } = this.#addresses();
    const { password, exposed } = this.#file;
    const outside = hasSecrets(this.#stored, this.#key);
    const addedSecret = outside && !this.#holdsOutside();
    const known = outside || (password ? exposed.includes('password') : exposed.length > 0);
    return {
      state: outside && !addedSecret ? 'unfinished' : known ? 'exposed' : 'protected',
      fault: null,
      othersExposed: exposed.some((name) => name !== 'password'),
      addedSecret,
      addedAddresses: added,
      removedAddresses: removed,
    };
  }

  /** Under this key, and without the outside secrets if the file holds them all. Null when it is so already. */
  async settled(to: BindingKey): Promise<JsonObject | null> {
    const unfinished = this.review().state === 'unfinished';
    if (!unfinished && this.keyId === to.id) return null;
    return this.#rewrite(this.#stored, this.#file, this.#file.uris, to, unfinished);
  }

  /** `edited` is `plain` with changes to neither its secrets nor its addresses. The file stays as it is. */
  withPlainEdit(edited: JsonObject): JsonObject {
    const item = withSecretsOf(withUris(edited, storedUris(this.#stored)), this.#stored, this.#key);
    return withFile(item, readFile(this.#stored, this.#key), this.#key);
  }

  /** `edited` is `plain` with any changes. What another client added stays outside. */
  withEdit(edited: JsonObject, to: BindingKey): Promise<JsonObject> {
    const { uris } = new Content({ ...edited, id: this.#stored.id }, this.#ownerKey);
    const before = new Content(this.#stored, this.#ownerKey);
    const inFile = before.uriPositions.filter((_, at) =>
      isAmong([...this.#file.uris, ...uris], before.uris[at]!),
    );
    const added = storedUris(this.#stored).filter((_, at) => !inFile.includes(at));
    const same = JSON.stringify(uris) === JSON.stringify(this.#file.uris);
    const item = withUris(edited, same ? storedUris(this.#stored) : [...storedUris(edited), ...added]);
    return this.#rewrite(item, readSecrets(edited, this.#key).secrets, uris, to, this.#holdsOutside());
  }

  /** Takes what another client wrote into the file, or undoes it. */
  resolved(part: 'secrets' | 'addresses', accept: boolean, to: BindingKey): Promise<JsonObject> {
    const [stored, file] = [this.#stored, this.#file];
    if (part === 'secrets') {
      const merged = mergeSecrets(file, readSecrets(stored, this.#key).secrets, accept);
      return this.#rewrite(stored, merged, file.uris, to, true);
    }
    return accept
      ? this.#rewrite(stored, file, new Content(stored, this.#ownerKey).uris, to, false)
      : this.#rewrite(withUris(stored, storedUris(this.plain)), file, file.uris, to, false);
  }

  /** Throws while another client's change awaits an admin's word, since this would drop or accept it. */
  unbound(): JsonObject {
    const { addedSecret, addedAddresses, removedAddresses } = this.review();
    if (addedSecret || addedAddresses.length + removedAddresses.length > 0)
      throw new Problem('binding_reviewFirst');
    return withSecrets(this.#stored, this.#file, this.#key);
  }

  #addresses(): { added: SavedUri[]; removed: SavedUri[] } {
    const outside = new Content(this.#stored, this.#ownerKey).uris;
    return {
      added: outside.filter((saved) => !isAmong(this.#file.uris, saved)),
      removed: this.#file.uris.filter((saved) => !isAmong(outside, saved)),
    };
  }

  #holdsOutside(): boolean {
    const { secrets, damaged } = readSecrets(this.#stored, this.#key);
    return !damaged && holdsAll(this.#file, secrets);
  }

  async #rewrite(
    item: JsonObject,
    { password, totp, fields, history }: LoginSecrets,
    uris: SavedUri[],
    to: BindingKey,
    clearOutside: boolean,
  ): Promise<JsonObject> {
    const key = this.#key;
    const secrets = { password, totp, fields, history };
    const exposed = exposedAmong(secrets, this.#file, readSecrets(this.#stored, key).secrets);
    const content = { itemId: this.#stored.id, ...secrets, uris, exposed };
    // At the end of binding, the file that stays is the very one that was read back.
    const same = this.keyId === to.id && JSON.stringify(content) === JSON.stringify(this.#file);
    const file = same ? readFile(this.#stored, key) : await encryptFile(content, to);
    const rest = clearOutside ? withoutSecrets(item, key) : withSecretsOf(item, this.#stored, key);
    return withFile(rest, file, key);
  }
}
