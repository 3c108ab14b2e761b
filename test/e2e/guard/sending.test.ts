// @also firefox
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { signedInMember } from '../../harness/member.ts';
import { sharedBrowser } from '../../harness/shared-browser.ts';
import { loadInUsedTab, until } from '../../harness/until.ts';
import { addLogin, loginForm } from '../../sandbox/sites/login.ts';
import { controlTime, fill, GUARDED_ITEMS, MARKER, noticeOf, openFilled, valueOf } from './filled-pages.ts';

let member, tab;
beforeAll(async () => {
  member = await signedInMember(sharedBrowser(), { items: GUARDED_ITEMS });
  tab = await member.keyveil.visit('about:blank');
});
afterAll(() => member?.close());

const FIELDS = '<input id="username" aria-label="Username"> <input id="password" type="password"><br>';
const post = (action, password = "$('password').value") =>
  `fetch('${action}', { method: 'POST', body: new URLSearchParams({ username: $('username').value, password: ${password} }) })`;
/** A login without a form, in which `send()` posts the fields. */
const formless = (markup: string, script = '') => ({
  page: (action) =>
    `<div>${FIELDS}${markup}</div><script>const send = () => ${post(action)}; ${script}</script>`,
});
const button = (onclick: string) => `<button id="submit" onclick="${onclick}">Sign in</button>`;
const accepted = async (login) => expect(await login.nextAttempt()).toMatchObject({ accepted: true });

describe('leftInPage: the password goes in as the login is sent, and the decoy comes back, with', () => {
  test.for([
    ['a button', formless(button('send()'))],
    [
      'a button that acts when it goes down',
      formless('<button id="submit" onmousedown="send()">Log in</button>'),
    ],
    ['a plain element', formless('<div id="submit" onclick="send()">Anmelden</div>')],
    [
      'a button in a language that Keyveil lacks',
      formless('<button id="submit" onclick="send()">Ngena</button>'),
    ],
    ['a field that is read late', formless(button('setTimeout(send, 1200)'))],
    ['a token that is fetched first', formless(button("fetch('/token').then(send)"))],
    [
      'a frame that loads meanwhile',
      formless(
        button(
          "document.body.append(Object.assign(document.createElement('iframe'), { src: '/empty', onload: () => setTimeout(send, 200) }))",
        ),
      ),
    ],
  ])('%s', async ([, page]) => {
    const login = await openFilled(member, tab, page);
    const decoy = await valueOf(tab);
    expect(decoy).not.toContain(MARKER);
    await tab.click('#submit');
    await accepted(login);
    await expect.poll(() => valueOf(tab)).toBe(decoy);
    expect(login.attempts).toHaveLength(1);
  });

  test('Enter, after a code typed behind the password', async () => {
    const login = await openFilled(member, tab, {
      ...formless('', "$('password').onkeyup = ({ key }) => key === 'Enter' && send()"),
      accepts: ({ password }) => password === `${MARKER}42`,
    });
    const decoy = await valueOf(tab);
    await tab.focus('#password');
    for (const key of ['End', '4', '3', 'Backspace', '2']) await tab.keyboard.press(key);
    await tab.keyboard.press('Enter', { delay: 150 });
    await accepted(login);
    await expect.poll(() => valueOf(tab)).toBe(`${decoy}42`);
  });

  test('a hidden copy that is read late', async () => {
    const script = "$('password').oninput = () => ($('carrier').value = $('password').value)";
    const login = await openFilled(member, tab, {
      page: (action) => `${FIELDS}<input type="hidden" id="carrier">
        ${button(`setTimeout(() => ${post(action, "$('carrier').value")}, 400)`)}<script>${script}</script>`,
    });
    const decoy = await valueOf(tab);
    await tab.click('#submit');
    await accepted(login);
    await expect.poll(() => valueOf(tab, 'carrier')).toBe(decoy);
  });

  test('a web component, which writes its value into the markup that Save page keeps', async () => {
    const component = `<x-field id="host"></x-field><script>
      const root = $('host').attachShadow({ mode: 'open' });
      root.innerHTML = '<input type="password" aria-label="Password">';
      root.firstChild.oninput = ({ target }) => $('host').setAttribute('value', target.value);</script>`;
    const login = await openFilled(member, tab, {
      page: (action) => `<input id="username" aria-label="Username">${component}
        ${button(post(action, "$('host').getAttribute('value')"))}`,
    });
    const written = () => tab.$eval('#host', (host) => host.getAttribute('value'));
    const decoy = await written();
    await tab.click('#submit');
    await accepted(login);
    await expect.poll(written).toBe(decoy);
    expect(decoy).not.toBe(MARKER);
  });

  test('a page that hashes it, so that nothing shows that it has left', async () => {
    const login = await openFilled(member, tab, {
      page: (action) => FIELDS + button(post(action, "[...$('password').value].reverse().join('')")),
      accepts: ({ password }) => password === [...MARKER].toReversed().join(''),
    });
    const decoy = await valueOf(tab);
    await tab.click('#submit');
    await accepted(login);
    await expect.poll(() => valueOf(tab)).toBe(decoy);
  });
});

