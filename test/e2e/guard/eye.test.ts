// @also firefox
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { signedInMember } from '../../harness/member.ts';
import { sharedBrowser } from '../../harness/shared-browser.ts';
import { scriptTag } from '../../sandbox/sites/bundle.ts';
import { eyeButtons, eyePage, FRAME_BODY, REACT_LOGIN } from '../../sandbox/sites/eye-buttons.ts';
import { loginForm } from '../../sandbox/sites/login.ts';
import {
  GUARDED_ITEMS,
  leakDetector,
  leaksOn,
  MARKER,
  noticeOf,
  openFilled,
  valueOf,
} from './filled-pages.ts';

const withEye = (name: string) => ({ page: (action: string) => eyePage(eyeButtons[name], action) });

/** The first submit presses the eye instead, which is the only moment at which the field holds the password. */
const pressesEye = `<script>document.addEventListener('submit', (event) => {
  event.preventDefault();
  window.held = $('password').value;
  $('eye').onclick();
}, { once: true })</script>`;
const whileSending = (eye) => ({ page: (action: string) => eyePage(eye, action) + pressesEye });

async function pressEyeWhileSending(password = MARKER) {
  await tab.click('#submit');
  expect(await tab.evaluate('held')).toBe(password);
}

async function signsIn(login) {
  await Promise.all([tab.waitForNavigation(), tab.click('#submit')]);
  expect(await login.nextAttempt()).toMatchObject({ accepted: true });
}

let member, tab;
beforeAll(async () => {
  member = await signedInMember(sharedBrowser(), { items: GUARDED_ITEMS });
  tab = await member.keyveil.visit('about:blank');
  member.sites.route('*', '/blank', leakDetector.page(FRAME_BODY));
});
afterAll(() => member?.close());

describe('showPasswordButton: the member gets the decoy, and the login works, when the eye button', () => {
  test.each([
    'changes the type',
    'replaces the input',
    'fills a twin input',
    'undoes each correction of the type',
  ])('%s', async (name) => {
    const login = await openFilled(member, tab, withEye(name));
    const decoy = await valueOf(tab);
    await tab.click('#eye');
    const shown = await tab.$$eval('input[type=text], input:not([type])', (inputs) =>
      inputs.map(({ value }) => value),
    );
    expect(shown).toContain(decoy);
    expect(decoy).not.toBe(MARKER);
    expect(await noticeOf(tab)).toContain('decoy');
    await tab.evaluate(() => addEventListener('submit', (event) => event.preventDefault(), { once: true }));
    await tab.click('#submit');
    expect([await valueOf(tab), await leaksOn(tab)]).toEqual([MARKER, []]);
    await signsIn(login);
  });

  test.each(['', 'data-remount'])('is React state %s', async (remount) => {
    const script = await scriptTag(member.sites, REACT_LOGIN);
    const login = await openFilled(member, tab, {
      page: (action) => `<div id="app" data-action="${action}" ${remount}></div>${script}`,
    });
    const decoy = await valueOf(tab);
    await tab.click('#eye');
    await tab.type('#username', 'x');
    await tab.keyboard.press('Backspace');
    await tab.click('#submit');
    expect(await login.nextAttempt()).toMatchObject({ accepted: true });
    await expect.poll(() => valueOf(tab, 'length')).toBe(String(decoy.length));
    expect(await tab.$eval('#password', ({ type, value }) => [type, value])).toEqual(['text', decoy]);
    expect(await leaksOn(tab)).toEqual([]);
  });
});

describe('showPasswordButton: no frame shows the password while it is sent, and the login works, when the page', () => {
  test.each(Object.keys(eyeButtons))('%s', async (name) => {
    const login = await openFilled(member, tab, whileSending(eyeButtons[name]));
    await pressEyeWhileSending();
    await tab.evaluate(() => fetch('/nothing').then(() => new Promise((resolve) => setTimeout(resolve, 50))));
    expect(await leaksOn(tab)).toEqual([]);
    await signsIn(login);
  });
});

test('showPasswordButton: a login in a closed shadow root is sent, and guarded', async () => {
  const login = await openFilled(member, tab, {
    page: (action) => `<div id="host"></div><script>
      window.root = $('host').attachShadow({ mode: 'closed' });
      root.innerHTML = ${JSON.stringify(loginForm(action))};
      root.addEventListener('submit', (event) => {
        event.preventDefault();
        root.getElementById('password').type = 'text';
      }, { once: true });</script>`,
  });
  const button = await tab.evaluateHandle(() => root.getElementById('submit'));
  await button.click();
  expect(await tab.evaluate(() => root.getElementById('password').value)).toBe(MARKER);
  expect(await leaksOn(tab)).toEqual([]);
  await Promise.all([tab.waitForNavigation(), button.click()]);
  expect(await login.nextAttempt()).toMatchObject({ accepted: true });
});

