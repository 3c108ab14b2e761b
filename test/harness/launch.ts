import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from 'puppeteer-core';
import { buildOf } from './builds.ts';
import { launchChromium } from './chromium.ts';
import { readClipboard, writeClipboard } from './clipboard.ts';
import { keepDrawing } from './drawing.ts';
import type { EngineOptions } from './engine.ts';
import type { BrowserName } from './executables.ts';
import { launchFirefox } from './firefox.ts';
import { scratchFolder } from './scratch.ts';
import { type Screen, screenOf } from './screen.ts';
import { loadInUsedTab, until } from './until.ts';

export const browserName: BrowserName = process.env.KEYVEIL_BROWSER === 'firefox' ? 'firefox' : 'chromium';
export const isFirefox = browserName === 'firefox';

export interface LaunchOptions extends Partial<EngineOptions> {
  browser?: BrowserName;
  /** The Chromium build that has sealed fill. */
  managedBuild?: boolean;
  /** In Chromium, finds controls through the browser's own accessibility tree, as a screen reader does. */
  screenReader?: boolean;
  /** Keeps the profile on the disk, as a member's is. A benchmark needs that. */
  onDisk?: boolean;
}

export interface Credentials {
  email: string;
  password: string;
}

/** The manifest is a document of the extension's origin that runs none of its code. */
const CONTROL = 'manifest.json';
const MESSENGER = 'popup.html?messenger';
const popupSize = { width: 400, height: 600 };

function patient(page: Page): Page {
  page.setDefaultTimeout(60_000);
  return page;
}

