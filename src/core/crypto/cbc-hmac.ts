import { cbc } from '@noble/ciphers/aes.js';
import { equalBytes } from '@noble/ciphers/utils.js';
import { hmac } from '@noble/hashes/hmac.js';
import { sha256 } from '@noble/hashes/sha2.js';
import { fromBase64, toBase64 } from './base64.ts';
import { type Bytes, CryptoFault, randomBytes } from './bytes.ts';

/** AES-256-CBC with HMAC-SHA256 over IV and ciphertext: EncString type 2. */
export interface CbcHmacKey {
  readonly kind: 'cbc-hmac';
  readonly aesKey: Bytes;
  readonly macKey: Bytes;
}

const IV_BYTES = 16;

/** Taking in the key is half the work of a short field's MAC, so it is done once for each key. */
const keyedMacs = new WeakMap<CbcHmacKey, ReturnType<typeof hmac.create>>();

function macOf(key: CbcHmacKey, iv: Uint8Array, ciphertext: Uint8Array): Uint8Array {
  const keyed = keyedMacs.get(key) ?? hmac.create(sha256, key.macKey);
  keyedMacs.set(key, keyed);
  return keyed.clone().update(iv).update(ciphertext).digest();
}

/** `enc` is `2.<iv>|<ciphertext>|<mac>`. The padding is read only after the MAC has passed, so it is no oracle. */
export function decryptCbcHmac(enc: string, key: CbcHmacKey): Bytes {
  const parts = enc.slice('2.'.length).split('|');
  const [iv, ciphertext, mac] = parts.map((part) => fromBase64(part));
  if (parts.length !== 3 || iv?.length !== IV_BYTES || !ciphertext?.length || !mac)
    throw new CryptoFault('a part is missing or has the wrong length');
  if (!equalBytes(macOf(key, iv, ciphertext), mac)) throw new CryptoFault('wrong MAC');
  try {
    return cbc(key.aesKey, iv).decrypt(ciphertext) as Bytes;
  } catch {
    throw new CryptoFault('bad padding');
  }
}

export function encryptCbcHmac(plain: Uint8Array, key: CbcHmacKey): string {
  const iv = randomBytes(IV_BYTES);
  const ciphertext = cbc(key.aesKey, iv).encrypt(plain);
  return `2.${toBase64(iv)}|${toBase64(ciphertext)}|${toBase64(macOf(key, iv, ciphertext))}`;
}
