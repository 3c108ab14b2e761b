// @also firefox live
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { isFirefox, launch } from '../../harness/launch.ts';
import { signIn } from '../../harness/member.ts';
import { filesHolding } from '../../harness/profile.ts';
import { startServers } from '../../harness/servers.ts';
import { totp } from '../../sandbox/totp.ts';
import { accountWithItem, statusOf } from '../../unit/background/accounts.ts';
import { expectAlert, holdings, showsVault, submit, submitPassword } from './steps.ts';

let servers, keyveil, popup;

beforeAll(async () => {
  // A remembered device outlasts signing out, so the browser is not shared.
  [servers, keyveil] = await Promise.all([startServers(), launch()]);
  popup = await keyveil.popup();
  await popup.page.bringToFront();
});
afterEach(async () => {
  await keyveil.send('account.signOut');
  await popup.waitUntilGone('button', 'Remove kept work');
  await popup.find('button', 'Sign in');
});
afterAll(() => Promise.all([keyveil?.close(), servers?.close()]));

test('an Argon2id account signs in, locks and unlocks', async () => {
  const kdf = { type: 1, iterations: 2, memory: 16, parallelism: 2 };
  const member = await accountWithItem(servers, 'argon', { kdf, password: ' Wächtwoord 🔑 ' });
  await submitPassword(popup, servers.url, { ...member, password: 'Wächtwoord 🔑' });
  await expectAlert(popup, 'master password is incorrect');
  await submitPassword(popup, servers.url, member);
  await showsVault(popup);
  await popup.click('Lock');
  await popup.find('button', 'Unlock');
  await submit(popup, { 'Master password': member.password }, 'Unlock');
  await showsVault(popup);
});

test('an authenticator code signs in, and leaves nothing unless the device is remembered', async () => {
  const member = await accountWithItem(servers, 'two-step');
  const seed = await member.enableAuthenticator();
  await submitPassword(popup, servers.url, member);
  await submit(popup, { Code: totp(seed, 0) }, 'Continue');
  await expectAlert(popup, 'code is incorrect');
  await submit(popup, { Code: totp(seed, Date.now()).replace(/^.../, '$& ') }, 'Continue');
  await showsVault(popup);
  await keyveil.send('account.signOut');
  expect((await holdings(keyveil)).records).toEqual([]);

  await popup.find('button', 'Sign in');
  await submitPassword(popup, servers.url, member);
  await popup.click('Remember this device', 'checkbox');
  // Each code counts once, and servers take the next period's too.
  await submit(popup, { Code: totp(seed, Date.now() + 30_000) }, 'Continue');
  await showsVault(popup);
  await keyveil.send('account.signOut');
  expect((await holdings(keyveil)).records).toEqual(['remembered']);
  await popup.find('button', 'Sign in');
  await submitPassword(popup, servers.url, member);
  await showsVault(popup);
});

test('an API key signs in past the second step, until sessions are deauthorised', async () => {
  const member = await accountWithItem(servers, 'api-key');
  const { clientId, clientSecret } = await member.apiKey();
  await member.enableAuthenticator();
  await popup.click('Use an API key');
  await submit(popup, {
    Server: servers.url,
    'Client ID': ` ${clientId} `,
    'Client secret': 'wrong',
    'Master password': 'wrong',
  });
  await expectAlert(popup, 'does not accept this API key');
  await submit(popup, { 'Client secret': clientSecret });
  await expectAlert(popup, 'master password is incorrect');
  await submit(popup, { 'Master password': member.password });
  await showsVault(popup);

  await member.endSessions();
  await keyveil.sendRaw('vault.sync');
  await expectAlert(popup, 'The server ended your session');
});

test('a dead refresh token signs the member out, with the reason', async () => {
  const member = await accountWithItem(servers, 'ended');
  await submitPassword(popup, servers.url, member);
  await showsVault(popup);
  await member.endSessions();
  await keyveil.sendRaw('vault.sync');
  await expectAlert(popup, 'The server ended your session');
  expect([await statusOf(keyveil), (await holdings(keyveil)).items]).toEqual(['signedOut', []]);
});

// Chromium keeps deleted records in its files until it compacts them.
test.runIf(isFirefox)("signing out takes the account out of the profile's files", async () => {
  const member = await accountWithItem(servers, 'leaver');
  await signIn(keyveil, member);
  const storage = `${keyveil.profile}/storage`;
  expect(filesHolding(storage, member.email)).not.toEqual([]);
  await keyveil.send('account.signOut');
  expect(filesHolding(storage, member.email)).toEqual([]);
});
