// @also firefox live
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { shiftClock } from '../../harness/background.ts';
import { signedInMember } from '../../harness/member.ts';
import { sharedBrowser } from '../../harness/shared-browser.ts';
import { until } from '../../harness/until.ts';
import { totp } from '../../sandbox/client.ts';
import { addPage, frameOf } from '../../sandbox/sites/frames.ts';
import { html } from '../../sandbox/sites/index.ts';
import { loginForm } from '../../sandbox/sites/login.ts';
import { addSteppedLogin, stepsOnOnePage } from '../../sandbox/sites/steps.ts';
import {
  addForeignSite,
  addItem,
  addSite,
  expectSignIn,
  frameWith,
  noticeFor,
  openLogin,
  PASSWORD,
  press,
  tryFill,
  untilFilled,
  USERNAME,
  valueOf,
} from './logins.ts';

const SEED = 'JBSWY3DPEHPK3PXP';
const recentCodes = () => [0, 30_000, 60_000].map((ago) => totp(SEED, Date.now() - ago));

let member;
beforeAll(async () => void (member = await signedInMember(sharedBrowser())));
afterAll(() => member?.close());

/** Reports a step as the page script would, and waits until the background has dealt with it. */
async function reportStep(page) {
  await member.keyveil.control.evaluate(
    async (tabId) => {
      const func = () => chrome.runtime.sendMessage({ type: 'fill.stepSeen' });
      await chrome.scripting.executeScript({ target: { tabId }, func });
      await navigator.locks.request(`fill:${tabId}`, () => {});
    },
    await member.keyveil.tabId(page),
  );
}

describe('steps', () => {
  test('one fill carries on across pages, also after the worker is stopped', async () => {
    const { url, received } = addSteppedLogin(member.sites, 'pages.example', [
      'username',
      'password',
      'code',
    ]);
    const id = await addItem(member, { uris: [url], totp: SEED });
    const page = await member.keyveil.load(url);
    expect(await tryFill(member, id, page)).toBe('filled');
    await member.keyveil.stopWorker();
    for (const box of ['#username', '#password', '#code']) {
      await untilFilled(page, box);
      await press(page);
    }
    await frameWith(page, '#welcome');
    expect(received).toMatchObject({ username: USERNAME, password: PASSWORD });
    expect(recentCodes()).toContain(received.code);
  });

  test('one fill carries on through steps on one page, custom fields among them', async () => {
    const steps = ['company', 'username', 'password', 'pin'] as const;
    const fields = [
      { name: 'company', value: '4711' },
      { name: 'pin', value: '902817', type: 1 },
    ];
    const { login, id, page } = await openLogin(member, { page: stepsOnOnePage([...steps]) }, { fields });
    expect(await tryFill(member, id, page)).toBe('filled');
    for (const step of steps) {
      await untilFilled(page, `#${step}`);
      await press(page);
    }
    expect(await login.nextAttempt()).toMatchObject({
      accepted: true,
      fields: { company: '4711', pin: '902817' },
    });
  });

  test('a form that draws its password input anew once it has the username is filled', async () => {
    const redraw = `<script>username.oninput = () => password.replaceWith(password.cloneNode())</script>`;
    const { login, id, page } = await openLogin(member, { page: (action) => loginForm(action) + redraw });
    expect(await tryFill(member, id, page)).toBe('filled');
    await expectSignIn(login, page);
  });

  test('each step is checked afresh', async () => {
    const { url } = addSteppedLogin(member.sites, 'afresh.example', ['username']);
    const [id, page] = [await addItem(member, { uris: [url] }), await member.keyveil.load(url)];
    expect(await tryFill(member, id, page)).toBe('filled');
    await page.goto(addForeignSite(member).url);
    await reportStep(page);
    expect(await valueOf(page)).toBe('');
    await page.goto(addSite(member, { host: 'afresh.example', scheme: 'http' }).url);
    expect(await until('the notice', () => noticeFor(member, page))).toMatchObject({ key: 'fill_httpPage' });
    expect(await valueOf(page)).toBe('');
  });

  test('a failed login is not tried again', async () => {
    const site = { accepts: () => false, reply: () => html(loginForm('/login/session')) };
    const { login, id, page } = await openLogin(member, site, { totp: SEED });
    expect(await tryFill(member, id, page)).toBe('filled');
    await Promise.all([page.waitForNavigation(), press(page)]);
    await reportStep(page);
    expect([await valueOf(page, '#username'), await valueOf(page)]).toEqual(['', '']);
    expect(login.attempts).toHaveLength(1);
  });

  test('a fill waits a minute for its next step, and no longer', async () => {
    const { url } = addSteppedLogin(member.sites, 'late.example', ['username', 'password']);
    const [id, page] = [await addItem(member, { uris: [url] }), await member.keyveil.load(url)];
    expect(await tryFill(member, id, page)).toBe('filled');
    await shiftClock(member.keyveil, 61_000);
    await Promise.all([page.waitForNavigation(), press(page)]);
    await reportStep(page);
    expect(await valueOf(page)).toBe('');
    await shiftClock(member.keyveil, 0);
    // After a clock that went back, a restricted fill needs a sync.
    await member.sync();
  });

  test('open and fill signs in on a form that appears late', async () => {
    const late = (action: string) =>
      `<script>self.show = () => (document.body.innerHTML = ${JSON.stringify(loginForm(action))})</script>`;
    const login = addSite(member, { page: late });
    await member.keyveil.send('fill.open', {
      id: await addItem(member, { uris: ['androidapp://com.example', login.url] }),
    });
    const page = await until('the tab', async () =>
      (await member.keyveil.browser.pages()).find((tab) => tab.url() === login.url),
    );
    await until('the form', () => page.evaluate('show()'));
    await untilFilled(page);
    await expectSignIn(login, page);
    await page.close();
    const script = await addItem(member, { uris: ['javascript:alert(1)'] });
    expect(await member.keyveil.sendRaw('fill.open', { id: script })).toMatchObject({
      problem: { key: 'fill_noAddress' },
    });
  });

  test('"submit after fill" sends each step of a restricted login, and no other', async () => {
    await member.keyveil.send('settings.set', { submitAfterFill: true });
    const open = addSite(member);
    // A tab of its own, which is left time to send the form.
    const openTab = await member.keyveil.visit(open.url);
    expect(
      await tryFill(member, await addItem(member, { uris: [open.url], restricted: false }), openTab),
    ).toBe('filled');
    const { url, received } = addSteppedLogin(member.sites, 'itself.example', ['username', 'password']);
    const [id, page] = [await addItem(member, { uris: [url] }), await member.keyveil.load(url)];
    expect(await tryFill(member, id, page)).toBe('filled');
    await frameWith(page, '#welcome');
    await member.keyveil.send('settings.set', { submitAfterFill: false });
    expect(received).toEqual({ username: USERNAME, password: PASSWORD });
    expect(open.attempts).toEqual([]);
    await openTab.close();
  });
});

