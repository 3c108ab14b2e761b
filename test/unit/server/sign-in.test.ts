import { describe, expect, test } from 'vitest';
import { findServer, prelogin } from '../../../src/core/server/discovery.ts';
import { renewTokens } from '../../../src/core/server/tokens.ts';
import { requestSignIn } from '../../../src/core/server/sign-in.ts';
import { readSsoReturn } from '../../../src/core/server/sso.ts';
import { mailCode } from '../../../src/core/server/two-step.ts';
import recordedConfig from '../../fixtures/recordings/config.json' with { type: 'json' };
import recorded from '../../fixtures/recordings/exchanges.json' with { type: 'json' };
import { accessTokenFor, officialReply, startScripted } from './scripted.ts';

const server = await startScripted();
const device = { address: server.url, deviceId: 'device-1' };
const password = { method: 'password', email: 'member@example.com', loginHash: 'hash' };
const apiKey = { clientId: 'user.1', clientSecret: 'secret' };
const code = { kind: 'authenticator', code: '123456', remember: false };
const argon2 = { type: 'argon2id', iterations: 3, memoryMiB: 64, parallelism: 4 };

describe('finding the server', () => {
  test.each([
    ['bitwarden', [officialReply('config')]],
    ['vaultwarden', [recordedConfig]],
    ['bitwarden', [{ status: 404 }, officialReply('prelogin')]],
  ])('tells %s (%#)', async (kind, replies) => {
    server.answers(...replies);
    expect(await findServer([server.url])).toEqual({ address: server.url, kind });
  });

  test.each([{ body: '<h1>Shop</h1>' }, { status: 404 }, { body: { version: '1.0' } }])(
    'refuses %j',
    async (reply) => {
      server.answers(reply);
      await expect(findServer([server.url])).rejects.toMatchObject({ key: 'server_notBitwarden' });
    },
  );

  test.each([
    { status: 403, body: '<h1>Forbidden</h1>' },
    { status: 401, body: '<h1>Sign in</h1>', headers: { 'www-authenticate': 'Basic realm="proxy"' } },
  ])('names a proxy that answers every request with $status', async (reply) => {
    server.answers(reply);
    await expect(findServer([server.url])).rejects.toMatchObject({
      key: 'server_proxy',
      params: { status: reply.status },
    });
  });
});

describe('prelogin', () => {
  test("takes the official server's settings and salt", async () => {
    server.answers(officialReply('prelogin'));
    expect(await prelogin(server.url, password.email)).toEqual({
      kdf: argon2,
      salt: 'first-address@example.com',
    });
  });

  test("falls back to an older server's route and fields", async () => {
    server.answers({ status: 404 }, officialReply('olderPrelogin'));
    const kdf = { type: 'pbkdf2', iterations: 600_000 };
    expect(await prelogin(server.url, password.email)).toEqual({ kdf, salt: password.email });
    expect(server.requests[1].path).toBe('/identity/accounts/prelogin');
  });

  test.each([
    [{ kdfType: 0, iterations: 4999 }, 'account_kdfWeak'],
    [{ kdfType: 0, iterations: -1 }, 'account_kdfWeak'],
    [{ kdfType: 1, iterations: 1, memory: 64, parallelism: 4 }, 'account_kdfWeak'],
    [{ kdfType: 1, iterations: 3, memory: 14, parallelism: 4 }, 'account_kdfWeak'],
    [{ kdfType: 1, iterations: 3, memory: null, parallelism: null }, 'account_kdfWeak'],
    [{ kdfType: 1, iterations: 3, memory: 65_536, parallelism: 4 }, 'account_kdfExcessive'],
    [{ kdfType: 0, iterations: 2 ** 31 }, 'account_kdfExcessive'],
    [{ kdfType: 2, iterations: 600_000 }, 'account_kdfUnknown'],
    [{ kdfType: 0, iterations: '600000' }, 'server_malformed'],
    [null, 'server_malformed'],
  ])('refuses the settings %j', async (kdfSettings, key) => {
    server.answers({ body: { kdfSettings } });
    await expect(prelogin(server.url, password.email)).rejects.toMatchObject({ key });
  });
});

