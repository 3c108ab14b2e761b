import { concatBytes } from '@noble/ciphers/utils.js';
import { type Bytes, CryptoFault } from './bytes.ts';
import type { CbcHmacKey } from './cbc-hmac.ts';
import { decryptCose } from './cose.ts';
import type { SymmetricKey } from './keys.ts';

const TYPE = { 'cbc-hmac': 2, cose: 7 };
const IV_END = 16;
const MAC_END = IV_END + 32;

/** The IV, the MAC, then the ciphertext. With WebCrypto, since a file can have hundreds of megabytes. */
async function decryptCbcHmacFile(file: Bytes, { aesKey, macKey }: CbcHmacKey): Promise<Bytes> {
  const [iv, mac, ciphertext] = [file.slice(0, IV_END), file.slice(IV_END, MAC_END), file.subarray(MAC_END)];
  const { subtle } = crypto;
  const verifier = await subtle.importKey('raw', macKey, { name: 'HMAC', hash: 'SHA-256' }, false, [
    'verify',
  ]);
  if (!(await subtle.verify('HMAC', verifier, mac, concatBytes(iv, ciphertext) as Bytes)))
    throw new CryptoFault('wrong MAC');
  const key = await subtle.importKey('raw', aesKey, 'AES-CBC', false, ['decrypt']);
  const plain = await subtle.decrypt({ name: 'AES-CBC', iv }, key, ciphertext).catch(() => null);
  if (!plain) throw new CryptoFault('bad padding');
  return new Uint8Array(plain);
}

/** A file is an EncString in binary, whose first byte is its type. Authenticates first, and throws a `CryptoFault`. */
export async function decryptAttachment(file: Bytes, key: SymmetricKey): Promise<Bytes> {
  // The key decides the type, so a server cannot pass off a type without a MAC.
  if (file[0] !== TYPE[key.kind]) throw new CryptoFault('wrong type for this key');
  const rest = file.subarray(1);
  return key.kind === 'cose' ? decryptCose(rest, key).plain : decryptCbcHmacFile(rest, key);
}
