import { afterAll, beforeAll, beforeEach, expect, onTestFinished, test } from 'vitest';
import { startServers } from '../../harness/servers.ts';
import { sharedBrowser } from '../../harness/shared-browser.ts';
import { startServer } from '../../sandbox/server/index.ts';
import { accountWithItem } from '../../unit/background/accounts.ts';
import { expectAccessible, expectAlert, holdings, showsVault, submitPassword } from './steps.ts';

let servers, keyveil, popup, member;

beforeAll(async () => {
  [servers, keyveil] = await Promise.all([startServers(), sharedBrowser()]);
  [member, popup] = await Promise.all([accountWithItem(servers, 'member'), keyveil.popup()]);
});
beforeEach(async () => {
  await keyveil.send('account.signOut');
  await popup.reload();
  servers.sandbox.requests.length = 0;
});
afterAll(() => Promise.all([keyveil?.close(), servers?.close()]));

const hashesSent = () => servers.sandbox.requests.filter(({ path }) => path.endsWith('/connect/token'));

async function expectRefusal(message: string | RegExp) {
  await expectAlert(popup, message);
  expect((await holdings(keyveil)).records).toEqual([]);
}

test('the sign-in screen is accessible in each of its forms', async () => {
  for (const next of ['Use an API key', 'Use single sign-on', 'Use e-mail and password']) {
    await popup.click(next);
    await popup.waitUntilGone('button', next);
    await expectAccessible(keyveil, popup, `account-${next.split(' ').at(-1)}`);
  }
});

test('a bad address is named before anything is sent', async () => {
  await submitPassword(popup, 'http://vault.example', member);
  await expectRefusal('Plain http is not secure');
  expect(hashesSent()).toEqual([]);
});

test('a wrong password is named, and what was typed stays', async () => {
  await submitPassword(popup, servers.url, { ...member, password: `${member.password} ` });
  await expectRefusal('master password is incorrect');
  await expectAccessible(keyveil, popup, 'account-refused');
  const reopened = await keyveil.popup();
  const email = await reopened.find('textbox', 'Email');
  await expect.poll(() => email.evaluate((input) => input.value)).toBe(member.email);
  await reopened.close();
});

test('low key derivation needs consent', async () => {
  const old = await accountWithItem(servers, 'old', { kdf: { type: 0, iterations: 5000 } });
  servers.sandbox.requests.length = 0;
  await submitPassword(popup, servers.url, old);
  await expectRefusal('settings are weak (PBKDF2 × 5000)');
  await expectAccessible(keyveil, popup, 'account-consent');
  expect(hashesSent()).toEqual([]);
  await popup.click('Go on anyway');
  await showsVault(popup);
});

// A browser hides a redirect from `fetch` in a way of its own.
test('a redirect does not carry the login hash elsewhere', async () => {
  const elsewhere = await startServer();
  const redirect = (path) => ({ status: 307, headers: { Location: elsewhere.url + path } });
  onTestFinished(
    servers.sandbox.intercept(({ path }) => (path.endsWith('/connect/token') ? redirect(path) : undefined)),
  );
  const outcome = await keyveil.sendRaw('account.signIn', {
    server: servers.url,
    email: member.email,
    password: member.password,
  });
  await elsewhere.close();
  expect([elsewhere.requests, outcome.problem.key]).toEqual([[], 'server_redirects']);
});
