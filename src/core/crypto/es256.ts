// ECDSA on P-256 with SHA-256, the one kind of passkey that Bitwarden's clients store.
import { fromBase64Url, toBase64Url } from './base64.ts';
import { type Bytes, CryptoFault } from './bytes.ts';
import { encryptText } from './enc-string.ts';
import type { SymmetricKey } from './keys.ts';

const CURVE = { name: 'ECDSA', namedCurve: 'P-256' };
const NUMBER_BYTES = 32;

export interface PublicKey {
  x: Bytes;
  y: Bytes;
  spki: Bytes;
}

function halves(pair: Bytes): [Bytes, Bytes] {
  return [pair.slice(0, NUMBER_BYTES), pair.slice(NUMBER_BYTES)];
}

/** A new pair. The private half comes back only as ciphertext, of its PKCS #8 form in base64url. */
export async function makeEs256Key(key: SymmetricKey): Promise<{ encrypted: string; publicKey: PublicKey }> {
  const pair = await crypto.subtle.generateKey(CURVE, true, ['sign', 'verify']);
  const [pkcs8, spki, point] = await Promise.all([
    crypto.subtle.exportKey('pkcs8', pair.privateKey),
    crypto.subtle.exportKey('spki', pair.publicKey),
    crypto.subtle.exportKey('raw', pair.publicKey),
  ]);
  const [x, y] = halves(new Uint8Array(point).subarray(1));
  return { encrypted: encryptText(toBase64Url(pkcs8), key), publicKey: { x, y, spki: new Uint8Array(spki) } };
}

/** DER wants the fewest bytes, and a zero before a set top bit, which would make the number negative. */
function derInteger(number: Bytes): number[] {
  const digits = [...number];
  while (digits.length > 1 && digits[0] === 0) digits.shift();
  if (digits[0]! >= 0x80) digits.unshift(0);
  return [0x02, digits.length, ...digits];
}

/** WebCrypto gives r and s side by side; WebAuthn wants them as a DER sequence. */
export function toDerSignature(signature: Bytes): Bytes {
  const integers = halves(signature).flatMap(derInteger);
  return Uint8Array.of(0x30, integers.length, ...integers);
}

export async function signEs256(pkcs8: string, signed: Bytes): Promise<Bytes> {
  const key = await crypto.subtle
    .importKey('pkcs8', fromBase64Url(pkcs8), CURVE, false, ['sign'])
    .catch(() => {
      throw new CryptoFault('not a P-256 key');
    });
  const signature = await crypto.subtle.sign({ name: 'ECDSA', hash: 'SHA-256' }, key, signed);
  return toDerSignature(new Uint8Array(signature));
}
