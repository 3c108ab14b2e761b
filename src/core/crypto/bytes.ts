export type Bytes = Uint8Array<ArrayBuffer>;

/** Ciphertext or a key that is malformed, changed, or meant for another key. It never quotes the data. */
export class CryptoFault extends Error {
  override name = 'CryptoFault';
}

const encoder = new TextEncoder();
// A leading byte-order mark is part of a password like any other character.
const decoder = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

export function toUtf8(text: string): Bytes {
  return encoder.encode(text);
}

export function fromUtf8(bytes: Uint8Array): string {
  try {
    return decoder.decode(bytes);
  } catch {
    throw new CryptoFault('not UTF-8');
  }
}

export function randomBytes(length: number): Bytes {
  return crypto.getRandomValues(new Uint8Array(length));
}

/** Takes off Bitwarden's padding, in which the last byte gives the number of bytes added. */
export function unpad(padded: Bytes): Bytes {
  const added = padded.at(-1);
  if (!added || added > padded.length) throw new CryptoFault('bad padding');
  return padded.subarray(0, padded.length - added);
}

/** Pads to the next multiple of `block`, always by at least one byte. */
export function pad(bytes: Uint8Array, block: number): Bytes {
  const added = block - (bytes.length % block);
  const padded = new Uint8Array(bytes.length + added).fill(added);
  padded.set(bytes);
  return padded;
}
