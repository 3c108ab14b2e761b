import { cbc } from '@noble/ciphers/aes.js';
import { expand } from '@noble/hashes/hkdf.js';
import { sha256 } from '@noble/hashes/sha2.js';
import { fromBase64, toBase64 } from './base64.ts';
import { type Bytes, CryptoFault, toUtf8 } from './bytes.ts';
import { decryptKey } from './enc-string.ts';
import { parseKey, type SymmetricKey } from './keys.ts';

export type Kdf =
  | { type: 'pbkdf2'; iterations: number }
  | { type: 'argon2id'; iterations: number; memoryMiB: number; parallelism: number };

async function pbkdf2(secret: Bytes, salt: Bytes, iterations: number): Promise<Bytes> {
  const key = await crypto.subtle.importKey('raw', secret, 'PBKDF2', false, ['deriveBits']);
  const bits = await crypto.subtle.deriveBits(
    { name: 'PBKDF2', hash: 'SHA-256', salt, iterations },
    key,
    256,
  );
  return new Uint8Array(bits);
}

/** The password is taken as typed, neither trimmed nor normalised. The salt is usually the e-mail address. */
export async function deriveMasterKey(password: string, salt: string, kdf: Kdf): Promise<Bytes> {
  const saltBytes = toUtf8(salt.trim().toLowerCase());
  if (kdf.type === 'pbkdf2') return pbkdf2(toUtf8(password), saltBytes, kdf.iterations);
  // The package's main file would bring all its twenty other hashes into the build.
  const { argon2id } = (await import('hash-wasm/dist/argon2.umd.min.js')).default;
  const key = await argon2id({
    password: toUtf8(password),
    salt: sha256(saltBytes),
    iterations: kdf.iterations,
    memorySize: kdf.memoryMiB * 1024,
    parallelism: kdf.parallelism,
    hashLength: 32,
    outputType: 'binary',
  });
  return Uint8Array.from(key);
}

/** What the server gets in place of the password. */
export async function deriveLoginHash(masterKey: Bytes, password: string): Promise<string> {
  return toBase64(await pbkdf2(masterKey, toUtf8(password), 1));
}

/** HKDF's expand step alone. WebCrypto's HKDF also extracts, which gives another key. */
function stretch(masterKey: Bytes): SymmetricKey {
  const half = (info: string) => expand(sha256, masterKey, toUtf8(info), 32);
  return parseKey(Uint8Array.of(...half('enc'), ...half('mac')));
}

/** Type 0, which has no MAC. It is accepted here and nowhere else. */
function openWithoutMac(wrapped: string, masterKey: Bytes): Bytes {
  const [iv, ciphertext, ...more] = wrapped
    .replace(/^0\./, '')
    .split('|')
    .map((part) => fromBase64(part));
  if (!iv || !ciphertext || more.length > 0) throw new CryptoFault('a part is missing');
  try {
    return cbc(masterKey, iv).decrypt(ciphertext) as Bytes;
  } catch {
    throw new CryptoFault('bad padding');
  }
}

/** Whether the user key is wrapped as on the oldest accounts, some of which name no type at all. */
export function lacksMac(wrapped: string): boolean {
  return wrapped.startsWith('0.') || !wrapped.includes('.');
}

/** Throws a `CryptoFault` for a wrong master key. Check a result that `lacksMac` against the private key. */
export function unwrapUserKey(wrapped: string, masterKey: Bytes): SymmetricKey {
  return lacksMac(wrapped)
    ? parseKey(openWithoutMac(wrapped, masterKey))
    : decryptKey(wrapped, stretch(masterKey));
}
