import { fromBase64, toBase64 } from './base64.ts';
import { type Bytes, CryptoFault } from './bytes.ts';
import { decryptBytes } from './enc-string.ts';
import { keyBytes, parseKey, type SymmetricKey } from './keys.ts';

/** A member's RSA key. WebCrypto binds a key to one OAEP hash, and the protocol has used two. */
export interface PrivateKey {
  readonly sha1: CryptoKey;
  readonly sha256: CryptoKey;
}

const MINIMUM_BITS = 2048;

function importPrivate(pkcs8: Bytes, hash: string): Promise<CryptoKey> {
  return crypto.subtle.importKey('pkcs8', pkcs8, { name: 'RSA-OAEP', hash }, false, ['decrypt']);
}

function fault(reason: string): () => never {
  return () => {
    throw new CryptoFault(reason);
  };
}

export async function openPrivateKey(wrapped: string, userKey: SymmetricKey): Promise<PrivateKey> {
  const pkcs8 = decryptBytes(wrapped, userKey);
  const [sha1, sha256] = await Promise.all([importPrivate(pkcs8, 'SHA-1'), importPrivate(pkcs8, 'SHA-256')])
    .catch(fault('not an RSA key'))
    .finally(() => pkcs8.fill(0));
  return { sha1, sha256 };
}

/** Types 5 and 6 are the obsolete forms of 3 and 4 with a MAC part, for which no client has a key. */
export async function unwrapOrganizationKey(enc: string, privateKey: PrivateKey): Promise<SymmetricKey> {
  const [, type, data] = /^([34])\.([^|]+)$/.exec(enc) ?? /^([56])\.([^|]+)\|[^|]+$/.exec(enc) ?? [];
  if (!data) throw new CryptoFault('not an RSA EncString');
  const key = type === '4' || type === '6' ? privateKey.sha1 : privateKey.sha256;
  const plain = await crypto.subtle.decrypt('RSA-OAEP', key, fromBase64(data)).catch(fault('wrong RSA key'));
  return parseKey(new Uint8Array(plain));
}

/** Wraps the organisation's key for a member who is being confirmed. */
export async function wrapForMember(key: SymmetricKey, publicKeyBase64: string): Promise<string> {
  const publicKey = await crypto.subtle
    .importKey('spki', fromBase64(publicKeyBase64), { name: 'RSA-OAEP', hash: 'SHA-1' }, false, ['encrypt'])
    .catch(fault('not an RSA key'));
  if ((publicKey.algorithm as RsaKeyAlgorithm).modulusLength < MINIMUM_BITS) {
    throw new CryptoFault('RSA key too short');
  }
  const wrapped = await crypto.subtle.encrypt('RSA-OAEP', publicKey, keyBytes(key));
  return `4.${toBase64(wrapped)}`;
}
