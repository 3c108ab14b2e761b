// @module-tag slow
// What only Bitwarden's own server does, played by the sandbox with replies in that server's shape.
import { createHash } from 'node:crypto';
import { PureCrypto } from '@bitwarden/sdk-internal';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import official from '../../fixtures/official/sign-in.json' with { type: 'json' };
import { startServers } from '../../harness/servers.ts';
import { sharedBrowser } from '../../harness/shared-browser.ts';
import { createOrganization } from '../../sandbox/client.ts';
import { call } from '../../sandbox/client/http.ts';
import { accountWithItem, withKeys } from '../../unit/background/accounts.ts';
import { upgradeAccount } from '../../unit/crypto/sdk.ts';
import { expectAccessible, expectAlert, showsVault, submit, submitPassword } from './steps.ts';

const TOKEN = '/identity/connect/token';
let servers, keyveil, popup, member;
let routes = {};

beforeAll(async () => {
  [servers, keyveil] = await Promise.all([startServers(), sharedBrowser()]);
  [member, popup] = await Promise.all([accountWithItem(servers, 'member'), keyveil.popup()]);
  servers.sandbox.intercept((exchange) =>
    exchange.path === '/api/config' ? official.config : routes[exchange.path]?.(exchange),
  );
});
afterEach(async () => {
  routes = {};
  await keyveil.send('account.signOut');
  await popup.find('button', 'Sign in');
});
afterAll(() => Promise.all([keyveil?.close(), servers?.close()]));

function demandCode(provider: string, code: string) {
  return ({ body }) => {
    if (!body.twoFactorToken) return official.challenge;
    return body.twoFactorProvider === provider && body.twoFactorToken === code
      ? undefined
      : official.wrongCode;
  };
}

test('an e-mailed code signs in, though the popup closed and the worker stopped meanwhile', async () => {
  let mailedFor;
  routes[TOKEN] = demandCode('1', '246810');
  routes['/api/two-factor/send-email-login'] = ({ body }) => ((mailedFor = body), { body: '' });
  await submitPassword(popup, servers.url, member);
  await popup.type('Method', 'E-mail');
  await popup.click('Send me a code');
  await popup.waitForText('was sent to me****@example.com');
  expect(mailedFor).toMatchObject({ email: member.email, masterPasswordHash: member.loginHash });
  await popup.close();
  await keyveil.stopWorker();
  popup = await keyveil.popup();
  await popup.find('button', 'Send a new code');
  await expectAccessible(keyveil, popup, 'account-two-step');
  await submit(popup, { Code: '246810' }, 'Continue');
  await showsVault(popup);
});

test('a YubiKey code signs in', async () => {
  const code = 'cccccbcgujhingjrdejhgfnuetrgigvejhhgbkugded';
  routes[TOKEN] = demandCode('3', code);
  await submitPassword(popup, servers.url, member);
  await popup.waitForText('Insert your YubiKey');
  await submit(popup, { Code: code }, 'Continue');
  await showsVault(popup);
});

test('a new device is confirmed by its code', async () => {
  routes[TOKEN] = ({ body }) => {
    if (body.newDeviceOtp !== '135790')
      return body.newDeviceOtp ? official.wrongNewDeviceCode : official.newDevice;
  };
  routes['/api/accounts/resend-new-device-otp'] = ({ body }) => ({
    status: body.masterPasswordHash ? 200 : 400,
  });
  await submitPassword(popup, servers.url, member);
  await submit(popup, { Code: '000000' }, 'Continue');
  await expectAlert(popup, 'code is incorrect');
  await popup.click('Send a new code');
  await popup.waitForText('on its way');
  await submit(popup, { Code: '135790' }, 'Continue');
  await showsVault(popup);
});

test('single sign-on comes back through the tab, and then asks for the master password', async () => {
  let challenge;
  routes['/identity/sso/prevalidate'] = ({ query }) => ({
    body: { token: `for ${query.get('domainHint')}` },
  });
  routes['/identity/connect/authorize'] = ({ query }) => {
    challenge = query.get('ssoToken') === 'for example' && query.get('code_challenge');
    const answer = new URLSearchParams({ code: 'the code', state: query.get('state') });
    return { status: 302, headers: { Location: `${query.get('redirect_uri')}?${answer}` } };
  };
  routes[TOKEN] = async ({ body: { grant_type, code, code_verifier, ...form } }) => {
    if (grant_type !== 'authorization_code') return;
    const proven =
      code === 'the code' && createHash('sha256').update(code_verifier).digest('base64url') === challenge;
    if (!proven) return official.deadRefreshToken;
    const grant = { ...form, grant_type: 'password', username: member.email, password: member.loginHash };
    return { body: await call(servers.url + TOKEN, 'POST', new URLSearchParams(grant)) };
  };
  await popup.click('Use single sign-on');
  await submit(popup, { Server: servers.url });
  await expectAlert(popup, 'SSO identifier');
  await submit(popup, { 'SSO identifier': 'example' });
  await popup.waitForText(member.email);
  await submit(popup, { 'Master password': 'wrong' }, 'Unlock');
  await expectAlert(popup, 'master password is incorrect');
  await submit(popup, { 'Master password': member.password }, 'Unlock');
  await showsVault(popup);
});

test('an account on the newer keys reads its blob item and its organisation, and cannot edit the blob', async () => {
  const newer = await accountWithItem(servers, 'newer');
  const organization = await createOrganization(newer, 'Example');
  await organization.createItem({ name: 'Shared', password: 'p' }, [
    await organization.createCollection('All'),
  ]);
  const { userKey, privateKey, sealLogin } = await upgradeAccount(
    newer.userKey,
    (await newer.sync()).profile.privateKey,
  );
  const login = { username: 'clerk', password: 'inside the blob', uris: [{ uri: 'https://blob.example' }] };
  const blob = await sealLogin({ name: 'Blob login', login });
  const kdf = { pBKDF2: { iterations: 100_000 } };
  const wrapped = PureCrypto.encrypt_user_key_with_master_password(userKey, newer.password, newer.email, kdf);
  routes[TOKEN] = withKeys(wrapped, privateKey);
  routes['/api/sync'] = ({ answer }) => {
    const { body } = answer();
    Object.assign(body.profile, {
      key: wrapped,
      privateKey,
    }).accountKeys.publicKeyEncryptionKeyPair.wrappedPrivateKey = privateKey;
    body.userDecryption.masterPasswordUnlock.masterKeyEncryptedUserKey = wrapped;
    const ciphers = [
      ...body.ciphers.filter(({ organizationId }) => organizationId),
      { ...blob, name: null, login: null },
    ];
    return { body: { ...body, ciphers } };
  };
  await submitPassword(popup, servers.url, newer);
  await popup.find('button', 'Open Shared');
  await popup.click('Lock');
  await popup.find('button', 'Unlock');
  await submit(popup, { 'Master password': newer.password }, 'Unlock');
  await popup.click('Open Blob login');
  await popup.click('Show password');
  await popup.waitForText('inside the blob');
  expect(await popup.isDenied('Edit')).toBe(true);
});
