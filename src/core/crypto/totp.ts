import { hmac } from '@noble/hashes/hmac.js';
import { sha1 } from '@noble/hashes/legacy.js';
import { sha256, sha512 } from '@noble/hashes/sha2.js';
import type { CHash } from '@noble/hashes/utils.js';
import { HOTP, Secret } from 'otpauth/bare';

interface Seed {
  base32: string;
  hash: CHash;
  digits: number | 'steam';
  period: number;
}

const STEAM_ALPHABET = '23456789BCDFGHJKMNPQRTVWXY';
/** Ten digits hold the whole 31-bit value that HOTP yields. */
const ALL_DIGITS = 10;

function wholeNumber(text: string | null, fallback: number): number {
  return text && /^\d{1,9}$/.test(text) ? Number(text) : fallback;
}

function parseSeed(typed: string): Seed | null {
  const text = typed.trim().toLowerCase();
  const usual: Seed = { base32: text, hash: sha1, digits: 6, period: 30 };
  if (text.startsWith('steam://')) return { ...usual, base32: text.slice(8), digits: 'steam' };
  if (!text.startsWith('otpauth://')) return usual;
  const query = new URLSearchParams(/\?([^#]*)/.exec(text)?.[1]);
  const algorithm = query.get('algorithm');
  const digits = Math.min(wholeNumber(query.get('digits'), 6), ALL_DIGITS);
  if (digits === 0) return null;
  return {
    base32: query.get('secret') ?? '',
    hash: algorithm === 'sha256' ? sha256 : algorithm === 'sha512' ? sha512 : sha1,
    digits,
    period: Math.max(wholeNumber(query.get('period'), usual.period), 1),
  };
}

function steamCode(value: number): string {
  const base = STEAM_ALPHABET.length;
  return Array.from(
    { length: 5 },
    (_, place) => STEAM_ALPHABET[Math.floor(value / base ** place) % base],
  ).join('');
}

/** The code at `now` (epoch milliseconds) and its period in seconds. Null for a seed that holds no key. */
export function totpCode(seed: string, now: number): { code: string; period: number } | null {
  const parsed = parseSeed(seed);
  // Bitwarden's clients skip whatever is not base32, and members have saved seeds that rely on it.
  const base32 = parsed?.base32.replace(/[^a-z2-7]/g, '') ?? '';
  if (!parsed || base32.length < 2) return null;
  const { hash, digits, period } = parsed;
  const code = HOTP.generate({
    secret: Secret.fromBase32(base32),
    digits: digits === 'steam' ? ALL_DIGITS : digits,
    counter: Math.floor(now / 1000 / period),
    hmac: (_algorithm, key, message) => hmac(hash, key, message),
  });
  return { code: digits === 'steam' ? steamCode(Number(code)) : code, period };
}
