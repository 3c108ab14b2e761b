import { readFileSync } from 'node:fs';
import { deriveMasterKey, unwrapUserKey } from '../../../src/core/crypto/kdf.ts';
import { parseSync } from '../../../src/core/server/sync-schema.ts';
import { atOnce } from '../../../src/core/slices.ts';
import { buildIndex } from '../../../src/core/vault/build-index.ts';
import { decodeIndex, encodeIndex } from '../../../src/core/vault/index-format.ts';
import { readIndex } from '../../../src/core/vault/read-index.ts';

export const recording = (path) =>
  JSON.parse(readFileSync(new URL(`../../fixtures/recordings/${path}.json`, import.meta.url), 'utf8'));

/** A recorded account's sync reply, with the user key that its master password opens. */
export async function recordedAccount(name) {
  const { email, password, replies } = recording(`accounts/${name}`);
  const { kdfType, iterations, memory, parallelism } =
    replies['POST /identity/accounts/prelogin/password'].body.kdfSettings;
  const kdf = { type: kdfType ? 'argon2id' : 'pbkdf2', iterations, memoryMiB: memory, parallelism };
  const body = replies['GET /api/sync'].body;
  return {
    email,
    body,
    userKey: unwrapUserKey(body.profile.key, await deriveMasterKey(password, email, kdf)),
  };
}

/** Builds the index, and reads it back from its stored form. */
export async function indexed(body, userKey, previous = null) {
  const input = { reply: parseSync(body), server: 'vaultwarden', userKey, previous, pause: async () => {} };
  const build = await buildIndex(input);
  const bytes = atOnce(encodeIndex(build.index));
  const index = decodeIndex(bytes);
  return { ...build, bytes, index, vault: readIndex(index) };
}

/** The same EncString with one bit of a part changed: 0 the IV, 1 the ciphertext, 2 the MAC. */
export function flipped(enc, part = 1) {
  const parts = enc
    .slice(2)
    .split('|')
    .map((text) => Buffer.from(text, 'base64'));
  parts[part][0] ^= 1;
  return enc.slice(0, 2) + parts.map((bytes) => bytes.toString('base64')).join('|');
}
