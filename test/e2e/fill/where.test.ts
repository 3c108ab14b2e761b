// @also firefox
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { inBackground } from '../../harness/background.ts';
import { signedInMember } from '../../harness/member.ts';
import { sharedBrowser } from '../../harness/shared-browser.ts';
import { loadInUsedTab, until } from '../../harness/until.ts';
import { addPage, blankFrameOf, frameOf, srcdocOf } from '../../sandbox/sites/frames.ts';
import { html } from '../../sandbox/sites/index.ts';
import { loginForm } from '../../sandbox/sites/login.ts';
import { scriptedLogin, SENDERS } from '../../sandbox/sites/scripted.ts';
import {
  addForeignSite,
  addItem,
  addSite,
  expectSignIn,
  fill,
  frameWith,
  openLogin,
  press,
  tryFill,
  valueOf,
} from './logins.ts';

let member;
beforeAll(async () => void (member = await signedInMember(sharedBrowser())));
afterAll(() => member?.close());

async function expectFill(id, page, login) {
  const frame = await frameWith(page);
  expect(await tryFill(member, id, page)).toBe('filled');
  await expectSignIn(login, frame);
}

async function expectRefusal(id, page, key) {
  const frame = await frameWith(page);
  expect(await tryFill(member, id, page)).toBe(key);
  expect([await valueOf(frame, '#username'), await valueOf(frame)]).toEqual(['', '']);
}

const withItemFor = async (url: string, restricted = true) => addItem(member, { uris: [url], restricted });
const hostOf = (url: string) => new URL(url).hostname;

test('unmatchedPage: a page that does not match is refused, with no override, and the refusal is listed', async () => {
  const [login, other] = [addSite(member), addForeignSite(member)];
  const id = await withItemFor(login.url);
  const page = await member.keyveil.load(other.url);
  await expectRefusal(id, page, 'fill_noMatch');
  expect(await tryFill(member, id, page, 'yes')).toBe('fill_noMatch');
  const [latest] = await member.keyveil.send('activity.list');
  expect(latest).toMatchObject({
    itemId: id,
    refusal: { key: 'fill_noMatch', params: { host: new URL(other.url).host } },
  });
  await page.goto(login.url);
  await expectFill(id, page, login);
});

