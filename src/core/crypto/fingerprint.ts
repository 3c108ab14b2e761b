import { expand } from '@noble/hashes/hkdf.js';
import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex } from '@noble/hashes/utils.js';
import { fromBase64 } from './base64.ts';
import { toUtf8 } from './bytes.ts';

const WORDS_IN_PHRASE = 5;

/** The phrase that the member's own Bitwarden client shows for this key. `words` is the EFF's long list. */
export function fingerprintPhrase(userId: string, publicKeyBase64: string, words: readonly string[]): string {
  const digest = expand(sha256, sha256(fromBase64(publicKeyBase64)), toUtf8(userId), 32);
  const number = BigInt(`0x${bytesToHex(digest)}`);
  const base = BigInt(words.length);
  const wordAt = (place: number) => words[Number((number / base ** BigInt(place)) % base)];
  return Array.from({ length: WORDS_IN_PHRASE }, (_, place) => wordAt(place)).join('-');
}