test('a form that a script submits by itself gets the password, as after a captcha', async () => {
  const login = await openFilled(member, tab);
  await tab.evaluate(() => HTMLFormElement.prototype.submit.call(document.forms[0]));
  await accepted(login);
});

test('a checkbox that must be ticked first costs no login', async () => {
  const login = await openFilled(member, tab, {
    page: (action) => loginForm(action, '<input type="checkbox" id="terms" required>'),
  });
  const decoy = await valueOf(tab);
  await tab.click('#submit');
  await expect.poll(() => valueOf(tab)).toBe(decoy);
  await tab.click('#terms');
  expect(await valueOf(tab)).toBe(decoy);
  await tab.click('#submit');
  await accepted(login);
});

test('a second step that sends the password again gets it', async () => {
  const step = `<div id="step" hidden><input id="code" aria-label="One-time code"></div>`;
  const login = await openFilled(member, tab, {
    page: (
      action,
    ) => `<div id="first">${FIELDS}${button("send().then(() => { $('first').hidden = true; $('step').hidden = false })")}</div>
      ${step}<script>const send = () => ${post(action)}; $('code').oninput = ({ target }) => target.value[5] && send()</script>`,
  });
  await tab.click('#submit');
  await accepted(login);
  await tab.waitForSelector('#code', { visible: true });
  await tab.type('#code', '123456', { delay: 120 });
  await accepted(login);
});

test("copyFromField: while the login is sent, the member's input does nothing", async () => {
  const reply = Promise.withResolvers();
  onTestFinished(() => reply.resolve(''));
  member.sites.route('www.hidden.example', '/slow-token', () => reply.promise);
  const login = await openFilled(
    member,
    tab,
    formless(
      `${button("fetch('/slow-token').then(send)")}<button id="eye" onclick="window.pressed = true">Show</button>`,
    ),
  );
  await tab.click('#submit');
  await tab.click('#eye');
  const { x, y } = await (await tab.$('#password')).boundingBox();
  await tab.mouse.click(x + 10, y + 5, { count: 2 });
  await tab.keyboard.down('Shift');
  await tab.keyboard.press('Tab');
  await tab.keyboard.up('Shift');
  await tab.keyboard.type('x');
  await tab.$eval('#password', (field) => field.select());
  const state = await tab.$eval('#password', (field) => [
    field.value,
    field.matches(':focus'),
    'pressed' in window,
  ]);
  expect(state).toEqual([MARKER, false, false]);
  reply.resolve('');
  await accepted(login);
});

test('a login that left with the decoy is told at once, and "Sign in" in the popup then works', async () => {
  const { keyveil } = member;
  const login = await openFilled(
    member,
    tab,
    formless(
      '<img id="go" width="40" height="20" alt="">',
      "$('password').after($('go')); $('go').onclick = send; onkeydown = ({ key }) => key === 'Enter' && send()",
    ),
  );
  await expect.poll(() => noticeOf(tab)).toContain('cannot tell which button');
  await tab.click('#go');
  expect(await login.nextAttempt()).toMatchObject({ accepted: false });
  await expect.poll(() => noticeOf(tab)).toContain('sent the decoy');
  const popup = await keyveil.popup();
  // Another test's login on this site must not be given the longer wait.
  onTestFinished(() => keyveil.control.evaluate(() => chrome.storage.session.remove('guard.missedOrigins')));
  await popup.click('Sign in');
  await accepted(login);
  await popup.close();
});

