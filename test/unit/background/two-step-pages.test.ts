// Duo and the security key's page are stand-ins here: a tab has an address and no document.
import { afterAll, afterEach, beforeAll, beforeEach, expect, test } from 'vitest';
import { SENDERS, startBackground } from '../../harness/node-background.ts';
import { until } from '../../harness/until.ts';
import { startServer } from '../../sandbox/server/index.ts';
import { requireSecondStep } from '../../sandbox/second-step.ts';
import { accountWithItem, statusOf } from './accounts.ts';

const DUO = 'https://api-1234abcd.duosecurity.com/oauth/v1/authorize';
let server, keyveil, member, undo;

beforeAll(async () => {
  server = await startServer();
  member = await accountWithItem(server, 'member');
});
beforeEach(async () => {
  keyveil = await startBackground();
  server.requests.length = 0;
});
afterEach(() => Promise.all([keyveil.close(), undo?.()]));
afterAll(() => server?.close());

const signIn = () =>
  keyveil.sendRaw('account.signIn', { server: server.url, email: member.email, password: member.password });
const answersSent = () => server.requests.map(({ body }) => body).filter((body) => body?.twoFactorToken);
const untilStatus = (status) => until(status, async () => (await statusOf(keyveil)) === status);

async function openPage(method: string, remember = false) {
  await keyveil.send('account.openTwoStepPage', { method, remember });
  return [...keyveil.browser.tabs.values()].at(-1);
}

function arrive(tabId: number, url: string) {
  keyveil.emit('webNavigation.onCommitted', { tabId, frameId: 0, url });
  // Steps of the account run in turn, so this one ends after the arrival was dealt with.
  return keyveil.sendRaw('account.unlockAfterSso', { password: '' });
}

test.each([
  ['duo', '2'],
  ['organizationDuo', '6'],
])('%s signs in by the address that its own tab comes back to', async (method, provider) => {
  let state = 0;
  undo = requireSecondStep(server, provider, {
    challenge: () => ({ AuthUrl: `${DUO}?state=${++state}` }),
    accepts: (token) => token === `good|${state}`,
  });
  expect((await signIn()).value.methods).toEqual([method]);
  const back = (code) => `/duo-redirect-connector.html?client=browser&code=${code}&state=${state}`;

  const first = await openPage(method);
  expect(first.url).toBe(`${DUO}?state=2`);
  await arrive(first.id + 1, server.url + back('good'));
  await arrive(first.id, `https://elsewhere.example${back('good')}`);
  expect(answersSent()).toEqual([]);

  await arrive(first.id, server.url + back('bad'));
  expect(await keyveil.send('account.state')).toMatchObject({ problem: { key: 'account_stepRefused' } });

  const second = await openPage(method, true);
  await keyveil.stopWorker();
  await arrive(second.id, server.url + back('good'));
  await untilStatus('unlocked');
  expect(answersSent().at(-1)).toMatchObject({ twoFactorProvider: provider, twoFactorRemember: '1' });
  expect(keyveil.browser.tabs.size).toBe(0);
});

test.each([
  'http://api-1.duosecurity.com/',
  'https://api-1.duosecurity.com.evil.example/',
  'https://api-1.duosecurity.com@evil.example/',
  'https://evil.example/api-1.duosecurity.com',
])("an address that is not Duo's is never opened: %s", async (AuthUrl) => {
  undo = requireSecondStep(server, '2', { challenge: () => ({ AuthUrl }), accepts: () => true });
  expect((await signIn()).problem?.key).toBe('account_lacksDuo');
});

test("a security key's answer counts only from the server's page in the tab that was opened", async () => {
  const options = {
    challenge: 'abc',
    rpId: 'localhost',
    allowCredentials: [{ id: 'AQID', type: 'public-key' }],
  };
  undo = requireSecondStep(server, '7', { challenge: () => options, accepts: (token) => token === 'signed' });
  await signIn();
  const { id, url } = await openPage('securityKey');
  expect(JSON.parse(atob(new URL(url).searchParams.get('data')))).toEqual(options);

  const page = { ...SENDERS.page, tab: { id }, url };
  const post = (sender) =>
    keyveil.from(sender).send('account.securityKeyRead', { token: 'signed', remember: false });
  await post({ ...page, tab: { id: id + 1 } });
  await post({ ...page, frameId: 3 });
  await post({ ...page, url: url.replace('localhost', 'elsewhere.example') });
  expect(answersSent()).toEqual([]);
  await post(page);
  await untilStatus('unlocked');
});
