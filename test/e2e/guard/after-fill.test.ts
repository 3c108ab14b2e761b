// @also firefox
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { isFirefox } from '../../harness/launch.ts';
import { signedInMember } from '../../harness/member.ts';
import { sharedBrowser } from '../../harness/shared-browser.ts';
import { until } from '../../harness/until.ts';
import { scriptTag } from '../../sandbox/sites/bundle.ts';
import { REACT_LOGIN } from '../../sandbox/sites/eye-buttons.ts';
import { escapeHtml } from '../../sandbox/sites/index.ts';
import { loginForm } from '../../sandbox/sites/login.ts';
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

/** Well short of the minute after which every field is emptied anyway. */
const isEmptiedSoon = (id?: string) => expect.poll(() => valueOf(tab, id), { timeout: 15_000 }).toBe('');

describe("browserReveal: the browser's own reveal control", () => {
  test('the field is empty before its menu opens', async () => {
    const login = await openFilled(member, tab);
    await tab.$eval('#password', (field) =>
      field.addEventListener('contextmenu', (event) => {
        window.atMenu = field.value;
        event.preventDefault();
      }),
    );
    await tab.click('#password', { button: 'right' });
    expect(await tab.evaluate('atMenu')).toBe('');
    expect(await noticeOf(tab)).toContain('Fill again');
    await fill(member, tab);
    await signsIn(login);
  });

  test.runIf(isFirefox)('"Reveal Password", chosen before the fill, is undone', async () => {
    await openFilled(member, tab);
    const inPage = (code: string) =>
      member.keyveil.privileged(`new Promise((resolve) => {
        const manager = gBrowser.selectedBrowser.messageManager;
        manager.addMessageListener('revealed', ({ data }) => resolve(data));
        manager.loadFrameScript('data:,' + encodeURIComponent(
          'sendAsyncMessage("revealed", content.document.getElementById("password").${code})'), false);
      })`);
    await tab.$eval('#password', (field) => (field.value = ''));
    await inPage('revealPassword = true');
    expect(await inPage('revealPassword')).toBe(true);
    await fill(member, tab);
    expect(await inPage('revealPassword')).toBe(false);
  });
});

describe('copyFromField: a filled field', () => {
  test.each(['copy', 'cut', 'dragstart'])('%s is blocked before the page hears of it', async (type) => {
    const login = await openFilled(member, tab);
    const outcome = await tab.$eval(
      '#password',
      (field, name) => {
        let heard = false;
        field.addEventListener(name, () => (heard = true));
        const allowed = field.dispatchEvent(new Event(name, { bubbles: true, cancelable: true }));
        return { allowed, heard };
      },
      type,
    );
    expect(outcome).toEqual({ allowed: false, heard: false });
    await signsIn(login);
  });

  test("a site's copy button gets nothing onto the clipboard", async () => {
    const copy = `const box = document.createElement('textarea');
      box.value = $('password').value; document.body.append(box);
      box.select(); document.execCommand('copy'); box.remove();`;
    const button = `<button type="button" id="copy" onclick="${copy}">Copy</button>`;
    await member.keyveil.writeClipboard('before');
    const login = await openFilled(member, tab, { page: (action) => loginForm(action, button) });
    await tab.click('#copy');
    expect(await member.keyveil.readClipboard()).toBe('before');
    expect(await noticeOf(tab)).toContain('blocked copying');
    await signsIn(login);
  });
});

describe('leftInPage: once the login is sent', () => {
  const post = (action: string, id: string) => `fetch('${action}', { method: 'POST',
    body: new URLSearchParams({ username: $('username').value, password: $('${id}').value }) })`;

  test('a hidden copy that is read late is sent, and then emptied with the field', async () => {
    const login = await openFilled(member, tab, {
      page: (action) => `${loginForm(action, '<input type="hidden" id="carrier">')}<script>
        $('password').oninput = () => ($('carrier').value = $('password').value);
        document.forms[0].onsubmit = (event) => {
          event.preventDefault();
          setTimeout(() => ${post(action, 'carrier')}, 400);
        };</script>`,
    });
    await tab.click('#submit');
    expect(await login.nextAttempt()).toMatchObject({ accepted: true });
    await isEmptiedSoon();
    expect(await valueOf(tab, 'carrier')).toBe('');
  });

  test('a login without a form is emptied after its request', async () => {
    const login = await openFilled(member, tab, {
      page: (action) => `<div><input id="username" aria-label="Username"><input id="password" type="password">
        <button id="submit" onclick="${post(action, 'password')}">Sign in</button></div>`,
    });
    await tab.click('#submit');
    expect(await login.nextAttempt()).toMatchObject({ accepted: true });
    await isEmptiedSoon();
  });

  test("React's own copy goes too, and a second fill signs in", async () => {
    const script = await scriptTag(member.sites, REACT_LOGIN);
    const login = await openFilled(member, tab, {
      page: (action) => `<div id="app" data-action="${action}"></div>${script}`,
    });
    await tab.click('#submit');
    await login.nextAttempt();
    await isEmptiedSoon();
    expect(await valueOf(tab, 'length')).toBe('0');
    await fill(member, tab);
    await tab.click('#submit');
    expect(await login.nextAttempt()).toMatchObject({ accepted: true });
  });

  test('the field is empty when the page is left, and after Back', async () => {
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
    expect(await login.nextAttempt()).toMatchObject({ accepted: true });
    await expect.poll(() => tab.title().catch(() => '')).toBe('Welcome');
  });
});

