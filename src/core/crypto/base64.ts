import { type Bytes, CryptoFault } from './bytes.ts';

/** Padding may be missing, as some clients leave it out. Stray bits in the last character are a fault. */
export function fromBase64(text: string, alphabet: 'base64' | 'base64url' = 'base64'): Bytes {
  try {
    const padded = text.padEnd(Math.ceil(text.length / 4) * 4, '=');
    return Uint8Array.fromBase64(padded, { alphabet, lastChunkHandling: 'strict' });
  } catch {
    throw new CryptoFault('not base64');
  }
}

/** Encodes a copy: V8's first `toBase64`, which Node 24 has, reads a view from the start of its buffer. */
export function toBase64(bytes: Uint8Array | ArrayBuffer): string {
  return new Uint8Array(bytes).toBase64();
}

/** Without padding, as WebAuthn writes it. */
export function toBase64Url(bytes: Uint8Array | ArrayBuffer): string {
  return new Uint8Array(bytes).toBase64({ alphabet: 'base64url', omitPadding: true });
}

/** Also takes the ordinary alphabet, in which an imported passkey may be stored. */
export function fromBase64Url(text: string): Bytes {
  return fromBase64(text, /[+/]/.test(text) ? 'base64' : 'base64url');
}
