// @also live
// What depends on the focus, which the real toolbar popup takes from the page.
import { afterAll, beforeAll, expect, test } from 'vitest';
import { casePage } from '../../harness/cases.ts';
import { launch } from '../../harness/launch.ts';
import { screenshot } from '../../harness/looks.ts';
import { signedInMember } from '../../harness/member.ts';
import { toolbarPopup } from '../../harness/toolbar.ts';
import { addPage, frameOf } from '../../sandbox/sites/frames.ts';
import { loginForm } from '../../sandbox/sites/login.ts';
import { expectAccessible } from '../popup/popup.ts';
import { addForeignSite, addItem, frameWith, PASSWORD, USERNAME, valueOf } from './logins.ts';

let member, keyveil;
beforeAll(async () => {
  member = await signedInMember(launch(), { collections: { Restricted: 'EditHidden', Open: 'Edit' } });
  ({ keyveil } = member);
});
afterAll(() => member?.close());

async function open(markup: (action: string) => string, item = {}) {
  const login = addForeignSite(member, { page: markup });
  const id = await addItem(member, { uris: [login.url], ...item });
  return { login, id, page: await keyveil.load(login.url) };
}

async function fillFromToolbar(page) {
  const popup = await toolbarPopup(keyveil);
  await popup.find('button', 'Fill Site');
  await expect.poll(() => page.evaluate(() => document.hasFocus())).toBe(false);
  await popup.click('Fill Site');
  await expect.poll(popup.isOpen).toBe(false);
}

test('commit-on-blur: the page hears that each box is left', async () => {
  const { markup, item, expected } = casePage('commit-on-blur');
  const { page } = await open(() => `${markup}<script>pw.onblur = () => (self.left = pw.value)</script>`, {
    ...item,
    restricted: false,
  });
  await fillFromToolbar(page);
  for (const [selector, value] of Object.entries(expected)) expect(await valueOf(page, selector)).toBe(value);
  expect(await page.evaluate('left')).toBe(item.password);
});

test('a stand-in gives way', async () => {
  const { markup, item } = casePage('stand-in-password');
  const { page } = await open(() => markup, { ...item, restricted: false });
  await fillFromToolbar(page);
  expect([await valueOf(page, '#user'), await valueOf(page, '#pw')]).toEqual([item.username, item.password]);
});

test('of two frames with a login, the one that had the focus is filled', async () => {
  const frames = ['', '<p id="second">'].map((mark) =>
    frameOf(addPage(member.sites, 'frames.example', loginForm('/') + mark)),
  );
  const url = addPage(member.sites, 'frames.example', frames.join(''));
  await addItem(member, { uris: [url] });
  const page = await keyveil.load(url);
  const second = await frameWith(page, '#second');
  await second.click('#username');
  await fillFromToolbar(page);
  expect([await valueOf(page.frames()[1], '#username'), await valueOf(second, '#username')]).toEqual([
    '',
    USERNAME,
  ]);
});

/** Two logins with the same names. Only the second signs in, and it wants a plant too. */
const twoLogins = (action: string) =>
  [`${action}/guests`, action]
    .map(
      (
        target,
        at,
      ) => `<form method="post" action="${target}" id="f${at}"><label>User <input name="username"></label>
      <label>Password <input name="password" type="password"></label> <label>Plant <input name="plant"></label>
      <button>Sign in</button></form>`,
    )
    .join('');

test('of two logins, the one that was clicked in is filled, also when it unlocks on focus', async () => {
  const locked = (action) => twoLogins(action).replaceAll('<input', '$& readonly onfocus="readOnly = false"');
  const { login, page } = await open(locked);
  await page.click('#f1 [name=username]');
  await fillFromToolbar(page);
  expect(await page.$eval('#f1 [name=password]', (input) => input.readOnly)).toBe(false);
  await page.click('#f1 button');
  expect(await login.nextAttempt()).toMatchObject({ accepted: true });
});

