// @also firefox
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { isFirefox } from '../../harness/launch.ts';
import { signedInMember } from '../../harness/member.ts';
import { sharedBrowser } from '../../harness/shared-browser.ts';
import { until } from '../../harness/until.ts';
import { html } from '../../sandbox/sites/index.ts';
import { addLogin, fieldsOf, loginForm } from '../../sandbox/sites/login.ts';

const PASSWORD = 'Marker-5be1-triggers';
let member, keyveil, ids;

beforeAll(async () => {
  const at = (username, uri) => ({ username, password: PASSWORD, uris: [uri] });
  member = await signedInMember(sharedBrowser(), ({ url }) => ({
    items: {
      site: at('site', 'shop.example'),
      path: at('path', url('www.shop.example', '/login')),
      basic: at('ada', url('nas.basic.example')),
      stale: at('stale', url('stale.example')),
      opened: at('ada', url('opened.example')),
      host: { ...at('host', 'www.shop.example'), in: 'Open' },
      slow: { ...at('slow', { uri: '^(.*)*(.*)*x$', match: 4 }), in: 'Open' },
    },
  }));
  ({ keyveil, ids } = member);
  const { account } = member;
  await account.trashItem(await account.createItem({ name: 'trashed', ...at('trashed', 'shop.example') }));
  await account.archiveItem(
    await account.createItem({ name: 'archived', ...at('archived', 'shop.example') }),
  );
  await member.sync();
});
afterAll(() => member?.close());

/** A driver's key presses and clicks stop at the page, so these enter where the browser hands them over. */
async function inWorker(action, ...input) {
  const target = await keyveil.browser.waitForTarget((each) => each.type() === 'service_worker');
  await (await target.worker()).evaluate(action, ...input);
}

function pressShortcut() {
  if (!isFirefox) return inWorker(() => chrome.commands.onCommand.dispatch('fill'));
  return keyveil.privileged(`Services.wm.getMostRecentWindow('navigator:browser').document
    .querySelector('keyset[id^=ext-keyset-id-keyveil] key[key=L]').doCommand()`);
}

const usernameIn = (page) => page.$eval('#username', ({ value }) => value);
const badge = (tabId) => keyveil.control.evaluate((id) => chrome.action.getBadgeText({ tabId: id }), tabId);
const noticeIn = async (tabId) => (await keyveil.send('fill.matches', { tabId })).notice?.key;
const shop = () => addLogin(member.sites, { host: 'www.shop.example', password: PASSWORD });

test('the shortcut fills the closest match, and the next each time it is pressed again', async () => {
  const login = shop();
  const page = await keyveil.visit(login.url);
  for (const username of ['path', 'host', 'site', 'path']) {
    await pressShortcut();
    await expect.poll(() => usernameIn(page)).toBe(username);
  }
  await page.click('#submit');
  expect(await login.nextAttempt()).toMatchObject({ accepted: true, username: 'path' });
  await page.close();
});

test.skipIf(isFirefox)('the context menu fills', async () => {
  const page = await keyveil.visit(shop().url);
  // Rejects unless the entry exists.
  await inWorker(() => chrome.contextMenus.update('fill', {}));
  await inWorker(
    (id) => chrome.contextMenus.onClicked.dispatch({ menuItemId: 'fill' }, { id }),
    await keyveil.tabId(page),
  );
  await expect.poll(() => usernameIn(page)).toBe('path');
  await page.close();
});

describe('HTTP Basic', () => {
  function protect(host, username = 'ada') {
    const sent = [];
    const url = member.sites.route(host, '/', async (request) => {
      const given = request.headers.authorization && (await fieldsOf(request));
      sent.push(given?.username ?? null);
      if (given?.username === username && given.password === PASSWORD)
        return html('<h1>Welcome</h1>', 'Welcome');
      return { status: 401, headers: { 'www-authenticate': 'Basic realm="files"' }, body: 'Who are you?' };
    });
    return { url, sent };
  }

  /** The browser's own dialog holds up the load, so the tab is opened without waiting for it. */
  async function challenged({ url, sent }) {
    const { id } = await keyveil.control.evaluate((address) => chrome.tabs.create({ url: address }), url);
    await until('the challenge', async () => sent.length > 0 && (await badge(id)) === '1');
    return id;
  }

  const titleOf = (tabId) => keyveil.control.evaluate(async (id) => (await chrome.tabs.get(id)).title, tabId);
  const close = (tabId) => keyveil.control.evaluate((id) => chrome.tabs.remove(id), tabId);

  test('is answered only after the member picks the item', async () => {
    const server = protect('nas.basic.example');
    const tabId = await challenged(server);
    expect(server.sent.filter(Boolean)).toEqual([]);
    await keyveil.send('fill.item', { id: ids.basic, tabId });
    await expect.poll(() => titleOf(tabId)).toBe('Welcome');
    await close(tabId);
  });

  test('is refused for a sibling host, which a form would be filled on', async () => {
    const server = protect('other.basic.example');
    const tabId = await challenged(server);
    const { problem } = await keyveil.sendRaw('fill.item', { id: ids.basic, tabId });
    expect(problem?.key).toBe('ways_basicOtherOrigin');
    expect(server.sent.filter(Boolean)).toEqual([]);
    await close(tabId);
  });

  test('sends a wrong password once, and says so', async () => {
    const server = protect('stale.example');
    const tabId = await challenged(server);
    await keyveil.send('fill.item', { id: ids.stale, tabId });
    await expect.poll(() => noticeIn(tabId)).toBe('ways_basicRejected');
    expect(server.sent.filter(Boolean)).toEqual(['stale']);
    await close(tabId);
  });

  test('is answered by "open and fill"', async () => {
    const server = protect('opened.example');
    await keyveil.send('fill.open', { id: ids.opened });
    await expect.poll(() => server.sent).toContain('ada');
  });
});

test('a refusal from the shortcut reaches the member', async () => {
  const byGet = html(loginForm('/session').replace('post', 'get'));
  for (const [host, reason] of [
    ['shop.example', 'fill_getForm'],
    ['unknown.example', 'ways_noMatch'],
  ]) {
    const page = await keyveil.visit(member.sites.route(host, '/get', byGet));
    const tabId = await keyveil.tabId(page);
    await pressShortcut();
    await expect.poll(() => noticeIn(tabId)).toBe(reason);
    await page.waitForSelector('[role=alert]');
    expect(await usernameIn(page)).toBe('');
    await page.close();
  }
});

test('the badge counts the active matches, and is empty while locked', async () => {
  const page = await keyveil.visit(shop().url);
  const tabId = await keyveil.tabId(page);
  await expect.poll(() => badge(tabId)).toBe('3');
  await keyveil.send('account.lock');
  await expect.poll(() => badge(tabId)).toBe('');
  await member.unlock();
  await expect.poll(() => badge(tabId)).toBe('3');
  await page.goto(member.sites.route('unknown.example', '/', html('')));
  await expect.poll(() => badge(tabId)).toBe('');
});
