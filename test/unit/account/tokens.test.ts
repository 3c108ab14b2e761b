import 'fake-indexeddb/auto';
import { expect, test, vi } from 'vitest';
import { ACCOUNT } from '../../../src/background/account/record.ts';
import { keepTokens, TOKENS } from '../../../src/background/account/tokens.ts';
import { deriveStorageKey } from '../../../src/core/crypto/keys.ts';
import { writeRecord } from '../../../src/platform/database.ts';
import { readEncrypted, encryptJsonRecord } from '../../../src/platform/encrypted-records.ts';
import { accessTokenFor, officialReply, startScripted } from '../server/scripted.ts';

vi.mock('../../../src/platform/session-store.ts', () => ({
  OUTLIVES_LOCK: '',
  sessionStore: { get: async () => undefined, set: async () => {} },
}));

const server = await startScripted();
const [recordKey, cacheKey] = await Promise.all(
  ['record', 'cache'].map((purpose) => deriveStorageKey(new Uint8Array(64), purpose)),
);
const account = { server: { address: server.url }, deviceId: 'device-1' };
const fresh = accessTokenFor({ jti: 'fresh' });
const granted = { body: { access_token: fresh, expires_in: 3600, refresh_token: 'refresh-2' } };

async function holding(expiresAt) {
  await writeRecord(ACCOUNT, account);
  const stored = { tokens: { access: 'old', refresh: 'refresh-1', expiresAt }, apiKey: null };
  await writeRecord(TOKENS, await encryptJsonRecord(TOKENS, stored, recordKey));
  const onRefused = vi.fn();
  return { ...keepTokens(account, { recordKey, cacheKey }, onRefused), onRefused };
}

test('many callers share one renewal, whose refresh token is stored', async () => {
  server.answers(granted);
  const { current, replace } = await holding(Date.now() + 3_600_000);
  expect(await current()).toBe('old');
  expect(new Set(await Promise.all([replace('old'), replace('old'), current(), replace('old')]))).toEqual(
    new Set([fresh]),
  );
  expect(await replace('old')).toBe(fresh);
  expect(server.requests.map(({ body }) => body.refresh_token)).toEqual(['refresh-1']);
  expect((await readEncrypted(TOKENS, cacheKey)).tokens.refresh).toBe('refresh-2');
});

test('a token is renewed just before it expires, and a failure is not a refusal', async () => {
  server.answers({ status: 502 }, granted);
  const { current, onRefused } = await holding(Date.now() + 5000);
  await expect(current()).rejects.toThrow('server_failed');
  expect(await current()).toBe(fresh);
  expect(onRefused).not.toHaveBeenCalled();
});

test('the token endpoint is left alone for as long as it asks', async () => {
  server.answers({ status: 429, headers: { 'Retry-After': '600' } }, granted);
  const { current } = await holding(0);
  await expect(current()).rejects.toThrow('server_wait');
  await expect(current()).rejects.toThrow('server_wait');
  expect(server.requests).toHaveLength(1);
});

test('a renewal that outlasts its sign-in leaves the next one alone', async () => {
  const { current } = await holding(0);
  server.answers(async () => (await writeRecord(ACCOUNT, { ...account, signInId: 'next' }), granted));
  await current();
  expect((await readEncrypted(TOKENS, recordKey)).tokens.refresh).toBe('refresh-1');
});

test('a refusal ends the session', async () => {
  server.answers(officialReply('deadRefreshToken'));
  const { current, onRefused } = await holding(0);
  await expect(current()).rejects.toThrow('account_sessionEnded');
  expect(onRefused).toHaveBeenCalledOnce();
});
