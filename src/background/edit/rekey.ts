import { decryptKey, encryptKey, encryptText, reencrypt } from '../../core/crypto/enc-string.ts';
import { makeKey, type SymmetricKey } from '../../core/crypto/keys.ts';
import { uriChecksum } from '../../core/item/content.ts';
import { type JsonObject, listOf, objectOf } from '../../core/item/json.ts';
import { Problem } from '../../core/problem.ts';
import type { OpenItem } from '../gate/authorise.ts';
import { ownerKey } from '../sync/vault.ts';
import { uriRows } from './editor.ts';

/** Also an obsolete or truncated one: it then fails, instead of staying behind under the old key. */
const ENC_STRING = /^(\d\.[^|]+\|.*|7\.[\w+/=]{40,})$/;

/** The key that the item's fields are encrypted under. */
export async function fieldKeyOf({ cipher, access }: OpenItem): Promise<SymmetricKey> {
  const owner = await ownerKey(access.organizationId);
  return cipher.key ? decryptKey(cipher.key as string, owner) : owner;
}

/** A key for a new item, and the properties that say who owns it. */
export async function makeItemKey(
  organizationId: string | null,
): Promise<{ key: SymmetricKey; owned: JsonObject }> {
  const key = makeKey();
  return { key, owned: { organizationId, key: encryptKey(key, await ownerKey(organizationId)) } };
}

/** Goes by the form of a value and not by its name, so that properties which Keyveil does not know come along. */
export function recrypt(properties: JsonObject, from: SymmetricKey, to: SymmetricKey): JsonObject {
  const move = (_name: string, value: unknown) =>
    typeof value === 'string' && ENC_STRING.test(value) ? reencrypt(value, from, to) : value;
  try {
    return JSON.parse(JSON.stringify(properties), move) as JsonObject;
  } catch {
    throw new Problem('gate_fieldDamaged');
  }
}

/** Under an item key an address needs a checksum. Only one that was trusted before is given it. */
export function withChecksums(properties: JsonObject, { content }: OpenItem, key: SymmetricKey): JsonObject {
  if (content?.section !== 'login') return properties;
  const login = objectOf(properties.login);
  const trusted = uriRows(content);
  const uris = listOf(login.uris).map((entry, at) => {
    const row = trusted.find((each) => each.at === at);
    return row ? { ...entry, uriChecksum: encryptText(uriChecksum(row.uri), key) } : entry;
  });
  return { ...properties, login: { ...login, uris } };
}
