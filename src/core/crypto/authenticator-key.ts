// Reads an authenticator key as people save it. Any text gives some code, and a wrong one can lock an account, so
// whatever is not understood is refused.
import { sha1 } from '@noble/hashes/legacy.js';
import { sha224, sha256, sha384, sha512 } from '@noble/hashes/sha2.js';
import type { CHash } from '@noble/hashes/utils.js';

export interface AuthenticatorKey {
  base32: string;
  hash: CHash;
  digits: number | 'steam';
  /** Seconds. */
  period: number;
}

/** Ten digits hold the whole 31-bit value that HOTP yields. */
export const ALL_DIGITS = 10;
/** 80 bits, the least that sites hand out. Anything shorter that stands alone is a code, a PIN or a word. */
const SHORTEST_BARE_KEY = 16;
const USUAL = { hash: sha1, digits: 6, period: 30 };
const HASHES = new Map<string, CHash>(Object.entries({ sha1, sha224, sha256, sha384, sha512 }));

/** Without the spaces, dashes and padding that sites show a key with. Null for other text. */
function base32In(text: string): string | null {
  const [, body = '', padding = ''] = /^([a-z2-7\s._-]+)(=*)$/i.exec(text.trim()) ?? [];
  const letters = body.replaceAll(/[\s._-]/g, '');
  // Base64, in which Steam's own files hold the key, can happen to use only these characters.
  const isBase64 = padding !== '' && isMixedCase(letters);
  return letters.length >= 2 && !isBase64 ? letters : null;
}

function isMixedCase(text: string): boolean {
  return /[a-z]/.test(text) && /[A-Z]/.test(text);
}

function bareKey(text: string): AuthenticatorKey | null {
  const base32 = base32In(text);
  if (!base32 || base32.length < SHORTEST_BARE_KEY || !/[a-z]/i.test(base32)) return null;
  // A site shows a key in groups of one size. Words of several sizes are a note, perhaps with a key in it.
  const sizes = text.match(/[a-z2-7]+/gi)?.map(({ length }) => length) ?? [];
  const [size = 0] = sizes;
  const isGrouped = sizes.every((each, at) => each === size || (each < size && at === sizes.length - 1));
  return isGrouped || (/\d/.test(base32) && !isMixedCase(base32)) ? { ...USUAL, base32 } : null;
}

/** The parameters of an `otpauth:` address, or KeeOtp's `key=…&step=…&size=…`. */
function keyFromParameters(query: string, kind: string): AuthenticatorKey | null {
  const pairs = query.replaceAll(/&amp;/gi, '&').match(/\w+=[^&#?]*/g) ?? [];
  const parameters = [...new URLSearchParams(pairs.join('&'))];
  const valuesOf = (...names: string[]) =>
    parameters.flatMap(([name, value]) => (names.includes(name.toLowerCase()) && value.trim()) || []);
  const setting = (...names: string[]) => valuesOf(...names)[0]?.toLowerCase();
  const count = (text: string | undefined, usual: number) =>
    text === undefined ? usual : /^\d{1,9}$/.test(text) && Number(text);

  const secrets = new Set(valuesOf('secret', 'key'));
  const base32 = secrets.size === 1 && base32In([...secrets].join());
  const hash = HASHES.get((setting('algorithm', 'otphashmode') ?? 'sha1').replaceAll(/hmac|[\s_-]/g, ''));
  const period = count(setting('period', 'step'), USUAL.period);
  const length = setting('digits', 'size');
  const encoder = setting('encoder', 'type') ?? kind;
  const isKnown = /^(totp|steam|)$/.test(kind) && /^(totp|steam|)$/.test(encoder);
  if (!base32 || !hash || !period || !isKnown) return null;
  if ((setting('encoding') ?? 'base32') !== 'base32' || Number(setting('t0', 'epoch') ?? 0) !== 0)
    return null;
  if ([kind, encoder].includes('steam') || (setting('issuer') === 'steam' && (length ?? '5') === '5'))
    return { base32, hash, period, digits: 'steam' };
  const digits = count(length, USUAL.digits);
  return digits && digits <= ALL_DIGITS ? { base32, hash, period, digits } : null;
}

/** Null for anything but the key of a time-based code: a counter's key, an export, a code, a note. */
export function parseAuthenticatorKey(saved: string): AuthenticatorKey | null {
  const text = saved
    .normalize('NFKC')
    .replaceAll(/\p{Cf}/gu, '')
    .replaceAll(/\p{Pd}/gu, '-')
    .trim()
    .replace(/^["'`<“‘](.*)["'`>”’]$/s, '$1')
    .trim();
  const steam = /^steam:\/\/(.*)$/is.exec(text)?.[1];
  if (steam !== undefined) {
    const base32 = base32In(steam);
    return base32 ? { ...USUAL, base32, digits: 'steam' } : null;
  }
  const [, kind, query] = /^(?:apple-)?otpauth:\/\/([^/?]*)(?:\/[^?]*)?\?(.*)$/is.exec(text) ?? [];
  if (query !== undefined) return keyFromParameters(query, kind?.toLowerCase() ?? '');
  return /^\w+=[^=]/.test(text) ? keyFromParameters(text, '') : bareKey(text);
}
