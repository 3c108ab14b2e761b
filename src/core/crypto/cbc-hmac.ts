import { cbc, unsafe as aesBlock } from '@noble/ciphers/aes.js';
import { equalBytes } from '@noble/ciphers/utils.js';
import { hmac } from '@noble/hashes/hmac.js';
import { sha256 } from '@noble/hashes/sha2.js';
import { decodeBase64Into, toBase64 } from './base64.ts';
import { type Bytes, CryptoFault, randomBytes } from './bytes.ts';

type Mac = ReturnType<typeof hmac.create>;

/** AES-256-CBC with HMAC-SHA256 over IV and ciphertext: EncString type 2. */
export interface CbcHmacKey {
  readonly kind: 'cbc-hmac';
  readonly aesKey: Bytes;
  readonly macKey: Bytes;
  /** The HMAC state after the key is absorbed, which halves the hashing of a short string. */
  keyedMac?: Mac;
  /** AES's round keys for decrypting, which take longer to expand than a short string takes to decrypt. */
  schedule?: Uint32Array<ArrayBuffer>;
}

interface Workspace {
  words: DataView;
  /** The first `length` bytes. */
  bytes(length: number): Bytes;
}

const BLOCK = 16;
const MAC_BYTES = 32;

function makeWorkspace(size: number): Workspace {
  const buffer = new ArrayBuffer(size);
  const views: Bytes[] = [];
  return {
    words: new DataView(buffer),
    bytes: (length) => (views[length] ??= new Uint8Array(buffer, 0, length)),
  };
}

// A first sync opens some 60,000 short strings, where allocating costs more than the cryptography.
// So they share these buffers. Everything here is synchronous, and plaintext is wiped before returning.
const SHARED_BYTES = 1024;
const shared = makeWorkspace(SHARED_BYTES);
const givenMac = new Uint8Array(MAC_BYTES);
const trueMac = new Uint8Array(MAC_BYTES);
let workingMac: Mac | undefined;

function startMac(key: CbcHmacKey): Mac {
  key.keyedMac ??= hmac.create(sha256, key.macKey);
  return (workingMac = key.keyedMac._cloneInto(workingMac));
}

/**
 * Turns IV and ciphertext into plaintext at the start of the same buffer: each decrypted block is XORed
 * into the block before it. The library's own `cbc` would expand the key again for every string.
 */
function decryptInPlace(words: DataView, length: number, key: CbcHmacKey): void {
  const schedule = (key.schedule ??= aesBlock.expandKeyDecLE(key.aesKey));
  for (let at = 0; at + BLOCK < length; at += BLOCK) {
    const { s0, s1, s2, s3 } = aesBlock.decrypt(
      schedule,
      words.getInt32(at + 16, true),
      words.getInt32(at + 20, true),
      words.getInt32(at + 24, true),
      words.getInt32(at + 28, true),
    );
    words.setInt32(at, words.getInt32(at, true) ^ s0, true);
    words.setInt32(at + 4, words.getInt32(at + 4, true) ^ s1, true);
    words.setInt32(at + 8, words.getInt32(at + 8, true) ^ s2, true);
    words.setInt32(at + 12, words.getInt32(at + 12, true) ^ s3, true);
  }
}

/** PKCS#7. It is read only after the MAC has passed, so it is no padding oracle. */
function lengthWithoutPadding(padded: Bytes, length: number): number {
  const added = padded[length - 1]!;
  if (added < 1 || added > BLOCK) throw new CryptoFault('bad padding');
  for (let at = length - added; at < length; at++) {
    if (padded[at] !== added) throw new CryptoFault('bad padding');
  }
  return length - added;
}

/** Verifies the MAC, decrypts, and lends the plaintext to `read`, which must not keep it. */
export function decryptCbcHmac<Result>(enc: string, key: CbcHmacKey, read: (plain: Bytes) => Result): Result {
  const ivEnd = enc.indexOf('|');
  const dataEnd = enc.indexOf('|', ivEnd + 1);
  if (ivEnd < 0 || dataEnd < 0) throw new CryptoFault('a part is missing');
  const room = Math.max(SHARED_BYTES, dataEnd);
  const { words, bytes } = room > SHARED_BYTES ? makeWorkspace(room) : shared;
  const ivLength = decodeBase64Into(enc, 2, ivEnd, bytes(room), 0);
  const length = decodeBase64Into(enc, ivEnd + 1, dataEnd, bytes(room), ivLength);
  const macLength = decodeBase64Into(enc, dataEnd + 1, enc.length, givenMac, 0);
  if (ivLength !== BLOCK || length === BLOCK || length % BLOCK !== 0 || macLength !== MAC_BYTES) {
    throw new CryptoFault('a part has the wrong length');
  }
  const whole = bytes(length);
  startMac(key).update(whole).digestInto(trueMac);
  if (!equalBytes(trueMac, givenMac)) throw new CryptoFault('wrong MAC');
  try {
    decryptInPlace(words, length, key);
    return read(bytes(lengthWithoutPadding(whole, length - BLOCK)));
  } finally {
    whole.fill(0);
  }
}

export function encryptCbcHmac(plain: Uint8Array, key: CbcHmacKey): string {
  const iv = randomBytes(BLOCK);
  const ciphertext = cbc(key.aesKey, iv).encrypt(plain);
  const mac = startMac(key).update(iv).update(ciphertext).digest();
  return `2.${toBase64(iv)}|${toBase64(ciphertext)}|${toBase64(mac)}`;
}
