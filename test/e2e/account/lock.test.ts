import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, beforeEach, expect, test } from 'vitest';
import { inBackground, shiftClock } from '../../harness/background.ts';
import { launch } from '../../harness/launch.ts';
import { filesHolding } from '../../harness/profile.ts';
import { until } from '../../harness/until.ts';
import { startEmptyWorld } from '../../harness/world.ts';
import { createOrganization } from '../../sandbox/client.ts';
import {
  expectAccessible,
  expectAlert,
  holdings,
  memberWithItem,
  showsVault,
  signInDirectly,
  statusOf,
  submit,
} from './steps.ts';

const MINUTE = 60_000;
const profile = mkdtempSync(join(tmpdir(), 'keyveil-lock-'));
const issuedTokens = [];
let world, keyveil, member;
let offline = false;

beforeAll(async () => {
  [world, keyveil] = await Promise.all([startEmptyWorld(), launch({ profile })]);
  member = await memberWithItem(world, 'member');
  world.sandbox.intercept(({ path, answer, response }) => {
    if (offline) return (response.destroy(), 'handled');
    if (path.endsWith('/connect/token'))
      issuedTokens.push(answer().body.access_token, answer().body.refresh_token);
  });
});
beforeEach(() => signInDirectly(keyveil, member));
afterEach(async () => {
  offline = false;
  await keyveil.send('account.signOut');
  await shiftClock(keyveil, 0);
});
afterAll(async () => {
  await Promise.all([keyveil?.close(), world?.close()]);
  rmSync(profile, { recursive: true, force: true, maxRetries: 5 });
});

const idleState = () =>
  keyveil.control.evaluate(async () => (await chrome.storage.session.get('account.idle'))['account.idle']);
const ring = (name: string) =>
  keyveil.control.evaluate((alarm) => chrome.alarms.create(alarm, { when: Date.now() }), name);
const syncs = () => world.sandbox.requests.filter(({ path }) => path === '/api/sync').length;
const lockScreen = () =>
  inBackground(keyveil, (scope) => scope.chrome.idle.onStateChanged.dispatch('locked'));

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

test('the member puts off the idle lock, and a background sync does not', async () => {
  await shiftClock(keyveil, 10 * MINUTE);
  await keyveil.send('account.active');
  await until('the new deadline', async () => (await idleState()).lockAt > Date.now() + 20 * MINUTE);
  await keyveil.closeMessenger();

  await shiftClock(keyveil, 20 * MINUTE);
  const before = syncs();
  await ring('sync');
  await until('a background sync', () => syncs() > before);

  await shiftClock(keyveil, 26 * MINUTE);
  await ring('account.idle');
  await expect.poll(async () => (await holdings(keyveil)).session).toEqual([]);
  expect(await statusOf(keyveil)).toBe('locked');
});

test.each([
  ['is overdue though no alarm rang', 17],
  ['was set back', -5],
])('the vault is locked when the clock %s', async (_clock, minutes) => {
  await keyveil.closeMessenger();
  await shiftClock(keyveil, minutes * MINUTE);
  expect((await keyveil.sendRaw('vault.list')).problem?.key).toBe('account_locked');
});

test('the vault locks with the computer, unless the member turned that off', async () => {
  await keyveil.send('settings.set', { lockOnSystemLock: false });
  await lockScreen();
  await keyveil.send('vault.sync');
  expect(await statusOf(keyveil)).toBe('unlocked');
  await keyveil.send('settings.set', { lockOnSystemLock: true });
  await lockScreen();
  await expect.poll(() => statusOf(keyveil)).toBe('locked');
});

test("the organisation's time-out outranks the member's, and can sign out", async () => {
  const organization = await createOrganization(await memberWithItem(world, 'owner'), 'Example');
  const bound = await memberWithItem(world, 'bound');
  await organization.addMember(bound);
  await organization.setPolicy(9, { minutes: 5, action: 'logOut' });
  await keyveil.send('account.signOut');
  await signInDirectly(keyveil, bound);
  await keyveil.send('vault.sync');
  await keyveil.send('settings.set', { lockAfterMinutes: null });
  expect(await keyveil.send('settings.get')).toMatchObject({ lockAfterMinutes: 5 });

  await keyveil.closeMessenger();
  await shiftClock(keyveil, 7 * MINUTE);
  await ring('account.idle');
  await expect.poll(async () => (await holdings(keyveil)).records).toEqual([]);
  expect(await keyveil.send('account.state')).toMatchObject({ notice: { key: 'account_signedOutByPolicy' } });
});

test('signing out leaves nothing behind', async () => {
  await keyveil.send('settings.set', { clipboardSeconds: 10 });
  await keyveil.send('item.reveal', { id: member.itemId, path: 'login.password' });
  await keyveil.send('account.signOut');
  expect(await holdings(keyveil)).toEqual({ records: [], items: [], local: [], session: [], alarms: [] });
  await expect.poll(world.sandbox.hubConnections).toBe(0);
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