describe('foreignFrame: a login in a frame', () => {
  test('a frame of another site is refused until the item has its address', async () => {
    const login = addSite(member);
    const url = addPage(member.sites, 'portal.example', frameOf(login.url));
    const page = await member.keyveil.load(url);
    const id = await withItemFor(url);
    await expectRefusal(id, page, 'fill_foreignFrame');
    const token = `\n${JSON.stringify({ key: 'fill_askForeignFrame', params: { host: new URL(login.url).host } })}`;
    expect(await tryFill(member, id, page, token)).toBe('fill_foreignFrame');
    await expectFill(await addItem(member, { uris: [url, login.url] }), page, login);
  });

  test('a real login framed by another site is refused, also between two pages of its own', async () => {
    const login = addSite(member);
    const id = await withItemFor(login.url);
    const framer = addPage(member.sites, 'framer.example', frameOf(login.url));
    await expectRefusal(id, await member.keyveil.load(framer), 'fill_foreignParent');
    const sandwich = addPage(member.sites, hostOf(login.url), frameOf(framer));
    await expectRefusal(id, await member.keyveil.load(sandwich), 'fill_foreignParent');
    await expectFill(id, await member.keyveil.load(login.url), login);
  });

  test('a sandboxed frame or page is refused', async () => {
    const login = addSite(member);
    const [id, host] = [await withItemFor(login.url), hostOf(login.url)];
    const flags = 'allow-scripts allow-forms';
    const body = html(loginForm(login.action));
    const page = await member.keyveil.load(
      member.sites.route(host, '/csp', { headers: { 'content-security-policy': `sandbox ${flags}` }, body }),
    );
    await expectRefusal(id, page, 'fill_sandboxed');
    await page.goto(addPage(member.sites, host, frameOf(login.url, `sandbox="${flags}"`)));
    await expectRefusal(id, page, 'fill_sandboxed');
    await page.goto(addPage(member.sites, host, frameOf(login.url, `sandbox="${flags} allow-same-origin"`)));
    await expectFill(id, page, login);
  });

  test('same-site, nested, srcdoc and blank frames are filled', async () => {
    const login = addSite(member, { host: 'id.nested.example' });
    const id = await addItem(member, { uris: [{ uri: login.url, match: 1 }] });
    const inner = addPage(member.sites, 'app.nested.example', frameOf(login.url));
    const page = await member.keyveil.load(addPage(member.sites, 'www.nested.example', frameOf(inner)));
    await expectFill(id, page, login);
    for (const frame of [srcdocOf, blankFrameOf]) {
      await loadInUsedTab(page, addPage(member.sites, 'id.nested.example', frame(loginForm(login.action))));
      await expectFill(id, page, login);
    }
  });

  test("a foreign frame beside the page's own login gets nothing, and does not block it", async () => {
    const advert = addForeignSite(member);
    const { login, id, page } = await openLogin(member, {
      page: (action) => frameOf(advert.url) + loginForm(action),
    });
    expect(await tryFill(member, id, page)).toBe('filled');
    expect(await valueOf(page.frames()[1])).toBe('');
    await expectSignIn(login, page);
  });

  test('a hidden frame of another origin is passed over', async () => {
    const trap = addSite(member, { host: 'trap.hidden.example' });
    const login = addSite(member, { host: 'id.hidden.example' });
    const frames = frameOf(trap.url, 'style="opacity:0"') + frameOf(login.url);
    const page = await member.keyveil.load(addPage(member.sites, 'hidden.example', frames));
    expect(await tryFill(member, await withItemFor(login.url), page)).toBe('filled');
    const frameAt = (url: string) => page.frames().find((frame) => frame.url() === url)!;
    expect(await valueOf(frameAt(trap.url))).toBe('');
    await expectSignIn(login, frameAt(login.url));
  });
});

test('navigationDuringFill: a fill is bound to the document that was checked', async () => {
  const { login, id, page } = await openLogin(member);
  const other = addForeignSite(member);
  // Holds the message that carries the password, as a slow machine would.
  await inBackground(member.keyveil, (scope) => {
    const { tabs } = scope.browser ?? scope.chrome;
    const send = tabs.sendMessage;
    tabs.sendMessage = async (...args) => {
      if (args[1].call !== 'put') return send(...args);
      tabs.sendMessage = send;
      await new Promise((resolve) => (scope.letGo = resolve));
      return send(...args);
    };
  });
  const outcome = tryFill(member, id, page);
  await until('the held message', () => inBackground(member.keyveil, (scope) => Boolean(scope.letGo)));
  await page.goto(other.url);
  await inBackground(member.keyveil, (scope) => scope.letGo());
  expect(await outcome).toBe('fill_pageChanged');
  expect(await valueOf(page)).toBe('');
  await page.goto(login.url);
  await expectFill(id, page, login);
});

test('navigationDuringFill: a page that loads while the gate waits for a sync is not filled', async () => {
  // The next worker has the true clock and timers, which takes a sync to trust.
  onTestFinished(() => member.keyveil.stopWorker().then(member.sync));
  const { login, id, page } = await openLogin(member);
  const navigated = Promise.withResolvers<undefined>();
  const undo = member.sandbox.intercept(({ path }) =>
    /\/(sync|revision-date)$/.test(path) ? navigated.promise : undefined,
  );
  await inBackground(member.keyveil, (scope) => {
    const [now, later] = [scope.Date.now, scope.setTimeout.bind(scope)];
    scope.Date.now = () => now() + 120_000;
    // The gate's 2 s of patience must outlast the navigation on a slow machine.
    scope.setTimeout = (run, ms) => {
      scope.gateWaits ||= ms === 2000;
      return later(run, ms === 2000 ? 60_000 : ms);
    };
  });
  const outcome = tryFill(member, id, page);
  await until('the gate to wait', () => inBackground(member.keyveil, (scope) => scope.gateWaits));
  await page.goto(`${login.url}?other`);
  navigated.resolve(undefined);
  expect(await outcome).toBe('fill_pageChanged');
  undo();
  expect(await valueOf(page)).toBe('');
  await expectFill(id, page, login);
});

