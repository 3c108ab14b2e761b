import { gzipSync } from 'node:zlib';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { inBackground } from '../../harness/background.ts';
import { signedInMember } from '../../harness/member.ts';
import { sharedBrowser } from '../../harness/shared-browser.ts';
import { until } from '../../harness/until.ts';
import { escapeHtml, html } from '../../sandbox/sites/index.ts';
import { loginForm } from '../../sandbox/sites/login.ts';
import { scriptedLogin, SENDERS } from '../../sandbox/sites/scripted.ts';
import {
  addForeignSite,
  addItem,
  addSite,
  expectSignIn,
  fill,
  noticeFor,
  openLogin,
  press,
  tryFill,
  USERNAME,
  valueOf,
} from './logins.ts';
import { isAttached, leaks, SEALED, SEALED_PASSWORD, untilDetached, wasSent } from './sealed-logins.ts';

let member;
beforeAll(async () => void (member = await signedInMember(sharedBrowser({ managedBuild: true }))));
afterAll(() => member?.close());

async function sealedLogin(site = {}) {
  const { login, id, page } = await openLogin(member, { ...SEALED, ...site }, SEALED);
  expect(await tryFill(member, id, page)).toBe('filled');
  const host = new URL(login.url).hostname;
  return { login, id, page, host, decoy: await valueOf(page), since: member.sites.requests.length };
}

/** Sends a form's fields from the page, as a bookmarklet could. */
const post = (page, url: string, fields: Record<string, string>) =>
  page.evaluate(
    (url, fields) =>
      fetch(url, { method: 'POST', mode: 'no-cors', body: new URLSearchParams(fields) }).then(
        () => {},
        () => {},
      ),
    url,
    fields,
  );

async function expectHeldBack({ page, since }, key: string) {
  expect(wasSent(member, since)).toBe(false);
  await expect.poll(() => noticeFor(member, page)).toMatchObject({ key });
}

