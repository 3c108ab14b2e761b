import { PureCrypto } from '@bitwarden/sdk-internal';
import { encode } from 'cborg';
import * as fc from 'fast-check';
import { test } from 'vitest';
import { fromBase64, toBase64 } from '../../../src/core/crypto/base64.ts';
import { CryptoFault } from '../../../src/core/crypto/bytes.ts';
import { decryptText, encryptText } from '../../../src/core/crypto/enc-string.ts';
import { keyBytes, makeKey, parseKey } from '../../../src/core/crypto/keys.ts';
import { totpCode } from '../../../src/core/crypto/totp.ts';
import { fuzzing, mutationsOf } from './mutations.ts';
import { base64, unbase64 } from './sdk.ts';

const textMutationsOf = (valid) =>
  mutationsOf(new TextEncoder().encode(valid)).map((bytes) => String.fromCharCode(...bytes));
const coseKeyBytes = PureCrypto.make_user_key_xchacha20_poly1305();

/** Opening gives the true plaintext or a `CryptoFault`, and the next string still opens. */
async function neverMisreads(strings, key) {
  const valid = encryptText('still fine', key);
  const property = fc.property(strings, (enc) => {
    let outcome;
    try {
      outcome = decryptText(enc, key);
    } catch (error) {
      outcome = error;
    }
    return (
      (outcome === 'secret' || outcome instanceof CryptoFault) && decryptText(valid, key) === 'still fine'
    );
  });
  await fc.assert(property, fuzzing);
}

test('the EncString parser survives fuzzing', async () => {
  const key = makeKey();
  const part = fc.uint8Array({ maxLength: 1200 }).map(base64);
  const assembled = fc
    .tuple(fc.nat(9), fc.array(part, { maxLength: 4 }))
    .map(([type, parts]) => `${type}.${parts.join('|')}`);
  await neverMisreads(
    fc.oneof(textMutationsOf(encryptText('secret', key)), assembled, fc.string({ unit: 'binary' })),
    key,
  );
});

test('the COSE message parser survives fuzzing', async () => {
  const key = parseKey(coseKeyBytes);
  const anyCbor = fc
    .array(fc.oneof(fc.jsonValue(), fc.uint8Array()), { maxLength: 4 })
    .map((value) => encode(value));
  const deep = fc.constant(new Uint8Array(50_000).fill(0x81));
  const messages = fc.oneof(
    { arbitrary: mutationsOf(unbase64(encryptText('secret', key).slice(2))), weight: 200 },
    { arbitrary: anyCbor, weight: 50 },
    deep,
  );
  await neverMisreads(
    messages.map((bytes) => `7.${base64(bytes)}`),
    key,
  );
});

test('the COSE key parser survives fuzzing', async () => {
  const property = fc.property(mutationsOf(coseKeyBytes), (bytes) => {
    let key;
    try {
      key = parseKey(bytes);
    } catch (error) {
      return error instanceof CryptoFault;
    }
    return decryptText(encryptText('usable', key), parseKey(keyBytes(key))) === 'usable';
  });
  await fc.assert(property, fuzzing);
});

test('the TOTP parser survives fuzzing', async () => {
  const seeds = fc.oneof(
    textMutationsOf('otpauth://totp/a:b?secret=JBSWY3DPEHPK3PXP&algorithm=SHA256&digits=8&period=60'),
    textMutationsOf('steam://JBSWY3DPEHPK3PXP'),
    fc
      .tuple(fc.double(), fc.integer())
      .map(([digits, period]) => `otpauth://?secret=AAAA&digits=${digits}&period=${period}`),
    fc.string({ unit: 'binary' }),
  );
  const property = fc.property(seeds, fc.integer({ min: 0, max: 4e12 }), (seed, now) => {
    const result = totpCode(seed, now);
    return result === null || (/^(\d{1,10}|[2-9B-Y]{5})$/.test(result.code) && result.period >= 1);
  });
  await fc.assert(property, fuzzing);
});

test("base64 agrees with Node's", async () => {
  const property = fc.property(fc.uint8Array({ maxLength: 20_000, size: 'max' }), (bytes) => {
    return (
      toBase64(bytes.subarray(1)) === base64(bytes.slice(1)) &&
      Buffer.from(fromBase64(base64(bytes))).equals(bytes)
    );
  });
  await fc.assert(property, { ...fuzzing, numRuns: 100 });
});
