import { cmac, gcm } from '@noble/ciphers/aes.js';
import { xchacha20poly1305 } from '@noble/ciphers/chacha.js';
import { type Cipher, concatBytes, equalBytes } from '@noble/ciphers/utils.js';
import { decode, type DecodeOptions, encode } from 'cborg';
import { type Bytes, CryptoFault, randomBytes } from './bytes.ts';

/** A key of Bitwarden's newer accounts. Its messages are COSE_Encrypt0 (RFC 9052): EncString type 7. */
export interface CoseKey {
  readonly kind: 'cose';
  readonly id: Bytes;
  readonly algorithm: number;
  readonly secret: Bytes;
  /** The COSE_Key as it came, so that labels Keyveil does not read survive a re-wrap. */
  readonly encoded: Bytes;
}

export const CONTENT = {
  bytes: 42,
  coseKey: 101,
  paddedText: 'application/x.bitwarden.utf8-padded',
  paddedCbor: 'application/x.bitwarden.cbor-padded',
  rawKey: 'application/x.bitwarden.legacy-key',
} as const;

const HEADER = { algorithm: 1, contentType: 3, keyId: 4, nonce: 5 };
const KEY = { type: 1, id: 2, algorithm: 3, secret: -1 };
const SYMMETRIC = 4;

/** XAES-256-GCM (c2sp.org/XAES-256-GCM): half the nonce picks an AES-GCM key, by CMAC in counter mode. */
function xaes(key: Uint8Array, nonce: Uint8Array, associated: Uint8Array): Cipher {
  const half = (counter: number) => cmac(Uint8Array.of(0, counter, 0x58, 0, ...nonce.subarray(0, 12)), key);
  return gcm(concatBytes(half(1), half(2)), nonce.subarray(12), associated);
}

function suiteOf(algorithm: unknown): { nonceLength: number; cipher: typeof xaes } {
  if (algorithm === -70010) return { nonceLength: 24, cipher: xaes };
  if (algorithm === -70000) return { nonceLength: 24, cipher: xchacha20poly1305 };
  if (algorithm === 3) return { nonceLength: 12, cipher: gcm };
  throw new CryptoFault('unknown algorithm');
}

export function decodeCbor(bytes: Uint8Array, options: DecodeOptions = {}): unknown {
  try {
    return decode(bytes, { ...options, rejectDuplicateMapKeys: true });
  } catch {
    throw new CryptoFault('not CBOR');
  }
}

function decodeLabels(bytes: Uint8Array): Map<unknown, unknown> {
  const labels = decodeCbor(bytes, { useMaps: true });
  if (!(labels instanceof Map)) throw new CryptoFault('not a COSE map');
  return labels;
}

function bytesOf(value: unknown, length?: number): Bytes {
  if (!(value instanceof Uint8Array) || (length !== undefined && value.length !== length)) {
    throw new CryptoFault('a COSE part is missing or has the wrong length');
  }
  return Uint8Array.from(value);
}

function associatedData(protectedHeader: Uint8Array): Uint8Array {
  return encode(['Encrypt0', protectedHeader, new Uint8Array()]);
}

export function parseCoseKey(encoded: Uint8Array): CoseKey {
  const labels = decodeLabels(encoded);
  const algorithm = labels.get(KEY.algorithm);
  if (labels.get(KEY.type) !== SYMMETRIC || typeof algorithm !== 'number') {
    throw new CryptoFault('not a symmetric key');
  }
  suiteOf(algorithm);
  const id = bytesOf(labels.get(KEY.id));
  return {
    kind: 'cose',
    id,
    algorithm,
    secret: bytesOf(labels.get(KEY.secret), 32),
    encoded: bytesOf(encoded),
  };
}

/** The key decides the algorithm: a message that names another one, or another key, is refused. */
export function decryptCose(message: Uint8Array, key: CoseKey): { contentType: unknown; plain: Bytes } {
  const parts = decodeCbor(message, { useMaps: true });
  if (!Array.isArray(parts) || parts.length !== 3 || !(parts[1] instanceof Map)) {
    throw new CryptoFault('not COSE_Encrypt0');
  }
  const protectedHeader = bytesOf(parts[0]);
  const header = decodeLabels(protectedHeader);
  if (
    header.get(HEADER.algorithm) !== key.algorithm ||
    !equalBytes(bytesOf(header.get(HEADER.keyId)), key.id)
  ) {
    throw new CryptoFault('meant for another key');
  }
  const { nonceLength, cipher } = suiteOf(key.algorithm);
  const nonce = bytesOf(parts[1].get(HEADER.nonce), nonceLength);
  const ciphertext = bytesOf(parts[2]);
  try {
    const plain = cipher(key.secret, nonce, associatedData(protectedHeader)).decrypt(ciphertext) as Bytes;
    return { contentType: header.get(HEADER.contentType), plain };
  } catch {
    throw new CryptoFault('wrong tag');
  }
}

export function encryptCose(plain: Uint8Array, contentType: string | number, key: CoseKey): Uint8Array {
  const protectedHeader = encode(
    new Map<number, unknown>([
      [HEADER.algorithm, key.algorithm],
      [HEADER.contentType, contentType],
      [HEADER.keyId, key.id],
    ]),
  );
  const { nonceLength, cipher } = suiteOf(key.algorithm);
  const nonce = randomBytes(nonceLength);
  const ciphertext = cipher(key.secret, nonce, associatedData(protectedHeader)).encrypt(plain);
  return encode([protectedHeader, new Map([[HEADER.nonce, nonce]]), ciphertext]);
}
