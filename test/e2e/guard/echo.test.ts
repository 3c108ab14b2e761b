// @also firefox
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { isFirefox } from '../../harness/launch.ts';
import { signedInMember, signIn } from '../../harness/member.ts';
import { sharedBrowser } from '../../harness/shared-browser.ts';
import { loadInUsedTab, until } from '../../harness/until.ts';
import { escapeHtml } from '../../sandbox/sites/index.ts';
import { addLogin, loginForm } from '../../sandbox/sites/login.ts';
import {
  controlTime,
  fill,
  GUARDED_ITEMS,
  leakDetector,
  leaksOn,
  MARKER,
  noticeOf,
  openFilled,
  valueOf,
} from './filled-pages.ts';

let member, tab;
beforeAll(async () => {
  member = await signedInMember(sharedBrowser(), { items: GUARDED_ITEMS });
  tab = await member.keyveil.visit('about:blank');
});
afterAll(() => member?.close());

async function signsIn(login) {
  await Promise.all([tab.waitForNavigation(), tab.click('#submit')]);
  expect(await login.nextAttempt()).toMatchObject({ accepted: true });
}

const echoes = ({ password, request }) =>
  leakDetector.page(
    `<p>${escapeHtml(password)} is wrong</p><input id="twin" value="${escapeHtml(password)}" hidden>
    <script>$('twin').hidden = false</script>` +
      loginForm(request.url.pathname).replace('type="password"', `$& value="${escapeHtml(password)}"`),
  );

async function failLogin(options = {}, before = async () => {}, item?) {
  const reply = (attempt) => (attempt.accepted ? 'Welcome' : echoes(attempt));
  const login = await openFilled(member, tab, { reply, ...options }, item);
  await tab.type('#username', 'typo');
  await before();
  await Promise.all([tab.waitForNavigation(), tab.click('#submit')]);
  expect(await login.nextAttempt()).toMatchObject({ accepted: false });
  return login;
}

async function expectGuarded(page) {
  await page.waitForSelector('#submit', { visible: true });
  expect(await leaksOn(page)).toEqual([]);
  await expect.poll(() => valueOf(page)).toBe('');
  expect(await page.$eval('#twin', ({ type, inert }) => [type, inert])).toEqual(['password', true]);
  expect(await noticeOf(page)).toContain('Keyveil');
}

describe('leftInPage: a server that echoes the password', () => {
  test('never gets it painted, and one more fill signs in', async () => {
    const login = await failLogin();
    await expectGuarded(tab);
    await fill(member, tab);
    await signsIn(login);
  });

  test('is guarded in a tab that the form opens', async () => {
    const login = await openFilled(member, tab, {
      reply: echoes,
      page: (action) => loginForm(action).replace('<form', '$& target="_blank"'),
    });
    await tab.click('#submit');
    const opened = await until('the new tab', async () =>
      (await member.keyveil.browser.pages()).find((page) => page.url() === login.action),
    );
    await expectGuarded(opened);
    await opened.close();
  });

  test('is guarded in every tab, after sign-out too, and kept once, as ciphertext', async () => {
    const { keyveil, sites } = member;
    const host = 'tabs.hidden.example';
    const url = sites.route(host, '/again', (request) => echoes({ password: MARKER, request }));
    await failLogin({ host });
    await failLogin({ host });
    onTestFinished(() => signIn(keyveil, member.account));
    await keyveil.send('account.signOut');
    await keyveil.stopWorker();
    const other = await keyveil.visit(url);
    await expectGuarded(other);
    await other.close();
    await tab.bringToFront();
    const kept = await keyveil.control.evaluate(() => chrome.storage.session.get('kept:echoCovers'));
    expect(
      kept['kept:echoCovers'].filter(({ origins }) => origins.includes(new URL(url).origin)),
    ).toHaveLength(1);
    expect(JSON.stringify(kept)).not.toContain('marker');
  });

  test('is guarded in a tab that was open before, and on no other port or host', async () => {
    const { keyveil, sites } = member;
    const host = 'earlier.hidden.example';
    const page = `<p>${escapeHtml(MARKER)}</p>`;
    const earlier = await keyveil.visit(sites.route(host, '/guess', page));
    await failLogin({ host });
    await expect.poll(() => earlier.$eval('p', (text) => text.textContent)).toBe('••••••••');
    await earlier.close();
    await tab.bringToFront();
    for (const address of [
      sites.url(host, '/guess', 'http'),
      sites.route('unsent.hidden.example', '/guess', page),
    ]) {
      await loadInUsedTab(tab, address);
      await tab.waitForSelector('p', { visible: true });
      expect(await tab.$eval('p', (text) => text.textContent)).toBe(MARKER);
    }
  });

  test('is guarded after the vault is locked and the worker stopped', async () => {
    onTestFinished(member.unlock);
    await failLogin({ host: 'locked.hidden.example' }, async () => {
      await member.lock();
      await member.keyveil.stopWorker();
    });
    await expectGuarded(tab);
  });

  // Firefox shows JSON in a viewer of its own, which no extension may enter.
  test.skipIf(isFirefox)('is guarded in JSON', async () => {
    const reply = ({ password }) => ({
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify({ password }),
    });
    await failLogin({ reply });
    await expect.poll(() => tab.evaluate(() => document.body.innerText)).toContain('"password":"••••••••"');
  });

  test('is guarded with a letter typed after a password that is a word', async () => {
    const typeOn = async () => {
      await tab.focus('#password');
      for (const key of ['End', 'x']) await tab.keyboard.press(key);
    };
    const reply = ({ password, request }) =>
      `<p>${password}</p>${loginForm(request.url.pathname).replace('type="password"', `$& value="${password}"`)}`;
    await failLogin({ reply }, typeOn, 'word');
    await expect.poll(() => valueOf(tab)).toBe('');
    expect(await tab.$eval('p', (text) => text.textContent)).toBe('••••••••');
  });
});