describe('the decoy is not swapped', () => {
  test.for([
    [
      'for another site',
      'fill_sealedForeign',
      ({ decoy }) => [member.sites.url('elsewhere.example'), { password: decoy }],
    ],
    [
      'in a URL',
      'fill_sealedInUrl',
      ({ login, decoy }) => [`${login.action}?password=${decoy}`, { password: decoy }],
    ],
    [
      'when it appears twice',
      'fill_sealedRepeated',
      ({ login, decoy }) => [login.action, { username: `a${decoy}`, password: decoy }],
    ],
    [
      'in the username field',
      'fill_sealedWrongField',
      ({ login, decoy }) => [login.action, { username: decoy, password: 'x' }],
    ],
  ] as const)('%s, and the honest login still works', async ([, key, request]) => {
    const site = await sealedLogin();
    const [url, fields] = request(site);
    await post(site.page, url, fields);
    await expectHeldBack(site, key);
    await press(site.page);
    await until('the honest login', () => site.login.attempts.at(-1)?.accepted);
  });

  test('over http', async () => {
    // The browser lets an https page send to http on this host alone.
    const site = await sealedLogin({ host: 'localhost' });
    await post(site.page, member.sites.url('localhost', '/login/session', 'http'), { password: site.decoy });
    await expectHeldBack(site, 'fill_sealedForeign');
  });

  test('when the password input is renamed to a field that the site shows', async () => {
    const site = await sealedLogin({
      page: (action) => loginForm(action).replace('name="password"', 'name="bio"'),
    });
    await press(site.page);
    expect((await site.login.nextAttempt()).fields.bio).toBe(site.decoy);
    await expectHeldBack(site, 'fill_sealedWrongField');

    const fields = [{ name: 'bio', type: 3, linkedId: 101 }];
    await site.page.goto(site.login.url);
    await fill(member, await addItem(member, { uris: [site.login.url], fields, ...SEALED }), site.page);
    await press(site.page);
    expect((await site.login.nextAttempt()).fields.bio).toBe(SEALED_PASSWORD);
  });

  test('when the password input no longer holds it', async () => {
    const site = await sealedLogin();
    await site.page.$eval('#password', (input) => (input.value = ''));
    await post(site.page, site.login.action, { password: site.decoy });
    await expectHeldBack(site, 'fill_sealedNotHeld');
  });

  test('when a search box with a name like a password holds it', async () => {
    const site = await sealedLogin({
      page: (action) => `${loginForm(action)}<input type="search" name="p">`,
    });
    await site.page.$eval('[name=p]', (input, decoy) => (input.value = decoy), site.decoy);
    await post(site.page, site.login.action, { p: site.decoy });
    await expectHeldBack(site, 'fill_sealedNotHeld');
  });

  test('a second time', async () => {
    const answer = Promise.withResolvers<string>();
    const site = await sealedLogin({ reply: () => answer.promise });
    const posts = [1, 2].map(() => post(site.page, site.login.action, { password: site.decoy }));
    await until('both requests', () => site.login.attempts.length === 2);
    answer.resolve('done');
    await Promise.all(posts);
    expect(site.login.attempts.map(({ password }) => password).sort()).toEqual(
      [SEALED_PASSWORD, site.decoy].sort(),
    );
  });

  test('after the debugger is detached', async () => {
    const site = await sealedLogin();
    await member.keyveil.control.evaluate(
      (tabId) => chrome.debugger.detach({ tabId }),
      await member.keyveil.tabId(site.page),
    );
    await press(site.page);
    expect(await site.login.nextAttempt()).toMatchObject({ password: site.decoy });
  });

  test('after the worker has died, and a new fill works', async () => {
    const site = await sealedLogin({ page: scriptedLogin(SENDERS.json) });
    await member.keyveil.stopWorker();
    await press(site.page);
    expect(await site.login.nextAttempt()).toMatchObject({ password: site.decoy });
    expect(await tryFill(member, site.id, site.page)).toBe('filled');
    await expectSignIn(site.login, site.page);
  });

  test('after a minute, when the debugger has left', async () => {
    await inBackground(member.keyveil, (scope) => {
      const later = (scope.plainTimeout = scope.setTimeout);
      scope.minutes = [];
      scope.setTimeout = (run, ms) => (
        ms > 50_000 && ms <= 60_000 && scope.minutes.push(run),
        later(run, ms)
      );
    });
    const site = await sealedLogin();
    expect(await isAttached(member, site.page)).toBe(true);
    await inBackground(member.keyveil, (scope) => {
      scope.setTimeout = scope.plainTimeout;
      for (const run of scope.minutes) run();
    });
    await untilDetached(member, site.page);
    await post(site.page, site.login.action, { password: site.decoy });
    await expectHeldBack(site, 'fill_sealedExpired');
    await expect.poll(() => valueOf(site.page)).toBe('');
  });
});

describe('a redirect that sends the body again', () => {
  test.for([307, 308])('by %i is followed within the site', async (status) => {
    const next = addSite(member, { host: `id.moved${status}.example`, ...SEALED });
    const site = await sealedLogin({
      host: `moved${status}.example`,
      reply: () => ({ status, headers: { location: next.action } }),
    });
    await press(site.page);
    expect(await next.nextAttempt()).toMatchObject({ accepted: true });
    await untilDetached(member, site.page);
  });

  test('is stopped before it leaves the site, also at its second hop', async () => {
    const elsewhere = addForeignSite(member);
    const hop = member.sites.route('hops.example', '/hop', {
      status: 308,
      headers: { location: elsewhere.action },
    });
    const site = await sealedLogin({
      host: 'hops.example',
      reply: () => ({ status: 307, headers: { location: hop } }),
    });
    await post(site.page, site.login.action, { password: site.decoy });
    expect(elsewhere.attempts).toEqual([]);
    await expect.poll(() => noticeFor(member, site.page)).toMatchObject({ key: 'fill_sealedForeign' });
  });

  test('or a Basic header, is followed within the origin, with its cookies', async () => {
    const next = addSite(member, { host: 'basic.example', path: '/next', ...SEALED });
    const reply = () => ({
      status: 307,
      headers: { location: next.action, 'set-cookie': 'visit=1; path=/; samesite=strict' },
    });
    const site = await sealedLogin({ host: 'basic.example', page: scriptedLogin(SENDERS.basic), reply });
    await press(site.page);
    expect(await next.nextAttempt()).toMatchObject({
      accepted: true,
      request: { headers: { cookie: 'visit=1' } },
    });
    expect(await until('the reply', () => site.page.evaluate('self.reply'))).toContain('Welcome');
  });

  test('is not one that drops the body, which may go anywhere', async () => {
    const home = member.sites.route('home.example', '/', html('Home'));
    const site = await sealedLogin({ reply: () => ({ status: 303, headers: { location: home } }) });
    await Promise.all([site.page.waitForNavigation(), press(site.page)]);
    expect([site.page.url(), wasSent(member, site.since, 'home.example')]).toEqual([home, false]);
  });
});

