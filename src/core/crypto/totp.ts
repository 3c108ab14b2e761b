import { hmac } from '@noble/hashes/hmac.js';
import { HOTP, Secret } from 'otpauth/bare';
import { ALL_DIGITS, parseAuthenticatorKey } from './authenticator-key.ts';

const STEAM_ALPHABET = '23456789BCDFGHJKMNPQRTVWXY';

function steamCode(value: number): string {
  const base = STEAM_ALPHABET.length;
  return Array.from(
    { length: 5 },
    (_, place) => STEAM_ALPHABET[Math.floor(value / base ** place) % base],
  ).join('');
}

/** The code at `now` (epoch milliseconds) and its period in seconds. Null for a seed that holds no key. */
export function totpCode(seed: string, now: number): { code: string; period: number } | null {
  const parsed = parseAuthenticatorKey(seed);
  if (!parsed) return null;
  const { base32, hash, digits, period } = parsed;
  const code = HOTP.generate({
    secret: Secret.fromBase32(base32),
    digits: digits === 'steam' ? ALL_DIGITS : digits,
    counter: Math.floor(now / 1000 / period),
    hmac: (_algorithm, key, message) => hmac(hash, key, message),
  });
  return { code: digits === 'steam' ? steamCode(Number(code)) : code, period };
}
