// Bitwarden's key chain on node:crypto. It shares nothing with src/core/crypto, so that each checks the other.
import * as crypto from 'node:crypto';
import { promisify } from 'node:util';
import { cached } from '../cache.ts';

export interface Kdf {
  /** 0 is PBKDF2, 1 is Argon2id. */
  type: 0 | 1;
  iterations: number;
  memory?: number;
  parallelism?: number;
}

const pbkdf2 = promisify(crypto.pbkdf2);
const hmac = (key: Buffer | crypto.KeyObject, data: Buffer | string) =>
  crypto.createHmac('sha256', key).update(data).digest();

export const sha256 = (text: string) => crypto.createHash('sha256').update(text).digest();
export const makeKey = (): Buffer => crypto.randomBytes(64);

const derived = new Map<string, ReturnType<typeof derive>>();

/** Remembered, because every sandbox that is seeded has the same accounts. */
export function deriveKeys(email: string, password: string, kdf: Kdf) {
  const inputs = JSON.stringify([email, password, kdf]);
  if (!derived.has(inputs)) derived.set(inputs, derive(email, password, kdf));
  return derived.get(inputs)!;
}

async function derive(email: string, password: string, kdf: Kdf) {
  const salt = email.trim().toLowerCase();
  const masterKey =
    kdf.type === 0
      ? await pbkdf2(password, salt, kdf.iterations, 32, 'sha256')
      : await promisify(crypto.argon2)('argon2id', {
          message: password,
          nonce: sha256(salt),
          passes: kdf.iterations,
          memory: kdf.memory! * 1024,
          parallelism: kdf.parallelism!,
          tagLength: 32,
        });
  return {
    loginHash: (await pbkdf2(masterKey, password, 1, 32, 'sha256')).toString('base64'),
    stretchedKey: Buffer.concat([hmac(masterKey, 'enc\x01'), hmac(masterKey, 'mac\x01')]),
  };
}

const split = new WeakMap<Buffer, crypto.KeyObject[]>();

/** The cipher's key and the MAC's. Node takes several times as long over each use of a key in a Buffer. */
function halvesOf(key: Buffer): crypto.KeyObject[] {
  if (!split.has(key))
    split.set(
      key,
      [key.subarray(0, 32), key.subarray(32)].map((half) => crypto.createSecretKey(half)),
    );
  return split.get(key)!;
}

export function encrypt(plain: string | Buffer, key: Buffer): string {
  const [cipherKey, macKey] = halvesOf(key);
  const iv = crypto.randomBytes(16);
  const cipher = crypto.createCipheriv('aes-256-cbc', cipherKey, iv);
  const data = Buffer.concat([cipher.update(plain), cipher.final()]);
  const mac = hmac(macKey, Buffer.concat([iv, data]));
  return `2.${[iv, data, mac].map((part) => part.toString('base64')).join('|')}`;
}

export function decrypt(text: string, key: Buffer): Buffer {
  const [cipherKey, macKey] = halvesOf(key);
  const [iv, data, mac] = text.slice(2).split('|').map(fromBase64);
  if (!iv || !data || !mac?.equals(hmac(macKey, Buffer.concat([iv, data])))) {
    throw new Error('The ciphertext does not belong to this key');
  }
  const decipher = crypto.createDecipheriv('aes-256-cbc', cipherKey, iv);
  return Buffer.concat([decipher.update(data), decipher.final()]);
}

const fromBase64 = (text: string) => Buffer.from(text, 'base64');

export function wrapKey(key: Buffer, publicKey: string): string {
  const recipient = crypto.createPublicKey({ key: fromBase64(publicKey), format: 'der', type: 'spki' });
  return `4.${crypto.publicEncrypt({ key: recipient, oaepHash: 'sha1' }, key).toString('base64')}`;
}

export function unwrapKey(wrapped: string, privateKey: Buffer): Buffer {
  const key = crypto.createPrivateKey({ key: privateKey, format: 'der', type: 'pkcs8' });
  return crypto.privateDecrypt({ key, oaepHash: 'sha1' }, fromBase64(wrapped.slice(2)));
}

const KEY_PAIR_POOL = 16;
let keyPairsTaken = 0;

/** Test accounts take turns with a few cached key pairs, because RSA generation would dominate seeding. */
export async function takeKeyPair(): Promise<{ publicKey: string; privateKey: Buffer }> {
  const pem = await cached(`rsa-${keyPairsTaken++ % KEY_PAIR_POOL}.pem`, async () => {
    const pair = await promisify(crypto.generateKeyPair)('rsa', { modulusLength: 2048 });
    return pair.privateKey.export({ format: 'pem', type: 'pkcs8' }).toString();
  });
  const key = crypto.createPrivateKey(pem);
  return {
    publicKey: crypto.createPublicKey(key).export({ format: 'der', type: 'spki' }).toString('base64'),
    privateKey: key.export({ format: 'der', type: 'pkcs8' }),
  };
}
