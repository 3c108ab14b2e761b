import { type Bytes, CryptoFault } from './bytes.ts';

const ALPHABET = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';
const EQUALS = 61;
const values = Int8Array.from({ length: 128 }, (_, code) => ALPHABET.indexOf(String.fromCharCode(code)));

/** Negative for a character outside the alphabet. */
function valueAt(text: string, at: number): number {
  const code = text.charCodeAt(at);
  return code < 128 ? values[code]! : -1;
}

/**
 * Decodes `text[start..end]` into `out` at `offset` and returns the offset after it. Unlike `atob` it
 * allocates nothing and is strict: spaces and stray bits in the last character are faults.
 */
export function decodeBase64Into(
  text: string,
  start: number,
  end: number,
  out: Uint8Array,
  offset: number,
): number {
  if (end - start >= 4 && (end - start) % 4 === 0 && text.charCodeAt(end - 1) === EQUALS) {
    end -= text.charCodeAt(end - 2) === EQUALS ? 2 : 1;
  }
  let faults = 0;
  let at = start;
  for (; at + 4 <= end; at += 4) {
    const group =
      (valueAt(text, at) << 18) |
      (valueAt(text, at + 1) << 12) |
      (valueAt(text, at + 2) << 6) |
      valueAt(text, at + 3);
    faults |= group;
    out[offset++] = group >> 16;
    out[offset++] = group >> 8;
    out[offset++] = group;
  }
  let held = 0;
  let bits = 0;
  for (; at < end; at++) {
    faults |= held = (held << 6) | valueAt(text, at);
    bits += 6;
    if (bits >= 8) out[offset++] = held >> (bits -= 8);
  }
  if (faults < 0 || bits === 6 || held & ((1 << bits) - 1)) throw new CryptoFault('not base64');
  return offset;
}

export function fromBase64(text: string): Bytes {
  const out = new Uint8Array(Math.ceil((text.length * 3) / 4));
  return out.subarray(0, decodeBase64Into(text, 0, text.length, out, 0));
}

export function toBase64(bytes: Uint8Array): string {
  let binary = '';
  for (let at = 0; at < bytes.length; at += 8192) {
    binary += Reflect.apply(
      String.fromCharCode,
      null,
      bytes.length > 8192 ? bytes.subarray(at, at + 8192) : bytes,
    );
  }
  return btoa(binary);
}

export function toBase64Url(bytes: Uint8Array): string {
  return toBase64(bytes).replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
}

export function fromBase64Url(text: string): Bytes {
  return fromBase64(text.replaceAll('-', '+').replaceAll('_', '/'));
}
