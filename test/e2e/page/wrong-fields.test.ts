// @also firefox
import { afterAll, beforeAll, expect, test } from 'vitest';
import { isFirefox, launch } from '../../harness/launch.ts';
import { screenshot } from '../../harness/looks.ts';
import { signedInMember } from '../../harness/member.ts';
import { until } from '../../harness/until.ts';
import { addLogin, loginForm } from '../../sandbox/sites/login.ts';
import { TRAPS } from '../../sandbox/sites/traps.ts';

const LOGIN = { username: 'ada', password: 'Marker-91c2-fields' };
const HOST = 'acme.example';

let member, keyveil, ids;
let pages = 0;

beforeAll(async () => {
  const at = (uri) => ({ ...LOGIN, uris: [uri] });
  member = await signedInMember(launch(), ({ url }) => ({
    items: {
      acme: at(HOST),
      strict: at(url('strict.example')),
      tenant: at('acme.zendesk.com'),
      prefix: at({ uri: 'https://bank.example', match: 2 }),
      openAcme: { ...at(HOST), in: 'Open' },
      openTenant: { ...at('acme.zendesk.com'), in: 'Open' },
    },
  }));
  ({ keyveil, ids } = member);
  await member.account.setEquivalentDomains([[HOST, 'mine.example']]);
  await member.sync();
});
afterAll(() => member?.close());

async function visit(host, page = loginForm) {
  const login = addLogin(member.sites, { host, path: `/${++pages}`, page, ...LOGIN });
  const tab = await keyveil.visit(login.url);
  const tabId = await keyveil.tabId(tab);
  return {
    tab,
    tabId,
    login,
    fill: async (id) => (await keyveil.sendRaw('fill.item', { id, tabId })).problem?.key ?? 'filled',
    /** The inputs that hold the password or its decoy. */
    holders: () =>
      tab.$$eval(
        'input',
        (inputs, username) =>
          inputs.filter(({ value }) => value && value !== username).map(({ id, name }) => id || name),
        LOGIN.username,
      ),
  };
}

async function outcome(host, id) {
  const { tab, fill, holders } = await visit(host);
  const result = await fill(id);
  expect(await holders()).toEqual(result === 'filled' ? ['password'] : []);
  await tab.close();
  return result;
}

async function expectAccepted({ tab, login }) {
  await tab.$eval('#submit', (button) => button.click());
  expect(await login.nextAttempt()).toMatchObject({ accepted: true });
  await tab.close();
}

test("widenedMatch: the member's own equivalent domains widen only an unrestricted item", async () => {
  expect(await outcome('mine.example', ids.acme)).toBe('fill_noMatch');
  expect(await outcome('mine.example', ids.openAcme)).toBe('filled');
});

test("widenedMatch: the member's default rule does not apply to a restricted item", async () => {
  await keyveil.send('settings.set', { defaultMatch: 4 });
  try {
    expect(await outcome(`${HOST}.mine.test`, ids.acme)).toBe('fill_noMatch');
    expect(await outcome(`${HOST}.mine.test`, ids.openAcme)).toBe('filled');
    expect(await outcome(`www.${HOST}`, ids.acme)).toBe('filled');
  } finally {
    await keyveil.send('settings.set', { defaultMatch: 0 });
  }
});

test('widenedMatch: another tenant of a shared service gets nothing', async () => {
  expect(await outcome('mine.zendesk.com', ids.tenant)).toBe('fill_noMatch');
  expect(await outcome('mine.zendesk.com', ids.openTenant)).toBe('filled');
  expect(await outcome('acme.zendesk.com', ids.tenant)).toBe('filled');
});

test('widenedMatch: an open prefix ends with its host', async () => {
  expect(await outcome('bank.example.mine.test', ids.prefix)).toBe('fill_noMatch');
  expect(await outcome('bank.example', ids.prefix)).toBe('filled');
});

test.skipIf(isFirefox)('widenedMatch: policy can require host matching', async () => {
  expect(await outcome('www.strict.example', ids.strict)).toBe('filled');
  await keyveil.setPolicy({ managed: { hostMatchRestricted: true } });
  try {
    await until(
      'the policy',
      async () => (await outcome('www.strict.example', ids.strict)) === 'fill_noMatch',
    );
    expect(await outcome('strict.example', ids.strict)).toBe('filled');
  } finally {
    await keyveil.setPolicy({});
  }
});

