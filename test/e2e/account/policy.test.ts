// @also firefox
import { afterAll, afterEach, beforeAll, expect, onTestFinished, test } from 'vitest';
import { isFirefox, launch } from '../../harness/launch.ts';
import { signIn } from '../../harness/member.ts';
import { startServers } from '../../harness/servers.ts';
import { accountWithItem } from '../../unit/background/accounts.ts';
import { expectAccessible, expectAlert, showsVault, submit } from './steps.ts';

let servers, keyveil, member, popup, managed;
const policy = { maxLockMinutes: 10, offlineLimitDays: 3, submitAfterFill: true, hostMatchRestricted: false };

beforeAll(async () => {
  servers = await startServers();
  managed = { ...policy, serverUrl: `${servers.url}/` };
  [keyveil, member] = await Promise.all([
    launch({ policy: { managed } }),
    accountWithItem(servers, 'member'),
  ]);
  popup = await keyveil.popup();
});
afterEach(async () => {
  await keyveil.send('account.signOut');
  await popup.find('button', 'Sign in');
});
afterAll(() => Promise.all([keyveil?.close(), servers?.close()]));

test("the policy's server is filled in, and no other is taken", async () => {
  const elsewhere = {
    server: servers.url.replace('localhost', '127.0.0.1'),
    email: member.email,
    password: member.password,
  };
  expect((await keyveil.sendRaw('account.signIn', elsewhere)).problem?.key).toBe('account_policyServerOnly');
  expect(await (await popup.find('textbox', 'Server')).evaluate((input) => input.readOnly)).toBe(true);
  await submit(popup, { Email: member.email, 'Master password': member.password });
  await showsVault(popup);
});

test('a hand-made message cannot loosen the policy', async () => {
  await signIn(keyveil, member);
  await keyveil.send('settings.set', {
    lockAfterMinutes: null,
    offlineLimitDays: 30,
    submitAfterFill: false,
  });
  expect((await keyveil.sendRaw('settings.set', { guardedFillHosts: ['mine.example'] })).ok).toBe(false);
  const limited = { lockAfterMinutes: 10, offlineLimitDays: 3, submitAfterFill: true, guardedFillHosts: [] };
  expect(await keyveil.send('settings.get')).toMatchObject(limited);
});

test('the settings screen marks what policy sets, and lets the member tighten', async () => {
  await signIn(keyveil, member);
  await popup.click('Menu');
  await popup.click('Settings');
  await popup.waitForText('allows 10 minutes at most');
  await popup.type('Lock when unused for', '5 minutes');
  await popup.click('Submit the form after filling', 'checkbox');
  await popup.click('Fill only on the saved host', 'checkbox');
  const tightened = { lockAfterMinutes: 5, submitAfterFill: true, hostMatchRestricted: true };
  await expect.poll(() => keyveil.send('settings.get')).toMatchObject(tightened);
  expect(await popup.text()).toContain("Set by your organisation's policy.");
  await expectAccessible(keyveil, popup, 'account-settings');
});

// Firefox reads its policies only when it starts.
test.skipIf(isFirefox)('a changed policy holds at once, and a bad value does not loosen', async () => {
  await signIn(keyveil, member);
  onTestFinished(async () => {
    await keyveil.setPolicy({ managed });
    await expect
      .poll(() => keyveil.send('account.state'))
      .toMatchObject({ managedServer: managed.serverUrl });
  });
  await keyveil.setPolicy({ managed: { maxLockMinutes: -1, offlineLimitDays: 0 } });
  await expect
    .poll(() => keyveil.send('settings.get'))
    .toMatchObject({ lockAfterMinutes: 1, offlineLimitDays: 1 });
  await keyveil.setPolicy({ managed: { serverUrl: 'vault.example' } });
  await popup.find('button', 'Unlock');
  await submit(popup, { 'Master password': member.password }, 'Unlock');
  await expectAlert(popup, 'allows only the server vault.example');
});
