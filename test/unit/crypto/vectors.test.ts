import { readFileSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { fingerprintPhrase } from '../../../src/core/crypto/fingerprint.ts';
import { deriveLoginHash, deriveMasterKey } from '../../../src/core/crypto/kdf.ts';
import { totpCode } from '../../../src/core/crypto/totp.ts';
import { loadWordList } from '../../../src/platform/word-list.ts';
import fingerprint from '../../fixtures/account/fingerprint.json' with { type: 'json' };
import mixed from '../../fixtures/recordings/accounts/mixed.json' with { type: 'json' };
import owner from '../../fixtures/recordings/accounts/owner.json' with { type: 'json' };
import { buildOf } from '../../harness/builds.ts';

vi.mock('webextension-polyfill', () => ({ default: { runtime: { getURL: (path) => path } } }));

test.each([
  [owner, { type: 'pbkdf2', iterations: 600_000 }],
  [mixed, { type: 'argon2id', iterations: 3, memoryMiB: 64, parallelism: 4 }],
])(
  'the login hash is the one that a real server accepted (%#)',
  async ({ email, password, loginHash }, kdf) => {
    expect(await deriveLoginHash(await deriveMasterKey(password, email, kdf), password)).toBe(loginHash);
  },
);

test("the fingerprint phrase is the official client's", async () => {
  vi.stubGlobal('fetch', async (path) => new Response(readFileSync((await buildOf('chrome-mv3')) + path)));
  const words = await loadWordList();
  expect([new Set(words).size, words[0], words.at(-1)]).toEqual([7776, 'abacus', 'zoom']);
  expect(fingerprintPhrase(fingerprint.userId, fingerprint.publicKey, words)).toBe(fingerprint.phrase);
});

// RFC 6238, appendix B. Its keys are the digits 1234567890 repeated to 20, 32 and 64 bytes.
test.each([
  ['SHA1', 32, 59, '94287082'],
  ['SHA256', 52, 59, '46119246'],
  ['SHA1', 32, 1_111_111_109, '07081804'],
  ['SHA512', 103, 20_000_000_000, '47863826'],
])('TOTP with %s gives the published code', (algorithm, length, seconds, code) => {
  const secret = 'GEZDGNBVGY3TQOJQ'.repeat(7).slice(0, length);
  const seed = `otpauth://totp/x?secret=${secret}&algorithm=${algorithm}&digits=8`;
  expect(totpCode(seed, seconds * 1000)).toEqual({ code, period: 30 });
});

test.each(['', '   ', '0189', 'otpauth://totp/no-secret', 'steam://'])(
  'the seed "%s" gives no code',
  (seed) => {
    expect(totpCode(seed, 0)).toBeNull();
  },
);
