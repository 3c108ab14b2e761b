// @also firefox
// The pages of test/fixtures/cases, through the built extension.
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { casePage } from '../../harness/cases.ts';
import { signedInMember } from '../../harness/member.ts';
import { sharedBrowser } from '../../harness/shared-browser.ts';
import { startCaseServer } from '../../sandbox/sites/cases.ts';
import { html } from '../../sandbox/sites/index.ts';
import { loginForm } from '../../sandbox/sites/login.ts';
import { openPopup, valueOf as valueInPopup } from '../popup/popup.ts';
import { addItem, expectSignIn, fill, openLogin, PASSWORD, press, tryFill, valueOf } from './logins.ts';

let member;
beforeAll(async () => {
  member = await signedInMember(sharedBrowser(), { collections: { Restricted: 'ViewHidden', Open: 'Edit' } });
});
afterAll(() => member?.close());

async function openCase(name: string, restricted = false) {
  const { markup, item, ...stated } = casePage(name);
  const url = member.sites.route(`${name}.corp.example`, '/', markup);
  const login = item.card
    ? {}
    : { uris: [{ uri: url, match: 1 }], ...(!item.username && { username: 'ada', password: PASSWORD }) };
  const id = await member.addItem({ name, in: restricted ? 'Restricted' : 'Open', ...login, ...item });
  return { ...stated, id, page: await member.keyveil.load(url) };
}

async function expectValues(page, expected: Record<string, string>) {
  for (const [selector, value] of Object.entries(expected)) {
    const held = await page.$eval(selector, (box) => (box.type === 'radio' ? `${box.checked}` : box.value));
    expect(held, selector).toEqual(value.startsWith('/') ? expect.stringMatching(value.slice(1, -1)) : value);
  }
}

test.each([
  'account-after-user',
  'card-custom-field',
  'card-four-boxes',
  'card-other-card-number',
  'card-year-first',
  'code-box-steals-username',
  'custom-id-before-name',
  'custom-prefix',
  'custom-table-caption',
  'masked-username',
  'masked-username-customer-pin',
  'masked-username-unlabelled',
  'realm-radio',
  'stand-in-password',
])('%s', async (name) => {
  const { id, page, expected } = await openCase(name);
  const { value } = await fill(member, id, page);
  await expectValues(page, expected);
  expect(value.missing).toBeUndefined();
});

test('custom-overwrites-code, also when the step is looked at again', async () => {
  const { id, page, expected } = await openCase('custom-overwrites-code');
  await fill(member, id, page);
  await member.keyveil.control.evaluate(
    (tabId) =>
      chrome.scripting.executeScript({
        target: { tabId },
        func: () => chrome.runtime.sendMessage({ type: 'fill.stepSeen' }),
      }),
    await member.keyveil.tabId(page),
  );
  // The tab's lock is free once that look is over.
  await member.keyveil.control.evaluate(
    (tabId) => navigator.locks.request(`fill:${tabId}`, () => {}),
    await member.keyveil.tabId(page),
  );
  await expectValues(page, expected);
});

test.each(['capture-current-last', 'capture-masked-code'])('%s', async (name) => {
  const { id, page, typed } = await openCase(name);
  for (const [box, text] of Object.entries(typed)) await page.type(`#${box}`, text);
  const popup = await openPopup(member, name);
  await popup.click('Update this password from the page');
  await expect.poll(() => valueInPopup(popup, 'Password')).not.toBe('');
  await popup.click('Save');
  await popup.waitForText('Saved.');
  expect(await member.keyveil.send('item.reveal', { id, path: 'login.password' })).toBe('new-pw-2222');
});

test('profile-email', async () => {
  const { id, page } = await openCase('profile-email', true);
  expect(await tryFill(member, id, page)).toBe('filled');
  const values = await page.$$eval('input', (inputs) => inputs.map(({ value }) => value));
  expect(values).toEqual(['ada@corp.example', expect.stringMatching(/./), '', '']);
});

test('late-frame', async () => {
  const { id, page } = await openCase('late-frame', true);
  await fill(member, id, page);
  await page.waitForFunction(() =>
    document.querySelector('iframe')?.contentDocument.URL.endsWith('empty.html'),
  );
  await page.click('button');
  await page.waitForSelector('#inside');
});

test('formless-refused: the password leaves the field again', async () => {
  const server = await startCaseServer('ada', 'another password');
  onTestFinished(server.close);
  const id = await addItem(member, { uris: [server.urlOf('empty')] });
  const page = await member.keyveil.load(server.urlOf('formless-refused'));
  await fill(member, id, page);
  const decoy = await valueOf(page);
  await page.waitForFunction('socket.readyState === WebSocket.OPEN');
  await page.click('#go');
  await page.waitForFunction('out.textContent === "Refused"');
  await expect.poll(() => valueOf(page)).toBe(decoy);
});

