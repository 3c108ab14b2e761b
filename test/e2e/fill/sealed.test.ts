import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { launch } from '../../harness/launch.ts';
import { signedInMember } from '../../harness/member.ts';
import { until } from '../../harness/until.ts';
import { addPage, frameOf } from '../../sandbox/sites/frames.ts';
import { loginForm } from '../../sandbox/sites/login.ts';
import { scriptedLogin, SENDERS } from '../../sandbox/sites/scripted.ts';
import { addSteppedLogin } from '../../sandbox/sites/steps.ts';
import {
  addItem,
  addSite,
  expectSignIn,
  fill,
  frameWith,
  noticeFor,
  openLogin,
  press,
  tryFill,
  untilFilled,
  valueOf,
} from './logins.ts';
import { observe, SPY_EXTENSION } from './observers.ts';
import { isAttached, leaks, SEALED, SEALED_PASSWORD, untilDetached } from './sealed-logins.ts';

let member;
let spyId: string;
beforeAll(async () => {
  // Gives each origin a process, as Chrome does on a machine with memory to spare.
  const args = ['--isolate-origins=https://[*.]isolated.example'];
  const policy = { managed: { guardedFillHosts: ['legacy.example'] } };
  member = await signedInMember(launch({ managedBuild: true, kiosk: true, args, policy }));
  spyId = await member.keyveil.addExtension(SPY_EXTENSION);
});
afterAll(() => member?.close());

async function seenBySpyWorker(): Promise<string> {
  const target = await member.keyveil.browser.waitForTarget((each) =>
    each.url().includes(`${spyId}/worker.js`),
  );
  return String(await (await target.worker())!.evaluate('seen.splice(0).join()'));
}

/** Fills at `url`, lets `signIn` finish the login, and checks that every observer saw the decoy and no more. */
async function expectSealed(url: string, signIn: (page) => Promise<string>, itemUrl = url, stays = false) {
  const id = await addItem(member, { uris: [itemUrl], ...SEALED });
  const page = await member.keyveil.visit('about:blank');
  onTestFinished(() => page.close());
  const observers = await observe(page);
  await page.goto(url);
  expect((await fill(member, id, page)).value).toEqual({ status: 'filled', method: 'sealed' });
  const decoy = await signIn(page);
  await (stays ? until('the reply', () => page.evaluate('self.reply')) : untilDetached(member, page));
  const seen = { ...(await observers.collect()), requests: await seenBySpyWorker() };
  expect(Object.entries(seen).flatMap(([observer, text]) => (leaks(text) ? observer : []))).toEqual([]);
  expect([seen.page, seen.extension].map((text) => text.includes(decoy))).toEqual([true, true]);
  expect(Math.min(seen.network.length, seen.heap.length, seen.requests.length)).toBeGreaterThan(100);
}

const through = (login) => async (page) => {
  const frame = await frameWith(page);
  const decoy = await valueOf(frame);
  await expectSignIn(login, frame);
  return decoy;
};

test.for([
  ['form post', loginForm],
  [
    'multipart form post',
    (action: string) => loginForm(action).replace('<form', '<form enctype="multipart/form-data"'),
  ],
  ...Object.entries(SENDERS).map(([name, send]) => [name, scriptedLogin(send)] as const),
  ['fetch, from a form that is gone by then', scriptedLogin(`form.remove(); ${SENDERS.json}`)],
] as const)('a sealed login by %s is accepted, and no observer sees the password', async ([name, page]) => {
  const login = addSite(member, { page, ...SEALED });
  // After a Basic header the debugger stays, for the page's next request.
  await expectSealed(login.url, through(login), login.url, name === 'basic');
});

test('a sealed two-step login is accepted', async () => {
  const { url, received } = addSteppedLogin(member.sites, 'steps.example', ['username', 'password']);
  await expectSealed(url, async (page) => {
    expect(await isAttached(member, page)).toBe(false);
    await press(page);
    const decoy = await untilFilled(page);
    await press(page);
    await frameWith(page, '#welcome');
    return decoy;
  });
  expect(received.password).toBe(SEALED_PASSWORD);
});

test.for([
  ['same-site frame', 'framed.example', loginForm],
  ['frame in another process, by form', 'isolated.example', loginForm],
  ['frame in another process, by fetch', 'isolated.example', scriptedLogin(SENDERS.json)],
] as const)('a sealed login in a %s is accepted', async ([, site, page]) => {
  const login = addSite(member, { host: `id.${site}`, page, ...SEALED });
  await expectSealed(addPage(member.sites, `www.${site}`, frameOf(login.url)), through(login), login.url);
});