describe('the password does not go', () => {
  test('where the member pasted the decoy', async () => {
    const login = await openFilled(member, tab);
    const decoy = await valueOf(tab);
    await tab.$eval('#submit', (after) =>
      after.insertAdjacentHTML('afterend', '<input id="other" name="other" type="password">'),
    );
    await tab.type('#other', decoy);
    await tab.click('#submit');
    expect((await login.nextAttempt()).fields).toEqual({ username: 'ada', other: decoy, password: MARKER });
  });

  test('into another field that a script gave the decoy', async () => {
    const login = await openFilled(member, tab);
    const decoy = await valueOf(tab);
    await tab.$eval('#username', (field, value) => (field.value = value), decoy);
    await tab.click('#submit');
    expect((await login.nextAttempt()).fields).toEqual({ username: decoy, password: MARKER });
  });

  test('notALogin: with a button that registers an account', async () => {
    const login = await openFilled(member, tab, {
      page: (action) => loginForm(action).replace('</form>', '<button id="join">Register</button>$&'),
    });
    const decoy = await valueOf(tab);
    await tab.click('#join');
    expect(await login.nextAttempt()).toMatchObject({ password: decoy });
  });

  test('unsafeTransport: to a destination that the form got after the fill', async () => {
    await openFilled(member, tab);
    await tab.evaluate(() => (document.forms[0].action = 'https://stranger.example/'));
    await tab.click('#submit');
    expect([await valueOf(tab), await noticeOf(tab)]).toEqual([
      '',
      expect.stringContaining('held this login back'),
    ]);
  });

  test('unsafeTransport: into the address, also with a character typed after it', async () => {
    const login = await openFilled(member, tab, {
      page: (action) => loginForm(action).replace('method="post"', ''),
    });
    await tab.focus('#password');
    for (const key of ['End', 'x', 'Enter']) await tab.keyboard.press(key);
    await expect.poll(() => noticeOf(tab)).toContain('address bar');
    expect([tab.url(), login.attempts]).toEqual([login.url, []]);
  });
});

test('an edit of the decoy empties the field, so that no spoiled login is sent', async () => {
  await openFilled(member, tab);
  await tab.focus('#password');
  for (const key of ['Home', 'Delete']) await tab.keyboard.press(key);
  expect([await valueOf(tab), await noticeOf(tab)]).toEqual([
    '',
    expect.stringContaining('cannot be edited'),
  ]);
});

test('leftInPage: the field is empty when the page is left, and after Back', async () => {
  const login = await openFilled(member, tab);
  await tab.evaluate(() => {
    addEventListener('pagehide', () => navigator.sendBeacon('/leaving', `[${$('password').value}]`));
  });
  await tab.goto(member.sites.route('www.hidden.example', '/elsewhere', 'Elsewhere'));
  const beacon = await until('the beacon', () =>
    member.sites.requests.find(({ url }) => url.pathname === '/leaving'),
  );
  expect(String(beacon.body)).toBe('[]');
  await tab.evaluate(() => history.back());
  await expect.poll(() => valueOf(tab).catch(() => 'not back yet')).toBe('');
  await fill(member, tab);
  await tab.evaluate(() => $('submit').click());
  await accepted(login);
  await expect.poll(() => tab.title().catch(() => '')).toBe('Welcome');
});

test('leftInPage: a tab that is left open is emptied after three minutes', async () => {
  await loadInUsedTab(tab, addLogin(member.sites, { host: 'left.hidden.example' }).url);
  const passTime = await controlTime(member, tab);
  await fill(member, tab);
  await passTime(179_000);
  expect(await valueOf(tab)).not.toBe('');
  await passTime(180_000);
  expect([await valueOf(tab), await noticeOf(tab)]).toEqual(['', expect.stringContaining('three minutes')]);
});
