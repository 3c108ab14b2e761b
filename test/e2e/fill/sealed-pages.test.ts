import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { signedInMember } from '../../harness/member.ts';
import { sharedBrowser } from '../../harness/shared-browser.ts';
import { until } from '../../harness/until.ts';
import { escapeHtml, html } from '../../sandbox/sites/index.ts';
import { scriptedLogin, SENDERS } from '../../sandbox/sites/scripted.ts';
import { noticeFor, openLogin, press, tryFill, valueOf } from './logins.ts';
import { isAttached, leaks, SEALED_PASSWORD, sealedLogin, untilDetached } from './sealed-logins.ts';

let member;
beforeAll(async () => void (member = await signedInMember(sharedBrowser({ managedBuild: true }))));
afterAll(() => member?.close());

const redirectTo = (location: string) => () => ({ status: 303, headers: { location } });
const send = (page, selector?: string) => Promise.all([page.waitForNavigation(), press(page, selector)]);
const passwordBox = (value: string) =>
  `<input id="password" name="smtp_password" type="password" value="${escapeHtml(value)}">`;

describe('the HTTP cache keeps no echo', () => {
  /** Repeats the password once, as a site does with what it kept for the next page. */
  function flashPage(host: string, headers = {}) {
    const values = [SEALED_PASSWORD];
    return member.sites.route(host, '/failed', () => ({
      headers: { 'cache-control': 'no-cache, private', ...headers },
      body: html(passwordBox(values.pop() ?? '')),
    }));
  }

  function cachedText(): string {
    const folder = join(member.keyveil.profile, 'Default/Cache');
    return readdirSync(folder, { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map(({ parentPath, name }) => readFileSync(join(parentPath, name), 'latin1'))
      .join();
  }

  // The browser caches nothing from a server whose certificate it does not trust.
  const overHttp = (host: string, path = '/failed') => member.sites.url(host, path, 'http');

  async function cachePage(host: string): Promise<void> {
    member.sites.route(host, '/kept', {
      headers: { 'cache-control': 'max-age=600' },
      body: `Kept by ${host}`,
    });
    await (await member.keyveil.visit(overHttp(host, '/kept'))).close();
    await until('a cached page', () => cachedText().includes(`Kept by ${host}`));
  }

  test('of a page, for a duplicated tab or on disk, and keeps what other sites stored', async () => {
    await cachePage('before.example');
    flashPage('cached.example');
    const { page, decoy } = await sealedLogin(member, {
      host: 'cached.example',
      scheme: 'http',
      reply: redirectTo('/failed'),
    });
    await send(page);
    expect(await valueOf(page)).toBe(decoy);
    const known = member.keyveil.browser.targets();
    await member.keyveil.control.evaluate(
      (id) => chrome.tabs.duplicate(id),
      await member.keyveil.tabId(page),
    );
    const target = await member.keyveil.browser.waitForTarget(
      (each) => each.url() === page.url() && each.type() === 'page' && !known.includes(each),
    );
    const copy = await target.page();
    await copy.waitForSelector('#password');
    expect(await valueOf(copy)).toBe('');
    await copy.close();
    await cachePage('after.example');
    expect([leaks(cachedText()), cachedText().includes('Kept by before.example')]).toEqual([false, true]);
  });

  test('of a page that answers the form itself', async () => {
    const reply = ({ password }) => ({
      headers: { 'cache-control': 'private' },
      body: html(passwordBox(password)),
    });
    const { page } = await sealedLogin(member, { scheme: 'http', reply });
    await send(page);
    await cachePage('later.example');
    expect(leaks(cachedText())).toBe(false);
  });

  test("of another origin's reply to a script", async () => {
    flashPage('api.script.example', { 'access-control-allow-origin': '*' });
    member.sites.route('script.example', '/on', redirectTo(overHttp('api.script.example')));
    const { page, decoy } = await sealedLogin(member, {
      host: 'script.example',
      scheme: 'http',
      page: scriptedLogin(SENDERS.json),
      reply: redirectTo('/on'),
    });
    await press(page);
    expect(await until('the reply', () => page.evaluate('self.reply'))).toContain(decoy);
    const again = await page.evaluate(
      async (url) => (await fetch(url, { cache: 'force-cache' })).text(),
      overHttp('api.script.example'),
    );
    expect(leaks(again)).toBe(false);
  });
});

test('a password that is an ordinary word leaves the page, its links and its forms alone', async () => {
  const landing = '<a href="/support">Support</a><input name="role" value="support">';
  member.sites.route('word.example', '/support', html(landing));
  const reply = () => ({
    status: 303,
    headers: { location: '/support', 'set-cookie': 'role=support; path=/' },
  });
  const { id, page } = await openLogin(member, { host: 'word.example', reply }, { password: 'support' });
  expect(await tryFill(member, id, page)).toBe('filled');
  await send(page);
  expect(await page.evaluate(() => [location.pathname, document.cookie])).toEqual([
    '/support',
    'role=support',
  ]);
  expect(await page.content()).toContain(landing);
  await untilDetached(member, page);
});

describe('a decoy that a reply put in a settings form is not saved', () => {
  const saves = ({ since }) =>
    member.sites.requests.slice(since).filter(({ url }) => url.pathname === '/save');
  const expectStopped = async (site) => {
    await expect.poll(() => noticeFor(member, site.page)).toMatchObject({ key: 'fill_sealedDecoyStopped' });
    expect(saves(site)).toEqual([]);
  };

  test('by the form, also after a lock, until the member has opened another page', async () => {
    const settings = html(`<form method="post" action="/save" enctype="multipart/form-data">
      <input id="title" name="title">${passwordBox(SEALED_PASSWORD)}<input type="file" name="logo"><button id="submit">Save</button></form>`);
    member.sites.route('settings.example', '/settings', settings);
    const site = await sealedLogin(member, { host: 'settings.example', reply: redirectTo('/settings') });
    const { page } = site;
    await send(page);
    await member.lock();
    await member.unlock();
    await page.type('#title', 'Edited');
    await press(page);
    await expectStopped(site);
    expect(await valueOf(page, '#title')).toBe('Edited');
    await page.goto(member.sites.route('settings.example', '/home', html('Home')));
    await untilDetached(member, page);
  });

  test('by a script, also after Back', async () => {
    const page = scriptedLogin(`${SENDERS.json}; document.body.innerHTML = '${passwordBox('')}';
      document.querySelector('input').value = JSON.parse(self.reply).password`);
    const site = await sealedLogin(member, { page, reply: ({ password }) => JSON.stringify({ password }) });
    await press(site.page);
    await site.page.waitForSelector('[name=smtp_password]');
    await site.page.goto(member.sites.route(site.host, '/home', html('Home')));
    await untilDetached(member, site.page);
    await site.page.goBack();
    await until('the debugger to return', () => isAttached(member, site.page));
    expect(await valueOf(site.page)).toBe(site.decoy);
    await site.page.evaluate(
      (body) => fetch('/save', { method: 'PUT', body }).catch(() => {}),
      JSON.stringify({ config: `key: ${site.decoy}` }),
    );
    await expectStopped(site);
  });
});
