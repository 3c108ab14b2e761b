// @also firefox
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { signedInMember } from '../../harness/member.ts';
import { sharedBrowser } from '../../harness/shared-browser.ts';
import { escapeHtml } from '../../sandbox/sites/index.ts';
import { loginForm } from '../../sandbox/sites/login.ts';
import { addItem, openLogin, PASSWORD, tryFill, valueOf } from './logins.ts';

let member;
beforeAll(async () => (member = await signedInMember(sharedBrowser())));
afterAll(() => member?.close());

const formOf = (heading: string, user: string, password: string, button: string) => ({
  page: (action) => `<h2>${heading}</h2><form method="post" action="${action.replace('login/session', 'go')}">
    ${user && `<label>${user} <input name="one"></label>`}
    <label>${password} <input id="password" name="two" type="password"></label><button>${button}</button></form>`,
});

describe('notALogin: a restricted password', () => {
  test.for([
    ['Outgoing mail', 'User', 'SMTP password', 'OK'],
    ['Mail login', 'Username', 'Password', 'Save'],
    ['Network', 'SSID', 'Password', 'Connect'],
    ['Einstellungen', 'Benutzer', 'Passwort', 'OK'],
  ])('stays out of a form that saves one: %s', async (words) => {
    const { login, id, page } = await openLogin(member, formOf(...words));
    expect([await tryFill(member, id, page), await valueOf(page)]).toEqual(['fill_notLogin', '']);
    await tryFill(member, await addItem(member, { uris: [login.url], restricted: false }), page);
    expect(await valueOf(page)).toBe(PASSWORD);
  });

  test.for([
    ['Account settings', '', 'Current password', 'Save'],
    ['Proxy manager', 'Username', 'Proxy password', 'Log in'],
    ['', '', '', '→'],
  ])('goes into a form that asks for it: %s', async (words) => {
    const { id, page } = await openLogin(member, formOf(...words));
    expect(await tryFill(member, id, page)).toBe('filled');
  });
});

test('captureMasked: on the site of a restricted item, only a password that the member typed is captured', async () => {
  const { keyveil } = member;
  const { page } = await openLogin(member, {
    page: (action) => loginForm(action).replace('type="password"', `$& value="${escapeHtml(PASSWORD)}"`),
  });
  const tabId = await keyveil.tabId(page);
  const capture = () => keyveil.sendRaw('fill.capture', { tabId });
  const refused = { problem: { key: 'fill_captureNotTyped' } };
  expect(await capture()).toMatchObject(refused);

  await page.focus('#password');
  for (const key of ['End', 'x', 'Backspace']) await page.keyboard.press(key);
  expect(await capture()).toMatchObject(refused);

  await page.$eval('#password', (field) => field.select());
  await page.keyboard.press('Delete');
  await page.keyboard.down('Control');
  await page.keyboard.press('z');
  await page.keyboard.up('Control');
  expect([await valueOf(page), await capture()]).toMatchObject([PASSWORD, refused]);

  await page.$eval('#password', (field) => field.select());
  await page.keyboard.type('my own');
  expect(await capture()).toMatchObject({ value: { password: 'my own' } });
});