test('a typed login is captured, but never from a tab that had a restricted fill', async () => {
  const capture = async (page) =>
    member.keyveil.sendRaw('fill.capture', { tabId: await member.keyveil.tabId(page) });
  const { login, id, page } = await openLogin(member);
  expect(await capture(page)).toMatchObject({ problem: { key: 'fill_nothingTyped' } });
  await page.type('#username', 'me');
  await page.type('#password', 'my own');
  expect((await capture(page)).value).toEqual({ url: login.url, username: 'me', password: 'my own' });

  expect(await tryFill(member, id, page)).toBe('filled');
  expect(await capture(page)).toMatchObject({ problem: { key: 'fill_captureRestricted' } });
  await page.goto(login.url);
  await page.type('#password', 'what a server might echo');
  await member.lock();
  await member.unlock();
  expect(await capture(page)).toMatchObject({ problem: { key: 'fill_captureRestricted' } });
});

test('only a frame that an item matches gets a script', async () => {
  const login = addSite(member);
  await addItem(member, { uris: [login.url] });
  const page = await member.keyveil.load(
    addPage(member.sites, 'unmatched.example', loginForm('/') + frameOf(login.url)),
  );
  const scripted = (tabId: number) =>
    member.keyveil.control.evaluate(async (tabId) => {
      const func = () => ('keyveilListens' in globalThis ? [location.href] : []);
      const frames = await chrome.scripting.executeScript({ target: { tabId, allFrames: true }, func });
      return frames.flatMap(({ result }) => result);
    }, tabId);
  const tabId = await member.keyveil.tabId(page);
  await until('a script', async () => (await scripted(tabId)).length);
  expect(await scripted(tabId)).toEqual([login.url]);
});