test('leftInPage: a page that kept the password is still guarded minutes later', async () => {
  const script = `document.forms[0].onsubmit = (event) => { event.preventDefault(); window.kept = $('password').value; event.target.remove(); }`;
  const page = (action) => `${leakDetector.script}${loginForm(action)}<script>${script}</script>`;
  await loadInUsedTab(tab, addLogin(member.sites, { host: 'later.hidden.example', page }).url);
  const passTime = await controlTime(member, tab);
  await fill(member, tab);
  await tab.click('#submit');
  for (let round = 0; round < 3; round++) await passTime(3_600_000);
  await tab.evaluate(() =>
    document.body.append(Object.assign(document.createElement('input'), { id: 'again', value: kept })),
  );
  expect(await leaksOn(tab)).toEqual([]);
  expect(await valueOf(tab, 'again')).toBe(MARKER);
});

test("copyFromField: a site's copy button gets nothing onto the clipboard", async () => {
  const copy = `const box = document.createElement('textarea');
    box.value = $('password').value; document.body.append(box);
    box.select(); document.execCommand('copy'); box.remove(); return false`;
  await member.keyveil.writeClipboard('before');
  await openFilled(member, tab, {
    page: (action) => loginForm(action).replace('<form', `$& onsubmit="${copy}"`),
  });
  await tab.click('#submit');
  expect(await member.keyveil.readClipboard()).toBe('before');
  expect(await noticeOf(tab)).toContain('blocked copying');
});

test.runIf(isFirefox)(
  'browserReveal: "Reveal Password", chosen on the decoy, is undone as the login is sent',
  async () => {
    await openFilled(member, tab, {
      page: (action) => loginForm(action).replace('<form', '$& onsubmit="return false"'),
    });
    const inPage = (code: string) =>
      member.keyveil.privileged(`new Promise((resolve) => {
      const manager = gBrowser.selectedBrowser.messageManager;
      manager.addMessageListener('revealed', ({ data }) => resolve(data));
      manager.loadFrameScript('data:,' + encodeURIComponent(
        'sendAsyncMessage("revealed", content.document.getElementById("password").${code})'), false);
    })`);
    await inPage('revealPassword = true');
    expect(await inPage('revealPassword')).toBe(true);
    await tab.click('#submit');
    expect(await inPage('revealPassword')).toBe(false);
  },
);

describe('after a good login, a page that holds the password', () => {
  async function openSettings(fields: string, item?) {
    await signsIn(await openFilled(member, tab, {}, item));
    const page = (action) => `${leakDetector.script}<form method="post" action="${action}">
      <input id="first" name="first">${fields}<button id="save">Save</button></form>`;
    const settings = addLogin(member.sites, {
      host: `www.${item ?? 'hidden'}.example`,
      path: '/settings',
      page,
    });
    await loadInUsedTab(tab, settings.url);
    await tab.waitForSelector('#save', { visible: true });
    return settings;
  }

  test('shows it nowhere, lets nobody select it, and is saved as it was', async () => {
    const value = escapeHtml(MARKER);
    const settings = await openSettings(`<input type="password" name="masked" value="${value}">
      <input name="plain" value="smtp://ada:${value}@mail"><textarea name="config">key = ${value}</textarea>
      <div id="editor" contenteditable data-config="${value}">key = ${value}</div>`);
    expect(await leaksOn(tab)).toEqual([]);
    await tab.focus('#first');
    await tab.keyboard.press('Tab');
    expect(await tab.evaluate(() => document.activeElement.id)).toBe('save');
    expect(await tab.$eval('#editor', (editor) => [editor.textContent, editor.dataset.config])).toEqual([
      `key = ${MARKER}`,
      MARKER,
    ]);
    await Promise.all([tab.waitForNavigation(), tab.click('#save')]);
    expect((await settings.nextAttempt()).fields).toEqual({
      first: '',
      masked: MARKER,
      plain: `smtp://ada:${MARKER}@mail`,
      config: `key = ${MARKER}`,
    });
  });

  test('as an ordinary word is left alone', async () => {
    await openSettings('<input id="role" name="role" value="admin">', 'word');
    await tab.evaluate(() => new Promise(requestAnimationFrame));
    expect(await tab.$eval('#role', ({ type, value, inert }) => [type, value, inert])).toEqual([
      'text',
      'admin',
      false,
    ]);
  });

  test('searchOracle: because the member typed it among guesses does not tell them', async () => {
    const guesses = `one ${MARKER} two`;
    await openSettings(
      `<p id="preview"></p><script>$('first').oninput = () => ($('preview').textContent = $('first').value)</script>`,
    );
    await tab.type('#first', guesses);
    await leaksOn(tab);
    expect(await tab.evaluate(() => [$('first').type, $('first').value, $('preview').textContent])).toEqual([
      'text',
      guesses,
      guesses,
    ]);
    expect(await noticeOf(tab)).toBe('');
  });
});