describe('the token endpoint', () => {
  test("admits in the official server's shape", async () => {
    server.answers(officialReply('admitted'));
    const { tokenReply } = await requestSignIn(device, { method: 'apiKey', ...apiKey });
    expect(tokenReply).toMatchObject({
      userId: 'user-1',
      email: 'member@example.com',
      unlock: { kdf: argon2, salt: 'first-address@example.com' },
      wrappedPrivateKey: '7.private',
    });
  });

  test.each([
    ['wrongPassword', password, undefined, 'account_wrongCredentials'],
    ['wrongCode', password, code, 'account_wrongCode'],
    ['wrongNewDeviceCode', password, { kind: 'newDevice', code: '1' }, 'account_wrongCode'],
    ['wrongApiKey', { method: 'apiKey', ...apiKey }, undefined, 'account_wrongApiKey'],
    ['ssoRequired', password, undefined, 'account_ssoRequired'],
    ['clientTooOld', password, undefined, 'server_refusedBecause'],
    ['duoOnly', password, undefined, 'account_lacksDuo'],
    ['organizationDuoOnly', password, undefined, 'account_lacksDuo'],
    ['unknownMethodOnly', password, undefined, 'account_lacksTwoStep'],
    ['trustedDevice', password, undefined, 'account_lacksTrustedDevice'],
    ['keyConnector', password, undefined, 'account_lacksKeyConnector'],
    ['noMasterPassword', password, undefined, 'account_noMasterPassword'],
    ['passwordWasReset', password, undefined, 'account_mustResetPassword'],
  ])('names the cause of %s', async (name, credentials, proof, key) => {
    server.answers(officialReply(name));
    await expect(requestSignIn(device, credentials, proof)).rejects.toMatchObject({ key });
  });

  test("offers a security key in the official server's shape", async () => {
    server.answers(officialReply('securityKeyOnly'));
    expect(await requestSignIn(device, password)).toMatchObject({ challenge: { methods: ['securityKey'] } });
  });

  test("reads Vaultwarden's recorded refusals", async () => {
    server.answers(
      ...['wrong password', 'wrong two-step code', 'two-step code needed'].map(
        (name) => recorded[`sign-in, ${name}`],
      ),
    );
    await expect(requestSignIn(device, password)).rejects.toMatchObject({
      key: 'account_wrongCredentials',
    });
    await expect(requestSignIn(device, password, code)).rejects.toMatchObject({
      key: 'account_wrongCode',
    });
    expect(await requestSignIn(device, password)).toMatchObject({
      challenge: { methods: ['authenticator'] },
    });
  });

  test('after single sign-on, a code is mailed on the strength of the challenge', async () => {
    server.answers(officialReply('challenge'), { body: '' });
    const sso = { method: 'sso', code: 'c', verifier: 'v', redirectUri: 'r' };
    const { challenge } = await requestSignIn(device, sso);
    await mailCode(server.url, device.deviceId, sso, challenge);
    expect(server.requests[1].body).toEqual({
      email: 'member@example.com',
      ssoEmail2FaSessionToken: 'session-token',
      deviceIdentifier: 'device-1',
    });
  });
});

describe('renewing', () => {
  const old = { access: accessTokenFor({ sstamp: 'a' }), refresh: 'refresh-1', expiresAt: 0 };
  const granting = (sstamp) => ({ body: { access_token: accessTokenFor({ sstamp }), expires_in: 60 } });

  test.each([
    officialReply('deadRefreshToken'),
    recorded['refresh, dead token'],
    {
      status: 401,
      body: { errorModel: { message: 'Unable to refresh login credentials: Invalid refresh token' } },
    },
  ])('ends the session on an explicit refusal (%#)', async (reply) => {
    server.answers(reply);
    expect(await renewTokens(device, old, null)).toBeNull();
  });

  test.each([
    { status: 401, body: '<h1>Proxy sign-in</h1>' },
    { status: 401, body: { message: 'Unauthorized' } },
    { status: 400, body: '' },
    { status: 429, body: { error: 'invalid_grant' } },
    { status: 500, body: { error: 'invalid_grant' } },
    { body: { access_token: 'not a token' } },
  ])('keeps the session after %j', async (reply) => {
    server.answers(reply);
    await expect(renewTokens(device, old, null)).rejects.toThrow('server_');
  });

  test('an API key repeats its grant until the security stamp changes', async () => {
    server.answers(granting('a'), granting('b'));
    expect(await renewTokens(device, old, apiKey)).not.toBeNull();
    expect(await renewTokens(device, old, apiKey)).toBeNull();
    expect(server.requests[0].body).toMatchObject({
      grant_type: 'client_credentials',
      client_secret: 'secret',
    });
  });
});

test('only the return page with the right state finishes single sign-on', () => {
  const request = {
    state: 's:clientId=browser',
    verifier: 'v',
    redirectUri: 'https://vault.example/sso-connector.html',
  };
  const read = (url) => readSsoReturn(url, request);
  expect(read(`${request.redirectUri}?code=c&state=s%3AclientId%3Dbrowser`)).toMatchObject({ code: 'c' });
  expect(read(`${request.redirectUri}?code=c&state=other`)).toBeNull();
  expect(read(`https://other.example/sso-connector.html?code=c&state=${request.state}`)).toBeNull();
  expect(() => read(`${request.redirectUri}?error=access_denied&state=${request.state}`)).toThrow(
    'account_ssoFailed',
  );
});