test("a site's service worker does not stand in the way", async () => {
  const { login, id, page } = await openLogin(
    member,
    { host: 'localhost', scheme: 'http', page: scriptedLogin(SENDERS.json), ...SEALED },
    SEALED,
  );
  const body =
    'onactivate = () => clients.claim(); onfetch = (event) => event.respondWith(fetch(event.request))';
  member.sites.route('localhost', '/worker.js', { headers: { 'content-type': 'text/javascript' }, body });
  await page.evaluate(() => void navigator.serviceWorker.register('/worker.js'));
  await until('the service worker', () => page.evaluate(() => Boolean(navigator.serviceWorker.controller)));
  expect(await tryFill(member, id, page)).toBe('filled');
  await expectSignIn(login, page);
});

test("the decoy passes the input's own rules, and is new each time", async () => {
  const page = (action: string) =>
    loginForm(action).replace('type="password"', 'type="password" pattern="[0-9]{6}" maxlength="6"');
  const site = await openLogin(member, { page, password: '402913' }, { password: '402913' });
  const decoys = new Set();
  for (let fills = 0; fills < 3; fills++) {
    expect(await tryFill(member, site.id, site.page)).toBe('filled');
    decoys.add(await valueOf(site.page));
  }
  expect([...decoys].join()).toMatch(/^\d{6},\d{6},\d{6}$/);
  await expectSignIn(site.login, site.page);
});

test('a hidden custom field is sealed with the password', async () => {
  const page = (action: string) => loginForm(action, '<input name="vault" type="password">');
  const site = await openLogin(
    member,
    { page },
    { fields: [{ name: 'vault', value: 'second-secret', type: 1 }] },
  );
  expect(await tryFill(member, site.id, site.page)).toBe('filled');
  expect(await valueOf(site.page, '[name=vault]')).not.toBe('second-secret');
  await expectSignIn(site.login, site.page);
  expect(site.login.attempts[0].fields.vault).toBe('second-secret');
});

test('only a host that policy lists gets guarded fill, and an unrestricted item is not sealed', async () => {
  for (const [host, restricted, method] of [
    ['legacy.example', true, 'guarded'],
    ['www.legacy.example', true, 'sealed'],
    ['open.example', false, 'plain'],
  ] as const) {
    const { login, id, page } = await openLogin(member, { host }, { restricted });
    expect((await fill(member, id, page)).value).toMatchObject({ method });
    await expectSignIn(login, page);
  }
});

test('a site that hashes the password is noticed, and its host is named', async () => {
  const hashing =
    scriptedLogin(`const digest = new Uint8Array(await crypto.subtle.digest('SHA-256', new TextEncoder().encode(password)));
    await fetch(action, { method: 'POST', body: new URLSearchParams({ username, password: digest.toHex() }) })`);
  const { login, id, page } = await openLogin(member, { page: hashing });
  expect(await tryFill(member, id, page)).toBe('filled');
  await press(page);
  const { host } = new URL(login.url);
  expect(await until('the notice', () => noticeFor(member, page))).toMatchObject({
    key: 'fill_sealedTransformed',
    params: { host },
  });
  await expect.poll(() => page.$eval('[role=alert]', (notice) => notice.textContent)).toContain(host);
  await untilDetached(member, page);

  await member.keyveil.send('fill.trySealed', { id });
  await expect
    .poll(() => member.keyveil.send('fill.sealedTrial', { id }))
    .toMatchObject({ state: 'unsuitable' });
});

test('a reply with no body ends the seal quietly', async () => {
  const { login, id, page } = await openLogin(member, {
    page: scriptedLogin(SENDERS.json),
    reply: () => ({ status: 204 }),
  });
  expect(await tryFill(member, id, page)).toBe('filled');
  await expectSignIn(login, page);
  await untilDetached(member, page);
  await expect.poll(() => page.evaluate('self.reply')).toBe('');
  expect(await noticeFor(member, page)).toBeNull();
});

test('a form that posts to a new tab is sent from its own', async () => {
  const { login, id, page } = await openLogin(member, {
    page: (action) => loginForm(action).replace('<form', '<form target="_blank"'),
  });
  expect(await tryFill(member, id, page)).toBe('filled');
  await expectSignIn(login, page);
});

test('"try sealed fill" signs in with an unrestricted item', async () => {
  const login = addSite(member);
  const id = await addItem(member, { uris: [login.url], restricted: false });
  await member.keyveil.send('fill.trySealed', { id });
  expect(await login.nextAttempt()).toMatchObject({ accepted: true });
  await expect.poll(() => member.keyveil.send('fill.sealedTrial', { id })).toMatchObject({ state: 'sent' });
});
