// The popup under the toolbar button, which the browser sizes and closes. Other tests open it as a tab.
import { afterAll, beforeAll, expect, test } from 'vitest';
import { screenOf } from '../../harness/screen.ts';
import { addLogin } from '../../sandbox/sites/login.ts';
import { SECRET, type Stage, startStage } from './stage.ts';

let stage: Stage;
let site;

beforeAll(async () => {
  stage = await startStage();
  const login = { username: 'ada', password: SECRET };
  const shop = addLogin(stage.world.sites, { host: 'shop.example', ...login });
  await stage.add('ViewHidden', { name: 'Shop', ...login, uris: [shop.url] });
  site = await stage.keyveil.visit(shop.url);
});
afterAll(() => stage?.close());

async function openFromToolbar() {
  const { browser, control } = stage.keyveil;
  const known = new Set(browser.targets());
  await control.evaluate(() => chrome.action.openPopup());
  const target = await browser.waitForTarget((each) => !known.has(each) && each.url().endsWith('popup.html'));
  const popup = screenOf(await target.asPage());
  await popup.find('button', 'Fill Shop');
  await expect.poll(() => popup.page.evaluate(() => innerWidth)).toBeGreaterThanOrEqual(380);
  return { ...popup, isOpen: () => browser.targets().includes(target) };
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
  const settings = await stage.keyveil.openBehind('chrome://settings/');
  await settings.evaluate(() => chrome.settingsPrivate.setDefaultZoom(2));
  const { page } = await openFromToolbar();
  const { zoom, room, end } = await page.evaluate(() => ({
    zoom: devicePixelRatio,
    room: innerHeight,
    end: document.querySelector('footer').getBoundingClientRect().bottom,
  }));
  expect(zoom).toBe(2);
  expect(room).toBeLessThanOrEqual(300);
  expect(end).toBeCloseTo(room, 0);
});
