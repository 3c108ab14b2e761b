import { afterAll, afterEach, beforeAll, beforeEach, expect, onTestFinished, test } from 'vitest';
import { signIn } from '../../harness/member.ts';
import { startBackground } from '../../harness/node-background.ts';
import { until } from '../../harness/until.ts';
import { goOffline } from '../../harness/servers.ts';
import { createOrganization } from '../../sandbox/client.ts';
import { startServer } from '../../sandbox/server/index.ts';
import { accountWithItem, statusOf } from './accounts.ts';

const MINUTE = 60_000;
let server, keyveil, member;

beforeAll(async () => {
  server = await startServer();
  member = await accountWithItem(server, 'member');
});
beforeEach(async () => {
  keyveil = await startBackground();
  await signIn(keyveil, member);
});
afterEach(() => keyveil.close());
afterAll(() => server?.close());

const untilEmpty = (what: string) =>
  until(`nothing in ${what}`, async () => (await keyveil.holdings())[what].length === 0);

test('the member puts off the idle lock, and a background sync does not', async () => {
  const lockAt = () => keyveil.browser.session.get('account.idle').lockAt;
  keyveil.shiftClock(10 * MINUTE);
  await keyveil.send('account.active');
  await until('the new deadline', () => lockAt() > Date.now() + 20 * MINUTE);

  await until("the sync's alarm", () => keyveil.browser.alarms.has('sync'));
  keyveil.shiftClock(20 * MINUTE);
  keyveil.ring('sync');
  await until(
    'a background sync',
    async () => (await keyveil.send('vault.syncStatus')).lastSync > Date.now() + 15 * MINUTE,
  );

  keyveil.shiftClock(26 * MINUTE);
  keyveil.ring('account.idle');
  await untilEmpty('session');
  expect(await statusOf(keyveil)).toBe('locked');
});

test.each([
  ['is overdue though no alarm rang', 17],
  ['was set back', -5],
])('the vault is locked when the clock %s', async (_clock, minutes) => {
  keyveil.shiftClock(minutes * MINUTE);
  expect((await keyveil.sendRaw('vault.list')).problem?.key).toBe('account_locked');
});

test('the vault locks with the computer, unless the member turned that off', async () => {
  await keyveil.send('settings.set', { lockOnSystemLock: false });
  keyveil.emit('idle.onStateChanged', 'locked');
  await keyveil.send('vault.sync');
  expect(await statusOf(keyveil)).toBe('unlocked');
  await keyveil.send('settings.set', { lockOnSystemLock: true });
  keyveil.emit('idle.onStateChanged', 'locked');
  await until('the lock', async () => (await statusOf(keyveil)) === 'locked');
});

test("the organisation's time-out outranks the member's, and can sign out", async () => {
  const organization = await createOrganization(await accountWithItem(server, 'owner'), 'Example');
  const bound = await accountWithItem(server, 'bound');
  await organization.addMember(bound);
  await organization.setPolicy(9, { minutes: 5, action: 'logOut' });
  await keyveil.send('account.signOut');
  await signIn(keyveil, bound);
  await keyveil.send('vault.sync');
  await keyveil.send('settings.set', { lockAfterMinutes: null });
  expect(await keyveil.send('settings.get')).toMatchObject({ lockAfterMinutes: 5 });

  keyveil.shiftClock(7 * MINUTE);
  keyveil.ring('account.idle');
  await untilEmpty('records');
  const { notice } = await until('the notice', async () => {
    const state = await keyveil.send('account.state');
    return state.notice && state;
  });
  expect(notice).toMatchObject({ key: 'account_signedOutByPolicy' });
});

test('a stopped worker stays unlocked, a restarted browser does not, and neither needs the network', async () => {
  onTestFinished(goOffline(server));
  await keyveil.stopWorker();
  expect((await keyveil.send('vault.list')).total).toBe(1);
  await keyveil.restartBrowser();
  expect(await statusOf(keyveil)).toBe('locked');
  await keyveil.send('account.unlock', { password: member.password });
  expect((await keyveil.send('vault.list')).total).toBe(1);
});

test('a copied password leaves the clipboard at a lock', async () => {
  await keyveil.send('item.copy', { id: member.itemId, path: 'login.password' });
  expect(keyveil.browser.clipboard).toBe('harbour secret');
  await keyveil.send('account.lock');
  expect(keyveil.browser.clipboard).toBe('');
});