describe('unsafeTransport: http and GET', () => {
  test('an https item is refused on http; an http item and a private host are filled', async () => {
    const login = addSite(member, { scheme: 'http' });
    const page = await member.keyveil.load(login.url);
    await expectRefusal(await withItemFor(`https://${hostOf(login.url)}`), page, 'fill_httpPage');
    await expectFill(await withItemFor(login.url), page, login);
    const nas = addSite(member, { host: 'nas', scheme: 'http' });
    await expectFill(await withItemFor('https://nas'), await member.keyveil.load(nas.url), nas);
  });

  test('a form that posts to http or sends by GET is refused, also through a button', async () => {
    const login = addSite(member);
    const [id, host] = [await withItemFor(login.url), hostOf(login.url)];
    const plain = member.sites.url(host, '/session', 'http');
    const page = await member.keyveil.load(login.url);
    for (const [form, key] of [
      [loginForm(plain, '<input type="hidden" name="action" value="login">'), 'fill_httpForm'],
      [loginForm(login.action, `<button formaction="${plain}">Log in</button>`), 'fill_httpForm'],
      [loginForm(login.action).replace('post', 'GET'), 'fill_getForm'],
      [loginForm(login.action, '<button formmethod="get">Log in</button>'), 'fill_getForm'],
    ]) {
      await page.goto(addPage(member.sites, host, form));
      await expectRefusal(id, page, key);
    }
    await page.goto(login.url);
    await expectFill(id, page, login);
  });

  test('a form that turns to GET as the password input takes the focus gets no password', async () => {
    const turn = `<script>password.onfocus = () => (document.forms[0].method = 'get')</script>`;
    const { id, page } = await openLogin(member, { page: (action) => loginForm(action) + turn });
    expect(await tryFill(member, id, page)).toBe('fill_getForm');
    expect(await valueOf(page)).toBe('');
  });

  test('a form with no method that a script sends is filled', async () => {
    const { login, id, page } = await openLogin(member, { page: scriptedLogin(SENDERS.json) });
    await expectFill(id, page, login);
  });

  test.for([
    ['its button', ''],
    [
      'form.submit()',
      '<script>submit.onclick = (event) => (event.preventDefault(), HTMLFormElement.prototype.submit.call(submit.form))</script>',
    ],
    ['its button into a new tab', '<base target="_blank">'],
  ])('a form with no method, sent by %s, is stopped before the password is in a URL', async ([, extra]) => {
    const { login, id, page } = await openLogin(member, {
      page: (action) => loginForm(action).replace('method="post"', '') + extra,
    });
    expect(await tryFill(member, id, page)).toBe('filled');
    await page.click('#submit');
    await until('the outcome', async () => login.attempts.length || (await page.$('[role=alert]')));
    expect(login.attempts).toEqual([]);
    expect(await page.$eval('[role=alert]', (notice) => notice.textContent)).toContain('address bar');
    expect(await valueOf(page)).toBe('');
  });
});

test.for([
  ['a frame of another site', 'fill_askForeignFrame'],
  ['a login framed by another site', 'fill_askForeignParent'],
  ['an http page', 'fill_askHttpPage'],
])('an unrestricted item asks first in %s', async ([, key]) => {
  const login = addSite(member, { scheme: key === 'fill_askHttpPage' ? 'http' : 'https' });
  const url =
    key === 'fill_askHttpPage' ? login.url : addPage(member.sites, 'asking.example', frameOf(login.url));
  const id = await withItemFor(key === 'fill_askForeignFrame' ? url : hostOf(login.url), false);
  const page = await member.keyveil.load(url);
  const frame = await frameWith(page);
  const { value } = await fill(member, id, page, 'an answer to something else');
  expect(value).toMatchObject({ status: 'confirm', question: { key } });
  expect(await valueOf(frame)).toBe('');
  expect(await tryFill(member, id, page, value.token)).toBe('filled');
  await press(frame);
  expect(await login.nextAttempt()).toMatchObject({ accepted: true });
});
