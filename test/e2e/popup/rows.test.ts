// @also firefox
import { randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { savedFile } from '../../harness/downloads.ts';
import { isFirefox } from '../../harness/launch.ts';
import { signedInMember } from '../../harness/member.ts';
import { sharedBrowser } from '../../harness/shared-browser.ts';
import { until } from '../../harness/until.ts';
import { attach } from '../../sandbox/attachments.ts';
import { html } from '../../sandbox/sites/index.ts';
import { addLogin, loginForm } from '../../sandbox/sites/login.ts';
import { STEP } from '../../sandbox/sites/steps.ts';
import { openPopup } from './popup.ts';

const LOGIN = { username: 'ada', password: 'row-marker-71c', totp: 'JBSWY3DPEHPK3PXP' };
let member, keyveil, ids;

beforeAll(async () => {
  member = await signedInMember(sharedBrowser(), (sites) => ({
    items: {
      Hidden: { ...LOGIN, uris: [sites.url('unvisited.example')] },
      Shown: { ...LOGIN, in: 'Open', uris: [sites.url('visited.example', '/deep/page')] },
    },
  }));
  ({ keyveil, ids } = member);
});
afterAll(() => member?.close());

test('the first screen says who is signed in, and where', async () => {
  await (await openPopup(member)).waitForText(`${member.account.email} on ${new URL(member.url).host}`);
});

test('showOrCopy: a row copies what the grant allows', async () => {
  const popup = await openPopup(member);
  for (const [field, name, value] of [
    ['password', 'Shown', LOGIN.password],
    ['one-time code', 'Hidden', expect.stringMatching(/^\d{6}$/)],
    ['username', 'Hidden', 'ada'],
  ]) {
    await popup.click(`Copy ${field} of ${name}`);
    await popup.waitForText(new RegExp(`${field} copied`, 'i'));
    expect(await keyveil.readClipboard()).toEqual(value);
  }
  expect(await popup.isDenied('Copy password of Hidden')).toBe(true);
});

test('the one-time code is copied after a fill, unless a box took it or the member said no', async () => {
  async function clipboardAfterFill(extra: string) {
    await keyveil.writeClipboard('before');
    const page = (action: string) => loginForm(action, extra);
    const site = await keyveil.load(addLogin(member.sites, { host: 'visited.example', page }).url);
    await keyveil.send('fill.item', { id: ids.Shown, tabId: await keyveil.tabId(site) });
    return keyveil.readClipboard();
  }
  expect(await clipboardAfterFill('')).toMatch(/^\d{6}$/);
  expect(await clipboardAfterFill(STEP.code)).toBe('before');
  await keyveil.send('settings.set', { copyCodeAfterFill: false });
  expect(await clipboardAfterFill('')).toBe('before');
});

test.skipIf(isFirefox)('a visited site has its icon, another an initial, and neither is asked', async () => {
  const { route, requests } = member.sites;
  const body = readFileSync(new URL('../../../public/icons/32.png', import.meta.url));
  route('icon.example', '/icon.png', { headers: { 'content-type': 'image/png' }, body });
  const page = route(
    'icon.example',
    '/deep/page',
    html('<script>document.head.innerHTML += "<link rel=icon href=/icon.png>"</script>'),
  );
  await keyveil.load(page);
  await until('the icon', () => requests.some(({ url }) => url.pathname === '/icon.png'));
  // Added only now, since the browser goes on giving "no icon" for some 30 s once it has been asked.
  const id = await member.addItem({ ...LOGIN, name: 'Visited', uris: [page] });
  const iconOf = (popup, row: string) =>
    popup.page.$eval(
      `li:has([data-row="${row}"]) .item-icon`,
      (icon) => icon.dataset.initial ?? icon.localName,
    );
  async function popupWithIcon(timeoutMs?: number) {
    const opened = await openPopup(member);
    await opened.find('button', 'Open Visited');
    await until('the icon', async () => (await iconOf(opened, id)) === 'img', timeoutMs);
    return opened;
  }
  // The browser stores an icon some time after it has fetched it, and a popup asks only once.
  await until(
    'the browser to store the icon',
    () => keyveil.load(page).then(() => popupWithIcon(2000)),
    90_000,
  );
  await keyveil.load('about:blank');
  const asked = requests.length;
  const popup = await popupWithIcon();
  expect(await iconOf(popup, ids.Hidden)).toBe('H');
  expect(requests.slice(asked)).toEqual([]);
  expect(requests.filter(({ url }) => url.hostname === 'unvisited.example')).toEqual([]);
});

test('an attachment is saved under its name, byte for byte', async () => {
  const plain = randomBytes(70_000);
  attach(member.sandbox, { id: ids.Hidden, ownerKey: member.organization.key }, 'contract.pdf', plain);
  await member.sync();
  const popup = await openPopup(member, 'Hidden');
  const { name, bytes } = await savedFile(popup, 'Download contract.pdf');
  expect([name, bytes.equals(plain)]).toEqual(['contract.pdf', true]);
});