describe('a reply that echoes the password gets the decoy back', () => {
  test('in a compressed page', async () => {
    const reply = ({ password }) => ({
      status: 422,
      headers: { 'content-encoding': 'gzip' },
      body: gzipSync(html(`<input id="password" value="${escapeHtml(password)}"><p>Päss`)),
    });
    const site = await sealedLogin({ reply });
    await Promise.all([site.page.waitForNavigation(), press(site.page)]);
    expect([await valueOf(site.page), await site.page.$eval('p', (text) => text.textContent)]).toEqual([
      site.decoy,
      'Päss',
    ]);
  });

  test('in JSON, a header and a cookie', async () => {
    const reply = ({ password }) => ({
      headers: {
        'x-echo': Buffer.from(password).toString('base64'),
        'set-cookie': `last=${encodeURIComponent(password)}; path=/`,
      },
      body: JSON.stringify({ password }),
    });
    const { page, login, decoy } = await sealedLogin({ reply });
    const seen = await page.evaluate(
      async (action, password) => {
        const answer = await fetch(action, {
          method: 'POST',
          keepalive: true,
          body: new URLSearchParams({ password }),
        });
        return [await answer.json(), atob(answer.headers.get('x-echo')!), document.cookie];
      },
      login.action,
      decoy,
    );
    expect(seen).toEqual([{ password: decoy }, decoy, `last=${decoy}`]);
  });

  test('in a redirect, and in the page that it leads to', async () => {
    member.sites.route('flash.example', '/failed', () => html(`<p>${escapeHtml(SEALED_PASSWORD)}</p>`));
    const reply = ({ password }) => ({
      status: 302,
      headers: { location: `/failed?${new URLSearchParams({ password })}` },
    });
    const { page, decoy } = await sealedLogin({ host: 'flash.example', reply });
    await Promise.all([page.waitForNavigation(), press(page)]);
    expect([
      new URL(page.url()).searchParams.get('password'),
      await page.$eval('p', (text) => text.textContent),
    ]).toEqual([decoy, decoy]);
  });

  test('in the answer to a Basic header', async () => {
    const reply = ({ request }) => ({
      status: 401,
      body: request.headers.authorization.slice('Basic '.length),
    });
    const { page, decoy } = await sealedLogin({ page: scriptedLogin(SENDERS.basic), reply });
    await press(page);
    expect(await until('the reply', () => page.evaluate('atob(self.reply)'))).toBe(`${USERNAME}:${decoy}`);
  });

  test('or never arrives, when the seal ends while it is on its way', async () => {
    const answer = Promise.withResolvers<string>();
    const { page, login, decoy } = await sealedLogin({ reply: () => answer.promise });
    const reply = page
      .evaluate(
        (action, password) =>
          fetch(action, { method: 'POST', body: new URLSearchParams({ password }) }).then((answer) =>
            answer.text(),
          ),
        login.action,
        decoy,
      )
      .catch(() => 'cut off');
    await login.nextAttempt();
    await member.lock();
    answer.resolve(SEALED_PASSWORD);
    expect(leaks(await reply)).toBe(false);
    await member.unlock();
  });
});