test('a restricted password signs in behind a stand-in', async () => {
  const standIn = `<input id="hint" value="Password" onfocus="this.hidden=true;password.hidden=false;password.focus()">`;
  const hide = `hidden onblur="if(!value){this.hidden=true;hint.hidden=false}" $&`;
  const { login, id, page } = await openLogin(member, {
    page: (action) => loginForm(action, standIn).replace('type="password"', hide),
  });
  expect((await fill(member, id, page)).value.missing).toBeUndefined();
  await expectSignIn(login, page);
});

describe('"Filled" is said only when it is true', () => {
  const missingAfter = async ({ id, page }) => (await fill(member, id, page)).value.missing;

  test('flutter: the popup says what is missing, and has a report without values', async () => {
    const { page } = await openCase('flutter', true);
    const popup = await openPopup(member);
    await popup.click('Fill flutter');
    await popup.waitForText('The password is not filled');
    expect([await valueOf(page, '#username'), await popup.text()]).toEqual([
      'ada.l',
      expect.not.stringContaining('Filled.'),
    ]);
    await popup.click('Report for your admin');
    const report = await valueInPopup(popup, 'Report for your admin');
    expect(report).toMatch(/Host: flutter\.corp\.example.*\nCause: The password is not filled/);
    expect(report).toMatch(/- password id="current-password" .*\(out of sight\)/);
    expect(report).not.toMatch(/ada\.l|Tr1cky/);
  });

  test('a first step is called one', async () => {
    await openLogin(
      member,
      { page: () => '<form><input name="username"><button>Sign in</button></form>' },
      { name: 'Steps' },
    );
    const popup = await openPopup(member);
    await popup.click('Fill Steps');
    await popup.waitForText('The first step is filled in');
  });

  test("a box that keeps the site's value", async () => {
    const page = () =>
      '<form><label>Domain <input value="CORP"></label><input type="password"><button>Log in</button></form>';
    expect(await missingAfter(await openLogin(member, { page }))).toEqual({
      key: 'fill_keptBox',
      params: { name: 'Domain' },
    });
  });

  test('get-form-scripted', async () => {
    const { id, page } = await openCase('get-form-scripted');
    expect(await tryFill(member, id, page)).toBe('fill_getForm');
  });

  test('maxlength', async () => {
    const opened = await openCase('maxlength');
    expect(await missingAfter(opened)).toMatchObject({ key: 'fill_cut', params: { length: 16 } });
    await expectValues(opened.page, opened.expected);
  });

  test.for([
    [12, 'fill_cut', 'Tr1cky-horse'],
    [6, 'fill_tooLong', 'Tr1cky-horse-staple'],
  ])('a restricted password in a box for %i characters', async ([length, key, sent]) => {
    const page = (action) => loginForm(action).replace('type="password"', `$& maxlength="${length}"`);
    const opened = await openLogin(member, { page }, { password: 'Tr1cky-horse-staple' });
    expect(await missingAfter(opened)).toMatchObject({ key });
    await press(opened.page);
    expect(await opened.login.nextAttempt()).toMatchObject({ password: sent });
  });

  test('a password that was cut is guarded where the site repeats it', async () => {
    const opened = await openLogin(
      member,
      {
        page: (action) => loginForm(action).replace('type="password"', '$& maxlength="12"'),
        reply: ({ password }) => html(`<p id="echo">${password} is wrong</p>`),
      },
      { password: 'Tr1cky-horse-staple' },
    );
    await missingAfter(opened);
    await press(opened.page);
    await expect.poll(() => opened.page.$eval('#echo', (echo) => echo.textContent)).toMatch(/^•+ is wrong/);
  });

  test.for([
    ['a required box', '<label>Company <input required></label>', {}, 'fill_otherBox'],
    ['no password', '', { password: undefined }, 'fill_itemLacks'],
    [
      'no such option',
      '<select id="r"><option>EU</select>',
      { fields: [{ name: 'r', value: 'US' }] },
      'fill_notTaken',
    ],
    [
      'a box that the page empties',
      `<script>username.oninput = () => (username.value = '')</script>`,
      {},
      'fill_notTaken',
    ],
  ])('%s', async ([, extra, item, key]) => {
    const opened = await openLogin(member, { page: (action) => loginForm(action, extra) }, item);
    expect(await missingAfter(opened)).toMatchObject({ key });
  });

  test("a restricted card's hidden field is typed nowhere", async () => {
    const { markup, item } = casePage('card-custom-field');
    const id = await member.addItem({
      name: 'Card',
      ...item,
      fields: [{ name: 'zip', value: '4821', type: 1 }],
    });
    const masked = markup.replace('name="zip"', '$& type="password"');
    const page = await member.keyveil.load(member.sites.route('shop.corp.example', '/', masked));
    expect(await missingAfter({ id, page })).toMatchObject({ key: 'fill_cardFieldHidden' });
    expect(await valueOf(page, '#zip')).toBe('');
  });
});
