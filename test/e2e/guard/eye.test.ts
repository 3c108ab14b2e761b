// @also firefox
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { signedInMember } from '../../harness/member.ts';
import { sharedBrowser } from '../../harness/shared-browser.ts';
import { scriptTag } from '../../sandbox/sites/bundle.ts';
import { eyeButtons, eyePage, FRAME_BODY, REACT_LOGIN } from '../../sandbox/sites/eye-buttons.ts';
import { addLogin, loginForm } from '../../sandbox/sites/login.ts';
import {
  fill,
  GUARDED_ITEMS,
  leakDetector,
  leaksOn,
  MARKER,
  noticeOf,
  openFilled,
  valueOf,
} from './filled-pages.ts';

const withEye = (name: string) => ({ page: (action: string) => eyePage(eyeButtons[name], action) });
const notices = async () => (await Promise.all(tab.frames().map((frame) => noticeOf(frame)))).join('');

let member, tab;
beforeAll(async () => {
  member = await signedInMember(sharedBrowser(), { items: GUARDED_ITEMS });
  tab = await member.keyveil.visit('about:blank');
  member.sites.route('*', '/blank', leakDetector.page(FRAME_BODY));
});
afterAll(() => member?.close());

describe('showPasswordButton: no frame shows the password, and the login works, when the eye button', () => {
  test.each(Object.keys(eyeButtons))('%s', async (name) => {
    const login = await openFilled(member, tab, withEye(name));
    expect(await notices()).toBe('');
    await tab.click('#eye');
    await expect.poll(notices).toContain('Keyveil');
    expect(await leaksOn(tab)).toEqual([]);
    if (eyeButtons[name].refill) {
      expect(await valueOf(tab)).toBe('');
      await tab.click('#eye');
      await fill(member, tab);
    }
    await Promise.all([tab.waitForNavigation(), tab.click('#submit')]);
    expect(await login.nextAttempt()).toMatchObject({ accepted: true });
  });

  test.each(['', 'data-remount'])('is React state %s', async (remount) => {
    const script = await scriptTag(member.sites, REACT_LOGIN);
    const login = await openFilled(member, tab, {
      page: (action) => `<div id="app" data-action="${action}" ${remount}></div>${script}`,
    });
    await tab.click('#eye');
    await tab.type('#username', 'x');
    await tab.keyboard.press('Backspace');
    expect(await leaksOn(tab)).toEqual([]);
    expect(await noticeOf(tab)).toContain('You can still sign in');
    // The state is still "shown", and the field still takes a fill.
    await fill(member, tab);
    await tab.click('#submit');
    expect(await login.nextAttempt()).toMatchObject({ accepted: true });
    expect(await leaksOn(tab)).toEqual([]);
  });
});

test('showPasswordButton: a login in a closed shadow root is guarded', async () => {
  const login = await openFilled(member, tab, {
    page: (action) => `<div id="host"></div><script>
      window.root = $('host').attachShadow({ mode: 'closed' });
      root.innerHTML = ${JSON.stringify(loginForm(action))};</script>`,
  });
  await tab.evaluate(() => (root.getElementById('password').type = 'text'));
  expect(await leaksOn(tab)).toEqual([]);
  await Promise.all([tab.waitForNavigation(), tab.evaluate(() => root.getElementById('submit').click())]);
  expect(await login.nextAttempt()).toMatchObject({ accepted: true });
});

test('showPasswordButton: a login in a frame cannot show the password in its parent', async () => {
  // After an earlier fill, the parent's guard is there while the frame loads, and must leave it fillable.
  await openFilled(member, tab);
  const click = "field.type = 'text'; parent.document.body.append(field.value)";
  const login = await openFilled(member, tab, {
    page(action) {
      const inner = leakDetector.page(eyePage({ click }, action));
      return `<iframe src="${member.sites.route('www.hidden.example', '/inner', inner)}"></iframe>`;
    },
  });
  await tab.evaluate(() => frames[0].document.getElementById('eye').click());
  expect(await leaksOn(tab)).toEqual([]);
  await tab.evaluate(() => frames[0].document.getElementById('submit').click());
  expect(await login.nextAttempt()).toMatchObject({ accepted: true });
});

