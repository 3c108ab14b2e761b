import { toBase64 } from '../../core/crypto/base64.ts';
import { toUtf8 } from '../../core/crypto/bytes.ts';
import { deriveStorageKey, keyBytes, parseKey, type SymmetricKey } from '../../core/crypto/keys.ts';
import { openPrivateKey, unwrapOrganizationKey, wrapForMember } from '../../core/crypto/rsa.ts';

/** AES-GCM keys for platform/encrypted-records.ts, derived from the user key. */
export interface StorageKeys {
  /** For what the member wrote or did. It can be had again after a key rotation: see `copyRecordKey`. */
  recordKey: CryptoKey;
  /** For the tokens and the index, which whoever once stole the private key must not open after a rotation. */
  cacheKey: CryptoKey;
}

const RECORD_PURPOSE = 'device';

export async function deriveStorageKeys(userKey: SymmetricKey): Promise<StorageKeys> {
  const derive = (purpose: string) => deriveStorageKey(keyBytes(userKey), purpose);
  const [recordKey, cacheKey] = await Promise.all([derive(RECORD_PURPOSE), derive('cache')]);
  return { recordKey, cacheKey };
}

/** Keyveil 0.1.0 stored the tokens and the index under the record key, so that is tried second. */
export function withCacheKey<Value>(
  keys: StorageKeys,
  open: (key: CryptoKey) => Promise<Value>,
): Promise<Value> {
  return open(keys.cacheKey).catch(() => open(keys.recordKey));
}

/** The derivation of `deriveStorageKey`, run on to the 64 bytes that RSA wrapping takes. The record key is the first 32. */
async function recordKeyMaterial(userKey: SymmetricKey): Promise<SymmetricKey> {
  const bits = await crypto.subtle.deriveBits(
    { name: 'HKDF', hash: 'SHA-256', salt: new Uint8Array(), info: toUtf8(`keyveil ${RECORD_PURPOSE}`) },
    await crypto.subtle.importKey('raw', keyBytes(userKey), 'HKDF', false, ['deriveBits']),
    512,
  );
  return parseKey(new Uint8Array(bits));
}

async function unwrap(copy: string, wrappedPrivateKey: string, userKey: SymmetricKey) {
  return keyBytes(await unwrapOrganizationKey(copy, await openPrivateKey(wrappedPrivateKey, userKey)));
}

export interface KeyPair {
  wrappedPrivateKey: string | null;
  publicKey: string | null;
}

/**
 * The record key, wrapped for the account's own RSA key. A rotation replaces the user key and keeps that pair,
 * so the copy opens the records under the next user key too. Undefined unless the public key, which is the
 * server's word, belongs to the private key.
 */
export async function copyRecordKey(pair: KeyPair, userKey: SymmetricKey): Promise<string | undefined> {
  if (!pair.wrappedPrivateKey || !pair.publicKey) return undefined;
  try {
    const material = await recordKeyMaterial(userKey);
    const copy = await wrapForMember(material, pair.publicKey);
    const opened = await unwrap(copy, pair.wrappedPrivateKey, userKey);
    return toBase64(opened) === toBase64(keyBytes(material)) ? copy : undefined;
  } catch {
    return undefined;
  }
}

/** The record key of an earlier sign-in. Null when there is no copy, or the key pair is another by now. */
export async function openRecordKeyCopy(
  copy: string | undefined,
  { wrappedPrivateKey }: KeyPair,
  userKey: SymmetricKey,
): Promise<CryptoKey | null> {
  const opened =
    copy && wrappedPrivateKey && (await unwrap(copy, wrappedPrivateKey, userKey).catch(() => null));
  return opened ? crypto.subtle.importKey('raw', opened.slice(0, 32), 'AES-GCM', false, ['decrypt']) : null;
}