test(
  'Choose the fields: a form that the rules get wrong then fills for a restricted member',
  { tags: 'slow' },
  async () => {
    await member.addCollection('Staff', 'Edit');
    const fields = [
      { name: 'password', type: 3, linkedId: 101 },
      { name: 'Note', value: 'kept' },
    ];
    const { login, id, page } = await open(twoLogins, { in: 'Staff', fields });
    let popup = await toolbarPopup(keyveil);
    for (const button of ['Open Site', 'Choose the fields']) await popup.click(button);
    await expect.poll(popup.isOpen).toBe(false);
    for (const name of ['username', 'plant']) await page.click(`#f1 [name=${name}]`);
    await page.waitForSelector('>>> ::-p-text(That box would show the password)');
    for (const name of ['password', 'plant']) await page.click(`#f1 [name=${name}]`);
    if (process.env.KEYVEIL_SCREENSHOTS) await screenshot(keyveil, page, 'choose-in-page');
    popup = await toolbarPopup(keyveil, () => page.click('keyveil-panel >>> button'));
    await popup.type('Plant', 'Gent');
    await expectAccessible(member, popup);
    if (process.env.KEYVEIL_SCREENSHOTS) await screenshot(keyveil, popup.page, 'choose-review');
    await popup.click('Save');
    await popup.waitForText('Saved.');
    await popup.page.evaluate(() => void setTimeout(close));
    await expect.poll(popup.isOpen).toBe(false);
    const view = await keyveil.send('item.view', { id });
    expect(view.fields.filter(({ name }) => name)).toMatchObject([
      { name: 'Note', value: 'kept' },
      { name: 'csv=username,#2', linkedTo: 'login.username' },
      { name: 'csv=password,#2', linkedTo: 'login.password' },
      { name: 'csv=plant,#2', kind: 'text', value: 'Gent' },
    ]);

    await member.setGrant('Staff', 'ViewHidden');
    await member.sync();
    await page.reload();
    await fillFromToolbar(page);
    expect(await valueOf(page, '#f0 [name=password]')).toBe('');
    expect(await valueOf(page, '#f1 [name=password]')).not.toContain(PASSWORD);
    await page.click('#f1 button');
    expect(await login.nextAttempt()).toMatchObject({ accepted: true, fields: { plant: 'Gent' } });
  },
);

const BOX = { role: 'password', title: '', kind: 'masked', option: '' };
const pickFromPage = (tabId: number, name = 'plant') =>
  keyveil.control.evaluate(
    (tabId, box) =>
      chrome.scripting.executeScript({
        target: { tabId },
        args: [box],
        func: (box) =>
          chrome.runtime.sendMessage({ type: 'choose.picked', input: { boxes: [box], met: [] } }),
      }),
    tabId,
    { ...BOX, name },
  );

test('a restricted member with an edit grant cannot choose the fields', async () => {
  const { id, page } = await open(twoLogins);
  const tabId = await keyveil.tabId(page);
  expect(await member.outcome('choose.start', { id, tabId })).toBe('rule_passwordsHidden');
  await pickFromPage(tabId);
  expect(await member.outcome('choose.save', { tabId, values: [] })).toBe('choose_lapsed');
});

test('a page is heard once, and nothing is saved after the grant is lowered', async () => {
  await member.addCollection('Lowered', 'Edit');
  const { id, page } = await open(twoLogins, { in: 'Lowered' });
  const tabId = await keyveil.tabId(page);
  await keyveil.send('choose.start', { id, tabId });
  await pickFromPage(tabId, 'first');
  await pickFromPage(tabId, 'second');
  expect(await keyveil.send('choose.proposal', { tabId })).toMatchObject({ boxes: [{ name: 'first' }] });
  await member.setGrant('Lowered', 'EditHidden');
  expect(await member.outcome('choose.save', { tabId, values: [] })).toBe('rule_passwordsHidden');
  expect((await member.account.cipher(id)).fields ?? []).toEqual([]);
});
