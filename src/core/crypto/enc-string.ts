import { fromBase64, toBase64 } from './base64.ts';
import { type Bytes, CryptoFault, fromUtf8, pad, toUtf8, unpad } from './bytes.ts';
import { decryptCbcHmac, encryptCbcHmac } from './cbc-hmac.ts';
import { CONTENT, type CoseKey, decryptCose, encryptCose, parseCoseKey } from './cose.ts';
import { keyBytes, parseKey, type SymmetricKey } from './keys.ts';

// Every function here authenticates before it decrypts, and throws a `CryptoFault` on any fault.

const TEXT_BLOCK = 32;

/** `contentType` is COSE's; type 2 has none. */
function decrypt(enc: string, key: SymmetricKey): { plain: Bytes; contentType?: unknown } {
  // The key decides the type, so a server cannot pass off a type without a MAC.
  if (!enc.startsWith(key.kind === 'cose' ? '7.' : '2.')) throw new CryptoFault('wrong type for this key');
  if (key.kind === 'cbc-hmac') return { plain: decryptCbcHmac(enc, key) };
  const { plain, contentType } = decryptCose(fromBase64(enc.slice(2)), key);
  return { plain: contentType === CONTENT.paddedText ? unpad(plain) : plain, contentType };
}

function encryptType7(plain: Uint8Array, contentType: string | number, key: CoseKey): string {
  return `7.${toBase64(encryptCose(plain, contentType, key))}`;
}

export function decryptText(enc: string, key: SymmetricKey): string {
  return fromUtf8(decrypt(enc, key).plain);
}

export function decryptBytes(enc: string, key: SymmetricKey): Bytes {
  return decrypt(enc, key).plain;
}

export function decryptKey(enc: string, key: SymmetricKey): SymmetricKey {
  const { plain, contentType } = decrypt(enc, key);
  if (contentType === CONTENT.coseKey) return parseCoseKey(plain);
  if (contentType === undefined || contentType === CONTENT.rawKey) return parseKey(plain);
  throw new CryptoFault('not a key');
}

export function encryptText(text: string, key: SymmetricKey): string {
  if (key.kind === 'cbc-hmac') return encryptCbcHmac(toUtf8(text), key);
  return encryptType7(pad(toUtf8(text), TEXT_BLOCK), CONTENT.paddedText, key);
}

export function encryptBytes(bytes: Uint8Array, key: SymmetricKey): string {
  return key.kind === 'cbc-hmac' ? encryptCbcHmac(bytes, key) : encryptType7(bytes, CONTENT.bytes, key);
}

export function encryptKey(inner: SymmetricKey, key: SymmetricKey): string {
  if (key.kind === 'cbc-hmac') return encryptBytes(keyBytes(inner), key);
  if (inner.kind === 'cose') return encryptType7(inner.encoded, CONTENT.coseKey, key);
  return encryptType7(keyBytes(inner), CONTENT.rawKey, key);
}

/** Moves a value to another key without showing it to the caller. */
export function reencrypt(enc: string, from: SymmetricKey, to: SymmetricKey): string {
  return encryptBytes(decryptBytes(enc, from), to);
}