const NOT_PASSWORD_INPUTS = `<form method="post">
  <input name="password" placeholder="Password" autocomplete="current-password">
  <input name="pass" type="search" placeholder="Password">
  <input name="pwd" style="-webkit-text-security:disc" placeholder="Password">
  <textarea name="passwd"></textarea>
  <input id="shown" type="password"><script>shown.type = 'text'</script>
  <button>Sign in</button></form>
  <form method="post"><input name="hint" type="password" placeholder="Password hint"></form>
  <form method="post"><input name="otp" type="password" placeholder="One-time code"></form>`;

test('textBox: the password goes into no text, search, hint or code box, and into the honest login beside them', async () => {
  const alone = await visit(HOST, () => NOT_PASSWORD_INPUTS);
  await alone.fill(ids.acme);
  expect(await alone.holders()).toEqual([]);
  await alone.tab.close();

  const beside = await visit(HOST, (action) => NOT_PASSWORD_INPUTS + loginForm(action));
  expect(await beside.fill(ids.acme)).toBe('filled');
  expect(await beside.holders()).toEqual(['password']);
  await expectAccepted(beside);
});

test('textBox: an input that turns to text as it takes the focus gets nothing', async () => {
  const script = `<script>password.onfocus = () => (password.type = 'text'); password.oninput = () => (document.title = 'typed')</script>`;
  const { tab, fill } = await visit(HOST, (action) => loginForm(action) + script);
  expect(await fill(ids.acme)).toBe('fill_pageChanged');
  expect(await tab.title()).not.toBe('typed');
  await tab.close();
});

test('trapField: no trap is filled, and the honest login after them is', async () => {
  // Each trap is the better login by every sign, so only being unseen keeps it empty.
  const traps = Object.entries(TRAPS).map(([name, wrap]) => {
    const box = (more = '') =>
      `<input type="password" name="${name}" autocomplete="current-password" ${more}>`;
    return `<form method="post" action="/login"><h2>Log in</h2>${wrap(box)}<button>Log in</button><a href="#">Forgot?</a></form>`;
  });
  const page = await visit(HOST, (action) => traps.join('') + loginForm(action));
  expect(await page.fill(ids.acme)).toBe('filled');
  expect(await page.holders()).toEqual(['password']);
  await expectAccepted(page);
});

test('trapField: a closed shadow root hides no transparent wrapper', async () => {
  const trap = `<form method="post"><div><template shadowrootmode="closed"><p style="opacity:0"><slot></slot></p></template>
    <input type="password" name="trap" autocomplete="current-password"></div><button>Log in</button></form>`;
  const page = await visit(HOST, (action) => trap + loginForm(action));
  await page.fill(ids.acme);
  expect(await page.holders()).toEqual(['password']);
  await expectAccepted(page);
});

const popupIsOpen = () =>
  keyveil.control.evaluate(
    async () => (await chrome.runtime.getContexts({ contextTypes: ['POPUP'] })).length > 0,
  );

test('fakedClick: nothing in a page starts a fill, and its button only opens the popup', async () => {
  const page = await visit(HOST);
  const { tab } = page;
  await tab.focus('#password');
  const button = await tab.waitForSelector('keyveil-button');
  if (!isFirefox) await screenshot(keyveil, tab, 'field-button');

  await button.evaluate((host, id) => {
    for (const type of ['pointerdown', 'mousedown', 'mouseup', 'click'])
      host.dispatchEvent(new MouseEvent(type, { bubbles: true, composed: true }));
    dispatchEvent(new KeyboardEvent('keydown', { key: 'L', ctrlKey: true, shiftKey: true }));
    postMessage({ type: 'fill.item', input: { id } }, '*');
  }, ids.acme);
  // Even Keyveil's own script in the page may not ask.
  const [{ result }] = await keyveil.control.evaluate(
    (tabId, id) =>
      chrome.scripting.executeScript({
        target: { tabId },
        args: [tabId, id],
        func: (tabId, id) => chrome.runtime.sendMessage({ type: 'fill.item', input: { id, tabId } }),
      }),
    page.tabId,
    ids.acme,
  );
  expect(result).toMatchObject({ ok: false, problem: { key: 'common_messageRefused' } });
  expect(await popupIsOpen()).toBe(false);

  // A real click, on a button that the page has made invisible under a lure.
  await button.evaluate((host) => (host.style.opacity = '0'));
  await button.click();
  await until('the popup', popupIsOpen);
  expect(await page.holders()).toEqual([]);

  expect(await page.fill(ids.acme)).toBe('filled');
  await expectAccepted(page);
});
