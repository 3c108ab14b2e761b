import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, beforeEach, expect, test } from 'vitest';
import { shiftClock } from '../../harness/background.ts';
import { launch } from '../../harness/launch.ts';
import { signIn } from '../../harness/member.ts';
import { filesHolding } from '../../harness/profile.ts';
import { startServers } from '../../harness/servers.ts';
import { accountWithItem, statusOf } from '../../unit/background/accounts.ts';
import { expectAccessible, expectAlert, holdings, showsVault, submit } from './steps.ts';

const MINUTE = 60_000;
const profile = mkdtempSync(join(tmpdir(), 'keyveil-lock-'));
const issuedTokens = [];
let servers, keyveil, member;
let offline = false;

beforeAll(async () => {
  [servers, keyveil] = await Promise.all([startServers(), launch({ profile })]);
  member = await accountWithItem(servers, 'member');
  servers.sandbox.intercept(({ path, answer, response }) => {
    if (offline) return (response.destroy(), 'handled');
    if (path.endsWith('/connect/token'))
      issuedTokens.push(answer().body.access_token, answer().body.refresh_token);
  });
});
beforeEach(() => signIn(keyveil, member));
afterEach(async () => {
  offline = false;
  await keyveil.send('account.signOut');
  await shiftClock(keyveil, 0);
});
afterAll(async () => {
  await Promise.all([keyveil?.close(), servers?.close()]);
  rmSync(profile, { recursive: true, force: true, maxRetries: 5 });
});

test('unlocking needs neither the network nor the same worker', async () => {
  await keyveil.stopWorker();
  expect(await statusOf(keyveil)).toBe('unlocked');
  await keyveil.send('account.lock');
  expect((await holdings(keyveil)).session).toEqual([]);
  expect(
    (await keyveil.sendRaw('item.reveal', { id: member.itemId, path: 'login.password' })).problem.key,
  ).toBe('account_locked');

  offline = true;
  await keyveil.stopWorker();
  const popup = await keyveil.popup();
  await submit(popup, { 'Master password': 'wrong' }, 'Unlock');
  await expectAlert(popup, 'master password is incorrect');
  await expectAccessible(keyveil, popup, 'account-locked');
  await submit(popup, { 'Master password': member.password }, 'Unlock');
  await showsVault(popup);
  await popup.close();
});

test("the browser's alarm locks a vault that has been idle for too long", async () => {
  await keyveil.closeMessenger();
  await shiftClock(keyveil, 17 * MINUTE);
  await keyveil.control.evaluate(() => chrome.alarms.create('account.idle', { when: Date.now() }));
  await expect.poll(async () => (await holdings(keyveil)).session).toEqual([]);
  expect(await statusOf(keyveil)).toBe('locked');
});

test('signing out leaves nothing behind', async () => {
  await keyveil.send('settings.set', { clipboardSeconds: 10 });
  await keyveil.send('item.reveal', { id: member.itemId, path: 'login.password' });
  await keyveil.send('account.signOut');
  expect(await holdings(keyveil)).toEqual({ records: [], items: [], local: [], session: [], alarms: [] });
  await expect.poll(servers.sandbox.hubConnections).toBe(0);
});

test('the lock screen asks before it signs out', async () => {
  await keyveil.send('account.lock');
  const popup = await keyveil.popup();
  await popup.click('Sign out');
  await popup.waitForText('This removes your vault');
  await popup.click('Cancel');
  await popup.waitUntilGone('dialog');
  expect(await statusOf(keyveil)).toBe('locked');
  await popup.click('Sign out');
  await popup.find('dialog');
  await popup.click('Sign out');
  await popup.find('button', 'Sign in');
  expect(await statusOf(keyveil)).toBe('signedOut');
  await popup.close();
});

test('a browser restart locks, and no key, hash or token is on disk', async () => {
  await keyveil.close();
  const secrets = [member.password, member.loginHash, member.userKey.toString('base64'), ...issuedTokens];
  expect(filesHolding(profile, ...secrets)).toEqual([]);
  keyveil = await launch({ profile });
  expect(await statusOf(keyveil)).toBe('locked');
  await keyveil.send('account.unlock', { password: member.password });
  expect((await keyveil.send('vault.list')).total).toBe(1);
});
