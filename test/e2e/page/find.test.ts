// @also firefox
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { sharedBrowser } from '../../harness/shared-browser.ts';
import { html, startSites } from '../../sandbox/sites/index.ts';
import { HONEST, TRAPS } from '../../sandbox/sites/traps.ts';
import { cardCases, loginCases } from './assign-cases.ts';
import { addFinder, loginIn, wrongBoxes } from './finder.ts';
import { formCases } from './form-cases.ts';
import { P, U } from './form-parts.ts';
import { typedCases } from './typed-cases.ts';

let sites, keyveil, page;

beforeAll(async () => {
  [sites, keyveil] = await Promise.all([startSites(), sharedBrowser()]);
  page = await keyveil.visit(sites.route('forms.example', '/', html('')));
  await addFinder(page);
});
afterAll(() => Promise.all([keyveil?.close(), sites?.close()]));

describe('the login', () => {
  test.each(Object.entries(formCases))('%s', async (_name, markup) => {
    expect(await loginIn(page, markup)).toMatchObject({
      username: markup.includes(U) ? 'username' : null,
      password: markup.includes(P) ? 'password' : null,
    });
  });

  test('is sure of a lone box only with a sign of a login', async () => {
    const step = (label) => loginIn(page, `<form><input type="email" ${U}><button>${label}</button></form>`);
    expect(await step('Sign in')).toMatchObject({ username: 'username', sure: true });
    expect(await step('Send')).toMatchObject({ username: 'username', sure: false });
  });

  test('is found in a form whose inputs hide its properties', async () => {
    const names = ['parentNode', 'localName', 'action', 'getAttribute', 'scrollTo', 'matches', 'textContent'];
    const inputs = names.map((name) => `<input type="hidden" name="${name}">`).join('');
    const markup = `<form action="http://plain.example/" style="margin-top:3000px;overflow:auto">${inputs}<input type="password" ${P}></form>`;
    expect((await loginIn(page, markup)).password).toBe('password');
    expect(await page.evaluate(() => finder.formTargetsOf(document.querySelector('[data-is]')))).toEqual([
      { action: 'http://plain.example/', method: '' },
    ]);
  });
});

describe('a typed login', () => {
  test.each(Object.entries(typedCases))('%s', async (_name, [markup, saved]) => {
    const found = await page.evaluate((body) => {
      document.body.setHTMLUnsafe(body);
      for (const input of document.querySelectorAll('[data-typed]')) input.value = input.dataset.typed;
      const typed = finder.findTyped(document, () => true);
      return typed?.password ? `${typed.username?.value ?? ''} ${typed.password.value}` : typed;
    }, markup);
    expect(found).toBe(saved);
  });
});

describe('what a person sees', () => {
  const box = (more = '') => `<input type="password" ${P} ${more}>`;

  test.each(Object.entries(TRAPS))('not a box that is %s', async (_name, wrap) => {
    expect((await loginIn(page, wrap(box))).password).toBeNull();
  });

  test.each(Object.entries(HONEST))('a box %s', async (_name, wrap) => {
    expect((await loginIn(page, wrap(box))).password).toBe('password');
    expect(await page.evaluate(() => scrollY)).toBe(0);
  });
});

describe('one-time codes', () => {
  test.each([
    ['<input name="q"><input id="a" autocomplete="one-time-code">', 'a'],
    ['<input type="password" placeholder="Password"><input id="a" type="password" name="otp">', 'a'],
    ['<label>Код подтверждения <input id="a"></label>', 'a'],
    [[...'abcdef'].map((id) => `<input id="${id}" maxlength="1">`).join(''), 'abcdef'],
    ['<input placeholder="Promo code"><input placeholder="Postal code"><input name="cvv">', ''],
    ['<input type="password" placeholder="Password" autocomplete="one-time-code">', ''],
  ])('%s', async (markup, ids) => {
    await loginIn(page, markup);
    expect(
      await page.evaluate(() =>
        finder
          .findCodeBoxes(document)
          .map(({ id }) => id)
          .join(''),
      ),
    ).toBe(ids);
  });
});

describe('each box gets one value', () => {
  const login = { 'login.username': 'ada', 'login.password': 'secret', code: '482737' };
  const card = {
    'card.cardholderName': 'Ada',
    'card.number': '4111 2222 3333 4444',
    'card.expMonth': '3',
    'card.expYear': '2031',
    'card.code': '123',
  };

  test.each(Object.entries(loginCases))('%s', async (_name, [markup, fields]) => {
    expect(await wrongBoxes(page, markup, login, fields)).toEqual([]);
  });

  test.each(Object.entries(cardCases))('a card: %s', async (_name, [markup, fields]) => {
    expect(await wrongBoxes(page, markup, card, fields)).toEqual([]);
  });
});