test('showPasswordButton: a write from a resize observer is undone before the paint', async () => {
  const click = `const sizes = new ResizeObserver(() => {
      sizes.disconnect();
      $('twin').value = field.value;
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = () => (window.typeAfterPaint = $('twin').type);
      port2.postMessage(0);
    });
    sizes.observe(field);`;
  await openFilled(member, tab, { page: (action) => eyePage({ html: '<input id="twin">', click }, action) });
  await tab.click('#eye');
  await tab.waitForFunction('window.typeAfterPaint');
  expect(await tab.evaluate('typeAfterPaint')).toBe('password');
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

test('showPasswordButton: editing the password does not get the rest of it shown', async () => {
  await openFilled(member, tab, withEye('writes a span'));
  await tab.focus('#password');
  await tab.keyboard.press('End');
  await tab.keyboard.type('42');
  expect(await valueOf(tab)).toBe(`${MARKER}42`);
  await tab.keyboard.press('Home');
  await tab.keyboard.press('Delete');
  expect(await valueOf(tab)).toBe('');
  expect(await noticeOf(tab)).toContain('cannot be edited');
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
          page: (action) => own + eyePage(eyeButtons[name], action),
          reply: () => '<p>Hello <b>admin</b></p>',
        },
        'word',
      );
      await tab.$eval('#help', (link) => link.replaceWith(link.cloneNode(true)));
      await tab.click('#eye');
      expect(await leaksOn(tab)).toEqual([]);
      expect(await tab.$eval('[data-own]', (part) => part.outerHTML.replace('=""', ''))).toBe(own);
      await Promise.all([tab.waitForNavigation(), tab.click('#submit')]);
      expect(await login.nextAttempt()).toMatchObject({ accepted: true });
      await tab.waitForSelector('b', { visible: true });
      expect(await tab.$eval('p', (text) => text.textContent)).toBe('Hello admin');
    },
  );

  test('may be the username too', async () => {
    const login = await openFilled(member, tab, {}, 'same');
    expect(await tab.$eval('#username', (field) => field.type)).toBe('text');
    await Promise.all([tab.waitForNavigation(), tab.click('#submit')]);
    expect(await login.nextAttempt()).toMatchObject({ accepted: true });
  });
});

/** Runs beside the guard, out of the page's reach. `passTime` then runs the timers that were set for up to `ms`. */
function takeOverTimers() {
  const [set, clear] = [setTimeout.bind(window), clearTimeout.bind(window)];
  const timers = new Map();
  globalThis.setTimeout = (run, ms) => {
    const id = set(() => (timers.delete(id), run()), ms);
    timers.set(id, { run, ms });
    return id;
  };
  globalThis.clearTimeout = (id) => (timers.delete(id), clear(id));
  globalThis.passTime = (ms) => {
    const due = [...timers].filter(([, timer]) => timer.ms <= ms);
    for (const [id, { run }] of due) if (timers.delete(id)) run(clear(id));
  };
}

test('leftInPage: a tab that is left open is emptied after a minute', async () => {
  const { keyveil } = member;
  const leftOpen = await keyveil.visit(addLogin(member.sites, { host: 'left.hidden.example' }).url);
  onTestFinished(() => leftOpen.close());
  const target = { tabId: await keyveil.tabId(leftOpen) };
  const besideGuard = (func, ...args) =>
    keyveil.control.evaluate(
      `chrome.scripting.executeScript({ ...${JSON.stringify({ target, args })}, func: ${func} }).then(() => {})`,
    );
  await besideGuard(takeOverTimers);
  await fill(member, leftOpen);
  await tab.bringToFront();
  await besideGuard((ms) => globalThis.passTime(ms), 59_000);
  expect(await valueOf(leftOpen)).toBe(MARKER);
  await besideGuard((ms) => globalThis.passTime(ms), 60_000);
  expect(await valueOf(leftOpen)).toBe('');
});
