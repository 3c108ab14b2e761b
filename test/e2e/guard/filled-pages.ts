import type { Page } from 'puppeteer-core';
import { leakDetectorFor } from '../../sandbox/sites/leak-detector.ts';
import { loadInUsedTab } from '../../harness/until.ts';
import { addLogin, type LoginOptions, loginForm } from '../../sandbox/sites/login.ts';

export const MARKER = 'Vq7"marker&<9fK2>x';
const USERNAME = 'ada';
/** Each item is for the site `<name>.example`. Only `open` is unrestricted. */
const PASSWORDS = { hidden: MARKER, open: MARKER, word: 'admin', same: USERNAME };
type ItemName = keyof typeof PASSWORDS;

export const GUARDED_ITEMS = Object.fromEntries(
  Object.entries(PASSWORDS).map(([name, password]) => [
    name,
    {
      username: USERNAME,
      password,
      uris: [`https://${name}.example`],
      in: name === 'open' ? 'Open' : 'Restricted',
    },
  ]),
);

export const leakDetector = leakDetectorFor(MARKER);
let pages = 0;

export async function fill({ keyveil, ids }, tab: Page, item: ItemName = 'hidden') {
  await keyveil.send('fill.item', { id: ids[item], tabId: await keyveil.tabId(tab) });
}

/** Loads a new login page in the tab and fills it, for a member who holds `GUARDED_ITEMS`. */
export async function openFilled(
  member,
  tab: Page,
  login: Partial<LoginOptions> = {},
  item: ItemName = 'hidden',
) {
  const password = PASSWORDS[item];
  const site = addLogin(member.sites, {
    host: `www.${item}.example`,
    path: `/login-${pages++}`,
    username: USERNAME,
    password,
    ...login,
    page: (action) => leakDetectorFor(password).script + (login.page ?? loginForm)(action),
  });
  await loadInUsedTab(tab, site.url);
  await fill(member, tab, item);
  return site;
}

export const valueOf = (page: Page, id = 'password') => page.$eval(`#${id}`, (field) => field.value);

export const noticeOf = (page: Page) =>
  page.evaluate(() => document.querySelector('[role=alert]')?.textContent ?? '');

/** Lets some more frames be painted, and gives what the leak detectors of the page's frames saw. */
export async function leaksOn(page: Page): Promise<string[]> {
  await page.evaluate(async () => {
    for (const end = seen.frames + 4; seen.frames < end;) await new Promise(requestAnimationFrame);
  });
  return (await Promise.all(page.frames().map((frame) => frame.evaluate(() => seen.leaks)))).flat();
}

/** Runs beside Keyveil's scripts, out of the page's reach. */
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

/** Call before a fill. The function that it gives runs those of Keyveil's timers that were set for up to `ms`. */
export async function controlTime({ keyveil }, page: Page) {
  const target = { tabId: await keyveil.tabId(page) };
  const beside = (func, ...args) =>
    keyveil.control.evaluate(
      `chrome.scripting.executeScript({ ...${JSON.stringify({ target, args })}, func: ${func} }).then(() => {})`,
    );
  await beside(takeOverTimers);
  return (ms: number) => beside((passed) => globalThis.passTime(passed), ms);
}
