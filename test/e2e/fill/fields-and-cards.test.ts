// @also firefox live
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { signedInMember } from '../../harness/member.ts';
import { sharedBrowser } from '../../harness/shared-browser.ts';
import { CARD_BOX, checkoutForm } from '../../sandbox/sites/checkout.ts';
import { addPage, frameOf } from '../../sandbox/sites/frames.ts';
import { loginForm } from '../../sandbox/sites/login.ts';
import { STEP } from '../../sandbox/sites/steps.ts';
import {
  addItem,
  addSite,
  expectSignIn,
  fill,
  frameWith,
  noticeFor,
  openLogin,
  tryFill,
  USERNAME,
  valueOf,
} from './logins.ts';

let member;
beforeAll(async () => void (member = await signedInMember(sharedBrowser())));
afterAll(() => member?.close());

describe('custom fields', () => {
  test('text, boolean, hidden and linked fields are filled, and "password" displaces nothing', async () => {
    const extra = `${STEP.company}<input name="alias"><input type="checkbox" name="remember"><input name="vault" type="password">`;
    const fields = [
      { name: 'password', value: 'not the password' },
      { name: 'Company number', value: '4711' },
      { name: 'remember', value: 'true', type: 2 },
      { name: 'alias', type: 3, linkedId: 100 },
      { name: 'vault', value: 'second-secret', type: 1 },
    ];
    const { login, id, page } = await openLogin(
      member,
      { page: (action) => loginForm(action, extra) },
      { fields },
    );
    expect(await tryFill(member, id, page)).toBe('filled');
    await expectSignIn(login, page);
    expect(login.attempts[0].fields).toMatchObject({
      company: '4711',
      remember: 'on',
      alias: USERNAME,
      vault: 'second-secret',
    });
  });

  test('textBox: a restricted hidden or linked secret stays out of a text box, and the member is told', async () => {
    const fields = [
      { name: 'answer', value: 'second-secret', type: 1 },
      { name: 'mirror', type: 3, linkedId: 101 },
    ];
    const page = (action: string) => loginForm(action, '<input name="answer"><input name="mirror">');
    const hidden = await openLogin(member, { page }, { fields });
    expect(await tryFill(member, hidden.id, hidden.page)).toBe('filled');
    expect(await noticeFor(member, hidden.page)).toEqual({
      key: 'fill_fieldUnmasked',
      params: { name: 'answer' },
    });
    await expectSignIn(hidden.login, hidden.page);
    expect(hidden.login.attempts[0].fields).toMatchObject({ answer: '', mirror: '' });
    const open = await openLogin(member, { page }, { fields, restricted: false });
    expect(await tryFill(member, open.id, open.page)).toBe('filled');
    expect(await valueOf(open.page, '[name=answer]')).toBe('second-secret');
  });

  test('textBox: an input that turns to text as it takes the focus gets no password', async () => {
    const turn = `<script>password.onfocus = () => (password.type = 'text')</script>`;
    const { id, page } = await openLogin(
      member,
      { page: (action) => loginForm(action).replaceAll('form', 'div') + turn },
      { restricted: false },
    );
    expect(await tryFill(member, id, page)).toBe('fill_pageChanged');
    expect(await valueOf(page)).toBe('');
  });
});

describe('cards', () => {
  const card = {
    cardholderName: 'Ada Byron',
    number: '4111111111111111',
    expMonth: '7',
    expYear: '2031',
    code: '737',
  };

  test('a card fills on https, and not on http', async () => {
    const shop = addSite(member, { page: checkoutForm, accepts: ({ number }) => number === card.number });
    const id = await addItem(member, { card });
    const page = await member.keyveil.load(member.sites.url(new URL(shop.url).hostname, '/login', 'http'));
    expect(await tryFill(member, id, page)).toBe('fill_cardNeedsHttps');
    expect(await valueOf(page, '#number')).toBe('');
    await page.goto(shop.url);
    expect(await tryFill(member, id, page)).toBe('filled');
    await expectSignIn(shop, page);
    expect(shop.attempts[0].fields).toMatchObject({ name: 'Ada Byron', expiry: '07/31', cvc: '737' });
  });

  test("a payment provider's frames are filled after the member confirms", async () => {
    const frames = [CARD_BOX.number, CARD_BOX.code].map((box) =>
      frameOf(addPage(member.sites, 'pay.example', box)),
    );
    const page = await member.keyveil.load(
      addPage(member.sites, 'shop.example', CARD_BOX.name + frames.join('')),
    );
    const [id, number, code] = [
      await addItem(member, { card }),
      await frameWith(page, '#number'),
      await frameWith(page, '#cvc'),
    ];
    const { value } = await fill(member, id, page, 'yes');
    expect(value).toMatchObject({
      status: 'confirm',
      question: { params: { hosts: new URL(number.url()).host } },
    });
    expect(await valueOf(number, '#number')).toBe('');
    expect(await tryFill(member, id, page, value.token)).toBe('filled');
    const filled = [
      await valueOf(page, '#name'),
      await valueOf(number, '#number'),
      await valueOf(code, '#cvc'),
    ];
    expect(filled).toEqual(['Ada Byron', card.number, '737']);
  });
});

test('an authenticator key that gives no code fails alone, on a form that asks for the password too', async () => {
  const page = (action) => loginForm(action, '<label>One-time code <input id="code" name="otp"></label>');
  const {
    login,
    id,
    page: tab,
  } = await openLogin(member, { page }, { totp: 'otpauth://totp/without-a-key' });
  expect(await tryFill(member, id, tab)).toBe('filled');
  expect(await noticeFor(member, tab)).toMatchObject({ key: 'gate_badSeed' });
  await expectSignIn(login, tab);
});