describe('leftInPage: a server that echoes the password', () => {
  const echoes = ({ password, request }) =>
    leakDetector.page(
      `<p>${escapeHtml(password)} is wrong</p><input id="twin" value="${escapeHtml(password)}" hidden>
      <script>$('twin').hidden = false</script>` +
        loginForm(request.url.pathname).replace('type="password"', `$& value="${escapeHtml(password)}"`),
    );

  async function failLogin(before = async () => {}) {
    const login = await openFilled(member, tab, {
      reply: (attempt) => (attempt.accepted ? 'Welcome' : echoes(attempt)),
    });
    await tab.type('#username', 'typo');
    await before();
    await Promise.all([tab.waitForNavigation(), tab.click('#submit')]);
    expect(await login.nextAttempt()).toMatchObject({ accepted: false, password: MARKER });
    await tab.waitForSelector('#submit', { visible: true });
    expect(await leaksOn(tab)).toEqual([]);
    expect([await valueOf(tab), await valueOf(tab, 'twin')]).toEqual(['', '']);
    expect(await noticeOf(tab)).toContain('Keyveil');
    return login;
  }

  test('never gets it painted, and one more fill signs in', async () => {
    const login = await failLogin();
    await fill(member, tab);
    await signsIn(login);
  });

  test('is guarded for as long as its tab or a duplicate is open, in ciphertext', async () => {
    await failLogin();
    const stored = () => member.keyveil.control.evaluate(() => chrome.storage.session.get('kept:echoCovers'));
    await expect.poll(async () => (await stored())['kept:echoCovers'].at(-1).until).toBeNull();
    expect(JSON.stringify(await stored())).not.toContain('marker');
    const { control, tabId } = member.keyveil;
    const copy = await control.evaluate(async (id) => (await chrome.tabs.duplicate(id)).id, await tabId(tab));
    await expect.poll(async () => (await stored())['kept:echoCovers'].at(-1).tabIds).toContain(copy);
    await control.evaluate((id) => chrome.tabs.remove(id), copy);
    await tab.bringToFront();
  });

  test('is guarded in a tab that the form opens', async () => {
    const { keyveil } = member;
    const login = await openFilled(member, tab, {
      reply: echoes,
      page: (action) => loginForm(action).replace('<form', '$& target="_blank"'),
    });
    await tab.click('#submit');
    const opened = await until('the new tab', async () =>
      (await keyveil.browser.pages()).find((page) => page.url() === login.action),
    );
    await opened.waitForSelector('#submit', { visible: true });
    expect(await leaksOn(opened)).toEqual([]);
    await opened.close();
  });

  test('is guarded in no other tab, and on no other port', async () => {
    await failLogin();
    const { sites } = member;
    const url = sites.route('www.hidden.example', '/guess', `<p>${escapeHtml(MARKER)}</p>`);
    const other = await member.keyveil.visit(url);
    for (const [page, address] of [
      [other, url],
      [tab, sites.url('www.hidden.example', '/guess', 'http')],
    ]) {
      await page.bringToFront();
      await page.goto(address);
      await page.waitForSelector('p', { visible: true });
      expect(await page.$eval('p', (text) => text.textContent)).toBe(MARKER);
    }
    await other.close();
  });

  test('is guarded after the vault is locked and the worker stopped', async () => {
    onTestFinished(member.unlock);
    await failLogin(async () => {
      await member.lock();
      await member.keyveil.stopWorker();
    });
  });
});
