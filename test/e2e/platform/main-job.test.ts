// @also firefox live
import { rmSync } from 'node:fs';
import { afterAll, beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { buildOf } from '../../harness/builds.ts';
import { isFirefox, type Keyveil, launch } from '../../harness/launch.ts';
import { filesHolding } from '../../harness/profile.ts';
import type { Screen } from '../../harness/screen.ts';
import { type DemoServers, startDemoServers } from '../../harness/servers.ts';
import { unpack } from '../../harness/unpack.ts';
import type { AccountName } from '../../sandbox/seed.ts';
import { zipOf } from '../../../src/build/packages.ts';
import type { Target } from '../../../src/build/targets.ts';

const standard = isFirefox ? 'firefox-mv3' : 'chrome-mv3';
const untouched = 'what was on the clipboard before';

let servers: DemoServers;
let keyveil: Keyveil;
let popup: Screen;

beforeAll(async () => {
  servers = await startDemoServers();
});
afterAll(() => servers?.close());

/** Runs the tests of a suite on a store package, unzipped outside the checkout. */
function usePackage(target: Target) {
  let extension: string;
  beforeAll(async () => {
    extension = await unpack(await zipOf(await buildOf(target)));
  });
  // One browser serves the suite, unless a test quits it.
  beforeEach(async () => {
    if (keyveil?.browser.connected) return;
    await keyveil?.close();
    keyveil = await launch({ extension, screenReader: true });
  });
  afterAll(async () => {
    await keyveil?.close();
    rmSync(extension, { recursive: true, maxRetries: 5 });
  });
}

async function signInAs(name: AccountName) {
  if (popup && !popup.page.isClosed() && popup.page.browser() === keyveil.browser) {
    await popup.sendRaw('account.signOut');
    await popup.close();
  }
  popup = await keyveil.signIn(servers.url, servers.demo.accounts[name]);
}

/** From here on, keeps everything that the popup is answered or told. */
function recordMessages() {
  return popup.page.evaluate(() => {
    const heard: unknown[] = [];
    const { runtime } = Reflect.get(window, 'browser') ?? chrome;
    const send = runtime.sendMessage.bind(runtime);
    runtime.sendMessage = async (message: unknown) => heard[heard.push(await send(message)) - 1];
    runtime.onMessage.addListener((message: unknown) => void heard.push(message));
    Object.assign(window, { heard });
  });
}

const heard = () => popup.page.evaluate(() => JSON.stringify(Reflect.get(window, 'heard')));

/** The popup's markup, and the values of its fields, which markup leaves out. */
const markup = () =>
  popup.page.evaluate(() => {
    const fields = [...document.querySelectorAll<HTMLInputElement>('input, textarea')];
    return [document.documentElement.outerHTML, ...fields.map(({ value }) => value)].join('\n');
  });

async function unlock(name: AccountName) {
  await popup.type('Master password', servers.demo.accounts[name].password);
  await popup.click('Unlock');
  await popup.find('searchbox', 'Search');
}

/** Opens the site, and then the popup anew, as a member would. */
async function visitSite() {
  const site = await keyveil.visit(servers.site.url);
  await popup.close();
  popup = await keyveil.popup();
  return site;
}

async function expectLoginAccepted(site: Awaited<ReturnType<typeof visitSite>>) {
  await popup.click('Fill Demo site');
  await site.waitForFunction('document.querySelector("#password").value');
  await site.click('#submit');
  const { username, password } = servers.demo.login;
  expect(await servers.site.nextAttempt()).toMatchObject({ accepted: true, username, password });
  await site.close();
}

/** Signs in and fills, and leaves the popup on the item. Locking makes the popup ask for everything again. */
async function fillAndOpenAs(name: AccountName) {
  await signInAs(name);
  const site = await visitSite();
  await recordMessages();
  await popup.click('Lock');
  await unlock(name);
  await expectLoginAccepted(site);
  await keyveil.writeClipboard(untouched);
  await popup.click('Open Demo site');
  await popup.find('button', 'Show password');
  expect(await markup()).not.toContain(servers.demo.login.password);
}

const byHand = (type: string) => popup.sendRaw(type, { id: servers.demo.login.id, path: 'login.password' });

async function expectUnrestricted(name: AccountName) {
  const { password } = servers.demo.login;
  await fillAndOpenAs(name);
  await popup.click('Copy password');
  await expect.poll(keyveil.readClipboard).toBe(password);
  await popup.click('Show password');
  await expect.poll(markup).toContain(password);
  expect(await heard()).toContain(password);
  expect(await byHand('item.reveal')).toEqual({ ok: true, value: password });
}

async function expectRestricted(name: AccountName) {
  const { username, password } = servers.demo.login;
  await fillAndOpenAs(name);
  for (const button of ['Show password', 'Copy password']) {
    expect(await popup.isDenied(button)).toBe(true);
    await popup.click(button);
  }
  expect(await popup.text()).toContain('except passwords');
  for (const type of ['item.reveal', 'item.copy']) {
    expect(await byHand(type)).toMatchObject({
      ok: false,
      problem: { key: expect.stringMatching(/^rule_/) },
    });
  }
  expect(await keyveil.readClipboard()).toBe(untouched);
  await popup.click('Copy username');
  await expect.poll(keyveil.readClipboard).toBe(username);

  for (const seen of [await markup(), await heard()]) {
    expect(seen).toContain(username);
    expect(seen).not.toContain(password);
  }
  expect(filesHolding(keyveil.profile, password)).toEqual([]);
}

describe(standard, () => {
  usePackage(standard);

  test('view: fills, shows and copies the password', () => expectUnrestricted('view'));

  test.each(['edit', 'manage'] as const)(
    '%s: fills, shows and copies the password',
    { tags: 'slow' },
    expectUnrestricted,
  );

  test('view-hidden: fills the password, and neither shows nor copies it', () =>
    expectRestricted('view-hidden'));

  test('edit-hidden: fills the password, and neither shows nor copies it', { tags: 'slow' }, () =>
    expectRestricted('edit-hidden'),
  );

  test('fill and unlock work after the browser stops the worker', { tags: 'slow' }, async () => {
    await signInAs('view-hidden');
    let site = await visitSite();
    await popup.find('button', 'Fill Demo site');
    await keyveil.stopWorker();
    await expectLoginAccepted(site);

    await popup.click('Lock');
    await popup.find('button', 'Unlock');
    await keyveil.stopWorker();
    site = await visitSite();
    await unlock('view-hidden');
    await expectLoginAccepted(site);
  });

  test('the profile holds no password once the browser has written everything and quit', async () => {
    const account = servers.demo.accounts['view-hidden'];
    await signInAs('view-hidden');
    await keyveil.browser.close();
    // The e-mail address is stored in clear, which shows that the search reaches the extension's database.
    expect(filesHolding(keyveil.profile, account.email.split('@')[0])).not.toEqual([]);
    expect(filesHolding(keyveil.profile, servers.demo.login.password, account.password)).toEqual([]);
  });
});

describe.skipIf(isFirefox)('chrome-mv3-managed', () => {
  usePackage('chrome-mv3-managed');

  test('view-hidden: fills the password, and neither shows nor copies it', () =>
    expectRestricted('view-hidden'));
});
