// @also firefox
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { sharedBrowser } from '../../harness/shared-browser.ts';
import { html, startSites } from '../../sandbox/sites/index.ts';
import { HONEST, TRAPS } from '../../sandbox/sites/traps.ts';
import { addFinder, loginIn } from './finder.ts';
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

describe('cards', () => {
  const list = (name, options) => `<select name="${name}"><option>${options.join('<option>')}</select>`;
  const months = '- Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ');

  test.each([
    [
      '<input name="giftCardNumber"><input name="cardNumber"><input placeholder="MM / YY"><input name="cvc">',
      ['', '4111111111111111', '03 / 31', '123'],
    ],
    [
      `<input aria-label="Karteninhaber">${list('expMonth', months)}${list('expYear', [30, 31])}`,
      ['Ada', 'Mar', '31'],
    ],
    ['<input autocomplete="cc-exp" placeholder="MM/YYYY"><input name="birthYear">', ['03/2031', '']],
  ])('%s', async (markup, values) => {
    await loginIn(page, markup);
    const typed = await page.evaluate(() => {
      const card = {
        cardholderName: 'Ada',
        number: '4111 1111 1111 1111',
        expMonth: '3',
        expYear: '2031',
        code: '123',
      };
      finder.typeCard(finder.findCard(document), card);
      return [...document.querySelectorAll('input,select')].map(({ value }) => value);
    });
    expect(typed).toEqual(values);
  });
});
