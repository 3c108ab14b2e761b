// @module-tag slow
// The popup under the toolbar button, which the browser sizes and closes. Other tests open it as a tab.
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { SECRET } from '../../harness/items.ts';
import { launch } from '../../harness/launch.ts';
import { signedInMember } from '../../harness/member.ts';
import { toolbarPopup } from '../../harness/toolbar.ts';
import { addLogin } from '../../sandbox/sites/login.ts';

let member, site;

beforeAll(async () => {
  member = await signedInMember(launch());
  const login = { username: 'ada', password: SECRET };
  const shop = addLogin(member.sites, { host: 'shop.example', ...login });
  await member.addItem({ name: 'Shop', ...login, uris: [shop.url] });
  site = await member.keyveil.visit(shop.url);
});
afterAll(() => member?.close());

async function openFromToolbar() {
  const popup = await toolbarPopup(member.keyveil);
  await popup.find('button', 'Fill Shop');
  await expect.poll(() => popup.page.evaluate(() => innerWidth)).toBeGreaterThanOrEqual(380);
  return popup;
}

test('it fills at the second Enter, and then closes', async () => {
  const { page, isOpen } = await openFromToolbar();
  await page.keyboard.press('Enter');
  expect(await page.evaluate(() => document.activeElement.ariaLabel)).toBe('Fill Shop');
  expect(await site.$eval('#username', (input) => input.value)).toBe('');
  await page.keyboard.down('Enter');
  await expect.poll(isOpen).toBe(false);
  expect(await site.$eval('#username', (input) => input.value)).toBe('ada');
});

test('at 200% zoom it fits the room that the browser gives it', async () => {
  const settings = await member.keyveil.openBehind('chrome://settings/');
  await settings.evaluate(() => chrome.settingsPrivate.setDefaultZoom(2));
  onTestFinished(() => settings.evaluate(() => chrome.settingsPrivate.setDefaultZoom(1)));
  const { page, isOpen } = await openFromToolbar();
  onTestFinished(async () => {
    await page.evaluate(() => void setTimeout(close));
    await expect.poll(isOpen).toBe(false);
  });
  const { zoom, room, end } = await page.evaluate(() => ({
    zoom: devicePixelRatio,
    room: innerHeight,
    end: document.querySelector('footer').getBoundingClientRect().bottom,
  }));
  expect(zoom).toBe(2);
  expect(room).toBeLessThanOrEqual(300);
  expect(end).toBeCloseTo(room, 0);
});
