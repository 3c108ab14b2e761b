import { PureCrypto } from '@bitwarden/sdk-internal';
import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { isBlob, decryptBlob } from '../../../src/core/crypto/blob.ts';
import {
  decryptBytes,
  decryptKey,
  decryptText,
  encryptBytes,
  encryptKey,
  encryptText,
} from '../../../src/core/crypto/enc-string.ts';
import { deriveMasterKey, unwrapUserKey } from '../../../src/core/crypto/kdf.ts';
import { keyBytes, makeKey, parseKey } from '../../../src/core/crypto/keys.ts';
import { openPrivateKey, unwrapOrganizationKey, wrapForMember } from '../../../src/core/crypto/rsa.ts';
import { totpCode } from '../../../src/core/crypto/totp.ts';
import { rounds } from '../../harness/rounds.ts';
import { base64, makeClient, makeNewerAccount, userKeys } from './sdk.ts';

const seeded = { seed: 8, numRuns: rounds(200) };
const text = fc.oneof(
  fc.string({ unit: 'binary' }),
  fc.string({ unit: 'binary', minLength: 150, maxLength: 3000, size: 'max' }),
  fc.constantFrom('', '\0', 'x'.repeat(16), 'x'.repeat(32), 'x'.repeat(10_000)),
);
const keys = await userKeys();
const rsaKey = PureCrypto.rsa_generate_keypair();

describe.each(Object.entries(keys))('under a key for %s', (_name, bytes) => {
  const key = parseKey(bytes);

  test('text goes both ways', async () => {
    const property = fc.property(text, (plain) => {
      expect(decryptText(PureCrypto.symmetric_encrypt_string(plain, bytes), key)).toBe(plain);
      expect(PureCrypto.symmetric_decrypt_string(encryptText(plain, key), bytes)).toBe(plain);
    });
    await fc.assert(property, seeded);
  });

  test('a leading byte-order mark stays', () => {
    expect(decryptText(PureCrypto.symmetric_encrypt_string('\ufeffa', bytes), key)).toBe('\ufeffa');
  });

  test('bytes go both ways', async () => {
    const property = fc.property(fc.uint8Array({ maxLength: 1500, size: 'max' }), (plain) => {
      expect(base64(decryptBytes(PureCrypto.symmetric_encrypt_bytes(plain, bytes), key))).toBe(base64(plain));
      expect(base64(PureCrypto.symmetric_decrypt_bytes(encryptBytes(plain, key), bytes))).toBe(base64(plain));
    });
    await fc.assert(property, seeded);
  });

  test.each(Object.entries(keys))('a wrapped key for %s goes both ways', (_inner, inner) => {
    expect(keyBytes(decryptKey(PureCrypto.wrap_symmetric_key(inner, bytes), key))).toEqual(inner);
    expect(PureCrypto.unwrap_symmetric_key(encryptKey(parseKey(inner), key), bytes)).toEqual(inner);
  });

  test('the private key opens, and organisation keys go both ways', async () => {
    const privateKey = await openPrivateKey(PureCrypto.wrap_decapsulation_key(rsaKey, bytes), key);
    const publicKey = PureCrypto.rsa_extract_public_key(rsaKey);
    const shared = keyBytes(makeKey());
    const theirs = PureCrypto.encapsulate_key_unsigned(shared, publicKey);
    expect(keyBytes(await unwrapOrganizationKey(theirs, privateKey))).toEqual(shared);
    const ours = await wrapForMember(parseKey(shared), base64(publicKey));
    expect(PureCrypto.decapsulate_key_unsigned(ours, rsaKey)).toEqual(shared);
  });

  test.each([
    [{ type: 'pbkdf2', iterations: 5000 }, { pBKDF2: { iterations: 5000 } }],
    [
      { type: 'argon2id', iterations: 2, memoryMiB: 16, parallelism: 3 },
      { argon2id: { iterations: 2, memory: 16, parallelism: 3 } },
    ],
  ])('the master password opens it by %o', async (kdf, theirKdf) => {
    const email = ' Member@Example.COM ';
    const property = fc.asyncProperty(fc.string({ unit: 'binary', minLength: 1 }), async (typed) => {
      const password = ` ${typed} `;
      const wrapped = PureCrypto.encrypt_user_key_with_master_password(bytes, password, email, theirKdf);
      expect(keyBytes(unwrapUserKey(wrapped, await deriveMasterKey(password, email, kdf)))).toEqual(bytes);
    });
    await fc.assert(property, { ...seeded, numRuns: 3 });
  });
});

test('blob items of a newer account open', async () => {
  const account = await makeNewerAccount();
  const userKey = parseKey(account.userKey);
  const property = fc.asyncProperty(text, text, async (name, password) => {
    const { data, key } = await account.sealLogin({ name, login: { password } });
    expect(isBlob(data)).toBe(true);
    const content = decryptBlob(data, decryptKey(key, userKey));
    expect(content).toMatchObject({ name, typeData: { type: 'login', password } });
  });
  await fc.assert(property, { ...seeded, numRuns: 50 });
});

test('one-time codes are the same', async () => {
  const totp = makeClient().vault().totp();
  const secret = fc.stringMatching(/^[A-Z2-7]{4}[A-Za-z2-7 -]{4,60}$/);
  const address = fc
    .tuple(
      secret,
      fc.constantFrom('SHA1', 'sha256', 'SHA512'),
      fc.integer({ min: 1, max: 9 }),
      fc.integer({ min: 1, max: 120 }),
    )
    .map(([base32, algorithm, digits, period]) => {
      const query = `secret=${encodeURIComponent(base32)}&algorithm=${algorithm}&digits=${digits}&period=${period}`;
      return `otpauth://totp/Example:member?${query}`;
    });
  const seed = fc.oneof(
    fc.stringMatching(/^([A-Za-z][A-Za-z2-7]{3} ){3,15}[A-Z2-7]{4}$/),
    fc.stringMatching(/^[A-Z][A-Za-z2-7]{15,63}$/),
    address,
    secret.map((base32) => `steam://${base32}`),
  );
  const property = fc.property(seed, fc.integer({ min: 1, max: 4e12 }), (typed, now) => {
    expect(totpCode(typed, now)).toEqual(totp.generate_totp(typed, now));
  });
  await fc.assert(property, { ...seeded, numRuns: rounds(1000) });
});