/** A browser with Keyveil in it, which reaches nothing but loopback. A given `profile` is kept at close. */
export async function launch(options: LaunchOptions = {}) {
  const name = options.browser ?? browserName;
  const target =
    name === 'firefox' ? 'firefox-mv3' : options.managedBuild ? 'chrome-mv3-managed' : 'chrome-mv3';
  const extension = options.extension ?? (await buildOf(target));
  const scratch = scratchFolder({ onDisk: options.onDisk });
  const profile = options.profile ?? join(scratch, 'profile');
  mkdirSync(profile, { recursive: true });
  const settings = { headless: true, language: 'en-US', args: [], prefs: {}, ...options, extension, profile };
  const engine = await (name === 'firefox' ? launchFirefox : launchChromium)(settings);
  const { browser, root } = engine;

  const control = await engine.openBehind(root + CONTROL);
  let messenger: Promise<Page> | undefined;
  let reusedTab: Page | undefined;

  /** Opens an extension page behind the active tab, which so stays the one that the popup acts on. */
  async function open(path: string): Promise<Screen> {
    const page = patient(await engine.openBehind(root + path));
    // Firefox sets no viewport on an extension page.
    if (name === 'chromium' && path.startsWith('popup.html')) await page.setViewport(popupSize);
    const byTree = name === 'chromium' && options.screenReader === true;
    if (byTree) await keepDrawing(page);
    return screenOf(page, byTree);
  }

  /** A popup that sends only what a test gives it. Left to itself, it would ask and draw anew at each change. */
  async function openMessenger(): Promise<Page> {
    const page = patient(await engine.openBehind(root + MESSENGER));
    await page.evaluate(() => {
      const { runtime, tabs } = Reflect.get(window, 'browser') ?? chrome;
      Object.assign(window, { sendMessage: runtime.sendMessage.bind(runtime) });
      const never = () => new Promise(() => {});
      runtime.sendMessage = chrome.runtime.sendMessage = tabs.query = chrome.tabs.query = never;
      document.body.hidden = true;
    });
    return page;
  }

  async function sendRaw(type: string, input: unknown = {}) {
    const page = await (messenger ??= openMessenger());
    return page.evaluate((message) => Reflect.get(window, 'sendMessage')(message), { type, input });
  }

  async function visit(url: string): Promise<Page> {
    const page = patient(await browser.newPage());
    await page.goto(url);
    return page;
  }

  async function tabId(page: Page): Promise<number> {
    await page.bringToFront();
    return control.evaluate(
      async () => (await chrome.tabs.query({ active: true, currentWindow: true }))[0].id!,
    );
  }

  async function load(url: string): Promise<Page> {
    if (!reusedTab || reusedTab.isClosed()) return (reusedTab = await visit(url));
    await control.evaluate(
      async (id) => {
        const names = Object.keys(await chrome.storage.session.get(null));
        await chrome.storage.session.remove(names.filter((name) => name.endsWith(`:${id}`)));
      },
      await tabId(reusedTab),
    );
    await loadInUsedTab(reusedTab, url);
    return reusedTab;
  }

  /** Closes the hidden popup that `send` speaks through. The next `send` opens another. */
  async function closeMessenger() {
    const closing = messenger;
    messenger = undefined;
    await (await closing)?.close();
  }

  return {
    ...engine,
    name,
    profile,
    /** What `close` removes. */
    scratch,
    /** Evaluate here to use `chrome.*` and the extension's IndexedDB. It may send no message. */
    control,
    open,
    popup: () => open('popup.html'),
    closeMessenger,
    /** A message from the popup. Resolves to `{ ok, value }` or `{ ok, problem }`. */
    sendRaw,
    /** A message from the popup. Resolves to its value, or throws the problem's key. */
    async send(type: string, input: unknown = {}) {
      const answer = await sendRaw(type, input);
      if (!answer?.ok) throw new Error(`${type} was refused: ${JSON.stringify(answer?.problem)}`);
      return answer.value;
    },
    /** Opens a web page in a new tab, as the active one. */
    visit,
    /**
     * The same in the one tab that is kept for this, at a third of the cost. What the extension noted
     * about that tab (a waiting step, a notice, a restricted fill) is forgotten first.
     */
    load,
    /** Makes the page the active tab, and gives its id. */
    tabId,
    /** Closes every tab that a test opened. */
    async closeTabs() {
      reusedTab = undefined;
      await control.evaluate(
        async (kept) => {
          const tabs = await chrome.tabs.query({});
          const opened = tabs.slice(1).filter(({ url }) => !kept.includes(url!));
          await Promise.allSettled(opened.map(({ id }) => chrome.tabs.remove(id!)));
        },
        [root + CONTROL, root + MESSENGER],
      );
    },
    /** Signs in through the popup, and resolves to that popup once the first sync has ended. */
    async signIn(server: string, { email, password }: Credentials): Promise<Screen> {
      const popup = await open('popup.html');
      await popup.type('Server', server);
      await popup.type('Email', email);
      await popup.type('Master password', password);
      await popup.click('Sign in');
      await popup.find('searchbox', 'Search');
      await until('the first sync', async () => (await popup.sendRaw('vault.overview')).value);
      return popup;
    },
    stopWorker: () => engine.stopWorker(control),
    readClipboard: () => readClipboard(control),
    writeClipboard: (text: string) => writeClipboard(control, text),
    /** Installs a second extension from its files, `manifest.json` among them. Resolves to its id. */
    async addExtension(files: Record<string, string>): Promise<string> {
      const folder = mkdtempSync(join(scratch, 'extension-'));
      for (const [file, text] of Object.entries(files)) writeFileSync(join(folder, file), text);
      return (await browser.installExtension(folder)).id;
    },
    /** Ends the browser as a power cut would. Call `close` afterwards all the same. */
    async kill() {
      const child = browser.process()!;
      const ended = once(child, 'exit');
      if (process.platform === 'win32') child.kill('SIGKILL');
      else process.kill(-child.pid!, 'SIGKILL');
      await ended;
    },
    async close() {
      if (browser.connected) await browser.close();
      rmSync(scratch, { recursive: true, force: true, maxRetries: 5 });
    },
  };
}

export type Keyveil = Awaited<ReturnType<typeof launch>>;
