import { createPrivateKey, createPublicKey, randomBytes, verify } from 'node:crypto';
import { expect, test } from 'vitest';
import { decryptText } from '../../../src/core/crypto/enc-string.ts';
import { makeEs256Key, signEs256, toDerSignature } from '../../../src/core/crypto/es256.ts';
import { makeKey } from '../../../src/core/crypto/keys.ts';

test("OpenSSL reads the stored key, and verifies each signature's DER", async () => {
  const itemKey = makeKey();
  const { encrypted, publicKey } = await makeEs256Key(itemKey);
  const stored = decryptText(encrypted, itemKey);
  const pair = createPrivateKey({ key: Buffer.from(stored, 'base64url'), format: 'der', type: 'pkcs8' });
  expect(createPublicKey(pair).export({ format: 'der', type: 'spki' })).toEqual(Buffer.from(publicKey.spki));
  for (const spelling of [stored, Buffer.from(stored, 'base64url').toString('base64')]) {
    for (let round = 0; round < 20; round++) {
      const signed = randomBytes(40);
      expect(verify('sha256', signed, pair, await signEs256(spelling, signed))).toBe(true);
    }
  }
});

test('DER drops leading zeros, and guards a set top bit', () => {
  const signature = Uint8Array.fromHex(`${'00'.repeat(30)}7f01${'00'.repeat(31)}80`);
  expect(toDerSignature(signature).toHex()).toBe('300802027f0102020080');
});

test('a key of another kind is a fault that does not quote it', async () => {
  await expect(signEs256('bm90IGEga2V5', randomBytes(8))).rejects.toThrow('not a P-256 key');
});
