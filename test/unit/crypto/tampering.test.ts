import { createCipheriv, generateKeyPairSync, randomBytes } from 'node:crypto';
import { PureCrypto } from '@bitwarden/sdk-internal';
import { describe, expect, test } from 'vitest';
import { isBlob, decryptBlob } from '../../../src/core/crypto/blob.ts';
import { CryptoFault } from '../../../src/core/crypto/bytes.ts';
import { decryptKey, decryptText, encryptText } from '../../../src/core/crypto/enc-string.ts';
import { unwrapUserKey } from '../../../src/core/crypto/kdf.ts';
import { keyBytes, makeKey, parseKey } from '../../../src/core/crypto/keys.ts';
import { openPrivateKey, unwrapOrganizationKey, wrapForMember } from '../../../src/core/crypto/rsa.ts';
import { base64, makeNewerAccount, unbase64, userKeys } from './sdk.ts';

function flips(bytes) {
  return Array.from({ length: bytes.length * 8 }, (_, bit) =>
    bytes.with(bit >> 3, bytes[bit >> 3] ^ (1 << (bit & 7))),
  );
}

/** Every EncString that differs in one bit, of its text or of one of its decoded parts. */
function flippedStrings(enc) {
  const parts = enc.slice(2).split('|');
  const inParts = parts.flatMap((part, index) =>
    flips(unbase64(part)).map((bytes) => enc.slice(0, 2) + parts.with(index, base64(bytes)).join('|')),
  );
  return [...inParts, ...flips(new TextEncoder().encode(enc)).map((bytes) => String.fromCharCode(...bytes))];
}

function opens(open) {
  try {
    open();
    return true;
  } catch (error) {
    if (error instanceof CryptoFault) return false;
    throw error;
  }
}

describe.each(Object.entries(await userKeys()))('under a key for %s', (_name, bytes) => {
  const key = parseKey(bytes);

  test('any flipped bit is rejected', () => {
    for (const plain of ['', 'a password of more than one block']) {
      const enc = PureCrypto.symmetric_encrypt_string(plain, bytes);
      expect(decryptText(enc, key)).toBe(plain);
      expect(flippedStrings(enc).filter((flipped) => opens(() => decryptText(flipped, key)))).toEqual([]);
    }
  });

  test('a string under another key is rejected', () => {
    for (const other of [makeKey(), parseKey(PureCrypto.make_user_key_xchacha20_poly1305())]) {
      expect(() => decryptText(encryptText('secret', other), key)).toThrow(CryptoFault);
    }
  });

  test('the same text never gives the same ciphertext', () => {
    expect(encryptText('secret', key)).not.toBe(encryptText('secret', key));
  });
});

test('a string stripped of its MAC is rejected', () => {
  const key = makeKey();
  const [iv, data] = encryptText('secret', key).slice(2).split('|');
  for (const stripped of [`0.${iv}|${data}`, `${iv}|${data}`, `2.${iv}|${data}`, `2.${iv}|${data}|`]) {
    expect(() => decryptText(stripped, key)).toThrow(CryptoFault);
  }
});

test('a cut-off MAC is not completed by the one before it', () => {
  const key = makeKey();
  const enc = encryptText('secret', key);
  expect(decryptText(enc, key)).toBe('secret');
  expect(() => decryptText(enc.slice(0, -4), key)).toThrow(CryptoFault);
});

test('a user key without a MAC opens under the unstretched master key, and no other', () => {
  const [masterKey, iv, userKey] = [32, 16, 64].map((length) => new Uint8Array(randomBytes(length)));
  const cipher = createCipheriv('aes-256-cbc', masterKey, iv);
  const wrapped = `${base64(iv)}|${base64(Buffer.concat([cipher.update(userKey), cipher.final()]))}`;
  expect(PureCrypto.decrypt_user_key_with_master_key(`0.${wrapped}`, masterKey)).toEqual(userKey);
  expect(keyBytes(unwrapUserKey(`0.${wrapped}`, masterKey))).toEqual(userKey);
  expect(keyBytes(unwrapUserKey(wrapped, masterKey))).toEqual(userKey);
  // One wrong key in 256 leaves padding that looks right.
  const wrongKeys = Array.from({ length: 2000 }, () => new Uint8Array(randomBytes(32)));
  expect(wrongKeys.filter((wrong) => opens(() => unwrapUserKey(`0.${wrapped}`, wrong)))).toEqual([]);
});

test('any flipped bit in a blob is rejected, and so is a later format', async () => {
  const account = await makeNewerAccount();
  const { data, key } = await account.sealLogin({ name: 'Mail', login: { password: 'secret' } });
  const itemKey = decryptKey(key, parseKey(account.userKey));
  const sealed = JSON.parse(data);
  const changes = [
    ...flips(unbase64(sealed.envelope)).map((bytes) => ({ envelope: base64(bytes) })),
    ...flippedStrings(sealed.wrapped_cek).map((wrapped_cek) => ({ wrapped_cek })),
    { format_version: 2 },
  ].map((change) => JSON.stringify({ ...sealed, ...change }));
  expect(opens(() => decryptBlob(data, itemKey))).toBe(true);
  expect(changes.filter((changed) => !isBlob(changed) || opens(() => decryptBlob(changed, itemKey)))).toEqual(
    [],
  );
});

test('the `data` of an ordinary item is no blob', () => {
  const ordinary = [null, {}, '{"Name":"2.a|b|c"}', '{"Notes":{"format_version":1}}', '"format_version"'];
  expect(ordinary.filter(isBlob)).toEqual([]);
});

test('a flipped bit in a wrapped organisation key is rejected', async () => {
  const userKey = PureCrypto.make_user_key_aes256_cbc_hmac();
  const pair = PureCrypto.rsa_generate_keypair();
  const privateKey = await openPrivateKey(
    PureCrypto.wrap_decapsulation_key(pair, userKey),
    parseKey(userKey),
  );
  const wrapped = await wrapForMember(makeKey(), base64(PureCrypto.rsa_extract_public_key(pair)));
  for (const bytes of flips(unbase64(wrapped.slice(2))).filter((_, bit) => bit % 9 === 0)) {
    await expect(unwrapOrganizationKey(`4.${base64(bytes)}`, privateKey)).rejects.toThrow(CryptoFault);
  }
});

test('the organisation key is not wrapped for a short RSA key', async () => {
  const { publicKey } = generateKeyPairSync('rsa', { modulusLength: 1024 });
  const spki = base64(publicKey.export({ format: 'der', type: 'spki' }));
  await expect(wrapForMember(makeKey(), spki)).rejects.toThrow('too short');
});
