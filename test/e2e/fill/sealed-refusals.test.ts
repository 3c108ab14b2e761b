import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { inBackground } from '../../harness/background.ts';
import { signedInMember } from '../../harness/member.ts';
import { sharedBrowser } from '../../harness/shared-browser.ts';
import { until } from '../../harness/until.ts';
import { html } from '../../sandbox/sites/index.ts';
import { loginForm } from '../../sandbox/sites/login.ts';
import { scriptedLogin, SENDERS } from '../../sandbox/sites/scripted.ts';
import {
  addForeignSite,
  addItem,
  addSite,
  expectSignIn,
  fill,
  noticeFor,
  press,
  tryFill,
  valueOf,
} from './logins.ts';
import {
  isAttached,
  post,
  SEALED,
  SEALED_PASSWORD,
  sealedLogin,
  untilDetached,
  wasSent,
} from './sealed-logins.ts';

let member;
beforeAll(async () => void (member = await signedInMember(sharedBrowser({ managedBuild: true }))));
afterAll(() => member?.close());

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
    const site = await sealedLogin(member);
    const [url, fields] = request(site);
    await post(site.page, url, fields);
    await expectHeldBack(site, key);
    await press(site.page);
    await until('the honest login', () => site.login.attempts.at(-1)?.accepted);
  });

  test('over http', async () => {
    // The browser lets an https page send to http on this host alone.
    const site = await sealedLogin(member, { host: 'localhost' });
    await post(site.page, member.sites.url('localhost', '/login/session', 'http'), { password: site.decoy });
    await expectHeldBack(site, 'fill_sealedForeign');
  });

  test('when the password input is renamed to a field that the site shows', async () => {
    const site = await sealedLogin(member, {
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
    const site = await sealedLogin(member);
    await site.page.$eval('#password', (input) => (input.value = ''));
    await post(site.page, site.login.action, { password: site.decoy });
    await expectHeldBack(site, 'fill_sealedNotHeld');
  });

  test('when a search box with a name like a password holds it', async () => {
    const site = await sealedLogin(member, {
      page: (action) => `${loginForm(action)}<input type="search" name="p">`,
    });
    await site.page.$eval('[name=p]', (input, decoy) => (input.value = decoy), site.decoy);
    await post(site.page, site.login.action, { p: site.decoy });
    await expectHeldBack(site, 'fill_sealedNotHeld');
  });

  test('a second time', async () => {
    const answer = Promise.withResolvers<string>();
    const site = await sealedLogin(member, { reply: () => answer.promise });
    const posts = [1, 2].map(() => post(site.page, site.login.action, { password: site.decoy }));
    await until('both requests', () => site.login.attempts.length === 2);
    answer.resolve('done');
    await Promise.all(posts);
    expect(site.login.attempts.map(({ password }) => password).sort()).toEqual(
      [SEALED_PASSWORD, site.decoy].sort(),
    );
  });

  test('after the debugger is detached', async () => {
    const site = await sealedLogin(member);
    await member.keyveil.control.evaluate(
      (tabId) => chrome.debugger.detach({ tabId }),
      await member.keyveil.tabId(site.page),
    );
    await press(site.page);
    expect(await site.login.nextAttempt()).toMatchObject({ password: site.decoy });
  });

  test('after the worker has died, and a new fill works', async () => {
    const site = await sealedLogin(member, { page: scriptedLogin(SENDERS.json) });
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
    const site = await sealedLogin(member);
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
    const site = await sealedLogin(member, {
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
    const site = await sealedLogin(member, {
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
    const site = await sealedLogin(member, {
      host: 'basic.example',
      page: scriptedLogin(SENDERS.basic),
      reply,
    });
    await press(site.page);
    expect(await next.nextAttempt()).toMatchObject({
      accepted: true,
      request: { headers: { cookie: 'visit=1' } },
    });
    expect(await until('the reply', () => site.page.evaluate('self.reply'))).toContain('Welcome');
  });

  test('is not one that drops the body, which may go anywhere', async () => {
    const home = member.sites.route('home.example', '/', html('Home'));
    const site = await sealedLogin(member, { reply: () => ({ status: 303, headers: { location: home } }) });
    await Promise.all([site.page.waitForNavigation(), press(site.page)]);
    expect([site.page.url(), wasSent(member, site.since, 'home.example')]).toEqual([home, false]);
  });
});
