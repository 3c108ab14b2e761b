// @also firefox
import { afterAll, beforeAll, expect, test } from 'vitest';
import { signedInMember } from '../../harness/member.ts';
import { sharedBrowser } from '../../harness/shared-browser.ts';
import { html } from '../../sandbox/sites/index.ts';

const identity = {
  firstName: 'Ada',
  lastName: 'Lovelace',
  company: 'Example Ltd',
  email: 'ada@example.com',
  phone: '020 123 4567',
  address1: 'Kerkstraat 12a',
  address2: 'Floor 3',
  city: 'Albany',
  state: 'New York',
  postalCode: '12207',
  country: 'USA',
  ssn: '078-05-1120',
};
let member, keyveil;

beforeAll(async () => {
  member = await signedInMember(sharedBrowser(), { items: { Ada: { identity } } });
  ({ keyveil } = member);
});
afterAll(() => member?.close());

const box = (label: string, more = '') => `<p><label>${label} <input ${more}></label>`;
const list = (label: string, options: string[], more = '') =>
  `<p><label>${label} <select ${more}><option>${options.map((each) => `<option>${each}`).join('')}</select></label>`;
const valuesIn = (page) => page.$$eval('input, select, textarea', (all) => all.map(({ value }) => value));

async function fill(body: string, confirmed?: string) {
  const site = await keyveil.load(member.sites.route('shop.example', '/', html(body)));
  const input = { id: member.ids.Ada, tabId: await keyveil.tabId(site), confirmed };
  return { site, input, answer: await keyveil.sendRaw('fill.item', input) };
}

test('an identity fills a contact form from its row, and leaves the newsletter and the message alone', async () => {
  const form = `<form>${box('Your name')}${box('E-mail')}${box('Confirm e-mail')}${box('Subject')}<textarea></textarea></form>`;
  const site = await keyveil.load(
    member.sites.route('shop.example', '/', html(`<form>${box('Email')}</form>${form}`)),
  );
  const popup = await keyveil.popup();
  await popup.click('Fill Ada');
  await popup.waitForText('Filled.');
  await popup.close();
  expect(await valuesIn(site)).toEqual(['', 'Ada Lovelace', identity.email, identity.email, '', '']);
});

test.each([
  [
    'autocomplete alone',
    ['given-name', 'family-name', 'shipping street-address', 'postal-code', 'tel', 'cc-name'].map((token) =>
      box('', `autocomplete="${token}"`),
    ),
    ['Ada', 'Lovelace', 'Kerkstraat 12a, Floor 3', '12207', identity.phone, ''],
  ],
  [
    'a street and a house number',
    ['Voornaam', 'Achternaam', 'Straat', 'Huisnummer', 'Toevoeging', 'Woonplaats', 'Bedrijfsnaam'].map(
      (label) => box(label),
    ),
    ['Ada', 'Lovelace', 'Kerkstraat', '12a', 'Floor 3', 'Albany', 'Example Ltd'],
  ],
  [
    'short boxes, and one that is already typed',
    [
      box('State', 'maxlength=2'),
      box('Country', 'maxlength=2'),
      box('Phone', 'maxlength=10'),
      box('City', 'value=Utrecht'),
    ],
    ['NY', 'US', '0201234567', 'Utrecht'],
  ],
  [
    'states that come with the country',
    [
      list(
        'Country',
        ['Canada', 'United States'],
        `onchange="setTimeout(() => (state.innerHTML = '<option><option>NJ<option>NY'), 50)"`,
      ),
      list('State', ['Ontario'], 'id=state'),
    ],
    ['United States', 'NY'],
  ],
  [
    'two addresses',
    ['Address', 'City', 'Address', 'City'].map((label) => box(label)),
    ['Kerkstraat 12a, Floor 3', 'Albany', '', ''],
  ],
  [
    'boxes that cannot be seen, and a document number',
    [
      box('Name'),
      box('Phone', 'style="opacity:0"'),
      box('Address', 'style="position:absolute;left:-9999px"'),
      box('Social security number', 'name=ssn'),
    ],
    ['Ada Lovelace', '', '', ''],
  ],
])('a form with %s', async (_what, boxes, values) => {
  expect(await valuesIn((await fill(`<form>${boxes.join('')}</form>`)).site)).toEqual(values);
});

test('a page without such boxes, and one whose boxes are taken, say so', async () => {
  expect((await fill(box('Search'))).answer.problem.key).toBe('identity_noForm');
  expect((await fill(box('City', 'value=Utrecht'))).answer.problem.key).toBe('identity_nothingFits');
});

test("a form in another site's frame is filled only once the member agrees, and a sandboxed one never", async () => {
  const framed = member.sites.route('forms.example', '/', html(box('Email')));
  const { site, input, answer } = await fill(`<iframe src="${framed}"></iframe>`);
  expect([answer.value.status, await valuesIn(site.frames()[1])]).toEqual(['confirm', ['']]);
  await keyveil.send('fill.item', { ...input, confirmed: answer.value.token });
  expect(await valuesIn(site.frames()[1])).toEqual([identity.email]);

  const own = member.sites.route('shop.example', '/form', html(box('Email')));
  expect((await fill(`<iframe sandbox="allow-scripts" src="${own}"></iframe>`)).answer.ok).toBe(false);
});