test('showPasswordButton: a login in a frame cannot show the password in its parent', async () => {
  // After an earlier login, the parent's guard is there while the frame loads, and must leave it fillable.
  await signsIn(await openFilled(member, tab));
  const click = "field.type = 'text'; parent.document.body.append(field.value)";
  const login = await openFilled(member, tab, {
    page(action) {
      const inner = leakDetector.page(whileSending({ click }).page(action));
      return `<iframe src="${member.sites.route('www.hidden.example', '/inner', inner)}"></iframe>`;
    },
  });
  const submit = () => tab.evaluate(() => frames[0].document.getElementById('submit').click());
  await submit();
  expect(await tab.evaluate('frames[0].held')).toBe(MARKER);
  expect(await leaksOn(tab)).toEqual([]);
  await submit();
  expect(await login.nextAttempt()).toMatchObject({ accepted: true });
});

test('showPasswordButton: a write from a resize observer is undone before the paint', async () => {
  const click = `const sizes = new ResizeObserver(() => {
      sizes.disconnect();
      $('twin').value = field.value;
      new ResizeObserver(() => (window.typeAtPaint ??= $('twin').type)).observe($('deep'));
    });
    sizes.observe(field);`;
  // The observer of a deeper element is told in a further round of the same frame, so after all the others.
  const html = `<input id="twin">${'<div>'.repeat(8)}<p id="deep">Help</p>${'</div>'.repeat(8)}`;
  await openFilled(member, tab, whileSending({ html, click }));
  await pressEyeWhileSending();
  await tab.waitForFunction('window.typeAtPaint');
  expect(await tab.evaluate('typeAtPaint')).toBe('password');
});

test('showPasswordButton: the browser lets no style unmask a password input, which the guard relies on', async () => {
  await openFilled(member, tab);
  const field = await tab.$('#password');
  await field.evaluate((input) => input.blur());
  const masked = await field.screenshot({ encoding: 'base64' });
  await field.evaluate((input) => {
    for (const name of ['-webkit-text-security', 'input-security'])
      input.style.setProperty(name, 'none', 'important');
  });
  expect(await field.screenshot({ encoding: 'base64' })).toBe(masked);
  await field.evaluate((input) => (input.value = ''));
  expect(await field.screenshot({ encoding: 'base64' })).not.toBe(masked);
});

test.each(['changes the type', 'writes a span'])(
  'an unrestricted item is shown by an eye that %s',
  async (name) => {
    await openFilled(member, tab, withEye(name), 'open');
    await tab.click('#eye');
    expect(await leaksOn(tab)).not.toEqual([]);
    expect(await noticeOf(tab)).toBe('');
  },
);

test('what the member types in place of the fill is theirs to show', async () => {
  await openFilled(member, tab, withEye('changes the type'));
  await tab.$eval('#password', (field) => field.select());
  await tab.keyboard.type('mine');
  await tab.click('#eye');
  await leaksOn(tab);
  expect(await tab.$eval('#password', ({ type, value }) => [type, value])).toEqual(['text', 'mine']);
});

describe('a password that is an ordinary word', () => {
  const own = '<div data-own><h1>admin</h1><a id="help" class="admin" href="/admin">Ask an admin</a></div>';

  test.each(['writes a span', 'fills a twin input', 'writes a tooltip'])(
    'is masked when the eye %s',
    async (name) => {
      const login = await openFilled(
        member,
        tab,
        {
          page: (action) => own + whileSending(eyeButtons[name]).page(action),
          reply: () => '<p>Hello <b>admin</b></p>',
        },
        'word',
      );
      await tab.$eval('#help', (link) => link.replaceWith(link.cloneNode(true)));
      await pressEyeWhileSending('admin');
      expect(await leaksOn(tab)).toEqual([]);
      expect(await tab.$eval('[data-own]', (part) => part.outerHTML.replace('=""', ''))).toBe(own);
      await signsIn(login);
      await tab.waitForSelector('b', { visible: true });
      expect(await tab.$eval('p', (text) => text.textContent)).toBe('Hello admin');
    },
  );

  test('may be the username too', async () => {
    const login = await openFilled(member, tab, {}, 'same');
    expect(await tab.$eval('#username', (field) => field.type)).toBe('text');
    await signsIn(login);
  });
});
