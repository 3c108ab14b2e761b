import { bytesToHex } from '@noble/hashes/utils.js';
import { type Bytes, CryptoFault, pad, randomBytes, toUtf8, unpad } from './bytes.ts';
import type { CbcHmacKey } from './cbc-hmac.ts';
import { type CoseKey, parseCoseKey } from './cose.ts';

/** A user, organisation or item key. Only `core/crypto` looks inside one. */
export type SymmetricKey = CbcHmacKey | CoseKey;

const CBC_HMAC_BYTES = 64;

/** Copies what it keeps. Throws for anything but 64 bytes or a longer, padded COSE_Key. */
export function parseKey(bytes: Bytes): SymmetricKey {
  if (bytes.length > CBC_HMAC_BYTES) return parseCoseKey(unpad(bytes));
  if (bytes.length < CBC_HMAC_BYTES) throw new CryptoFault('key too short');
  return { kind: 'cbc-hmac', aesKey: bytes.slice(0, 32), macKey: bytes.slice(32) };
}

export function makeKey(): SymmetricKey {
  return parseKey(randomBytes(CBC_HMAC_BYTES));
}

/** The inverse of `parseKey`. */
export function keyBytes(key: SymmetricKey): Bytes {
  if (key.kind === 'cbc-hmac') return Uint8Array.of(...key.aesKey, ...key.macKey);
  // Length alone tells the two kinds apart, so a COSE_Key is padded past 64 bytes.
  return pad(key.encoded, Math.max(CBC_HMAC_BYTES, key.encoded.length) + 1);
}

/** True for the user key of an account on Bitwarden's newer keys, whose addresses all need a checksum. */
export function isCoseKey(key: SymmetricKey): boolean {
  return key.kind === 'cose';
}

/** An AES-GCM key for what Keyveil itself stores. Each purpose gives an unrelated key. */
export async function deriveStorageKey(secret: Bytes, purpose: string): Promise<CryptoKey> {
  return crypto.subtle.deriveKey(
    { name: 'HKDF', hash: 'SHA-256', salt: new Uint8Array(), info: toUtf8(`keyveil ${purpose}`) },
    await crypto.subtle.importKey('raw', secret, 'HKDF', false, ['deriveKey']),
    { name: 'AES-GCM', length: 256 },
    false,
    ['encrypt', 'decrypt'],
  );
}

/** In hexadecimal, as the official server names it. Only Bitwarden's newer keys have one. */
export function keyIdOf(key: SymmetricKey): string | undefined {
  return key.kind === 'cose' ? bytesToHex(key.id) : undefined;
}
