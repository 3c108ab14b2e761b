import { createHash } from 'node:crypto';
import { realpathSync } from 'node:fs';
import puppeteer, { type Browser, type Page } from 'puppeteer-core';
import type { Engine, EngineOptions, Policy } from './engine.ts';
import { requireBrowser } from './executables.ts';
import { hasSharedMemory } from './scratch.ts';
import { until, untilLoaded } from './until.ts';

/** Chromium names an unpacked extension after the hash of its path, written with the letters a to p. */
function idOf(folder: string): string {
  const path = Buffer.from(realpathSync(folder), process.platform === 'win32' ? 'utf16le' : 'utf8');
  const hex = createHash('sha256').update(path).digest('hex').slice(0, 32);
  return hex.replace(/./g, (digit) => String.fromCharCode(97 + parseInt(digit, 16)));
}

async function openBehind(browser: Browser, url: string): Promise<Page> {
  // Opened on its address at once: a blank tab first would cost a renderer process of its own.
  const devtools = await browser.target().createCDPSession();
  const { targetId } = await devtools.send('Target.createTarget', { url, background: true });
  await devtools.detach();
  const target = await browser.waitForTarget((each) => Reflect.get(each, '_targetId') === targetId);
  const page = await target.asPage();
  await page.emulateFocusedPage(true);
  await untilLoaded(page, url);
  return page;
}

/** Goes through the policy service of this one browser process, so the machine's policy files stay as they are. */
async function setPolicy(browser: Browser, id: string, policy: Policy): Promise<void> {
  const mandatoryPlatformPolicy = { source: 4, scope: 1, level: 1 };
  const entries = (namespace: string, values = {}) =>
    Object.entries(values).map(([name, value]) => ({ namespace, name, value, ...mandatoryPlatformPolicy }));
  const json = JSON.stringify([...entries('chrome', policy.browser), ...entries(id, policy.managed)]);
  const page = await openBehind(browser, 'chrome://policy/test');
  // A string, since the test runner would rewrite a dynamic import.
  await page.evaluate(
    `import('chrome://resources/js/cr.js').then((cr) => cr.sendWithPromise('setLocalTestPolicies', ${JSON.stringify(json)}, ''))`,
  );
  await page.close();
}

async function stopWorker(control: Page): Promise<void> {
  const devtools = await control.createCDPSession();
  let status = '';
  devtools.on('ServiceWorker.workerVersionUpdated', ({ versions }) => {
    const own = versions.find(({ scriptURL }) => new URL(scriptURL).host === new URL(control.url()).host);
    // An open page may wake the worker again at once, so a stop is remembered.
    if (own && status !== 'stopped') status = own.runningStatus;
  });
  await devtools.send('ServiceWorker.enable');
  await until('the state of the worker', () => status);
  await devtools.send('ServiceWorker.stopAllWorkers');
  await until('the worker to stop', () => status === 'stopped');
  await devtools.detach();
}

export async function launchChromium(options: EngineOptions): Promise<Engine> {
  const browser = await puppeteer.launch({
    executablePath: await requireBrowser('chromium'),
    headless: options.headless,
    userDataDir: options.profile,
    pipe: true,
    issuesEnabled: false,
    enableExtensions: true,
    ignoreDefaultArgs: [
      // In a window this flag only adds a banner.
      ...(options.headless ? [] : ['--enable-automation']),
      ...(hasSharedMemory ? ['--disable-dev-shm-usage'] : []),
    ],
    defaultViewport: null,
    networkEnabled: false,
    timeout: 120_000,
    // Shorter than a test's own limit, so that a call that hangs is named.
    protocolTimeout: 100_000,
    env: { ...process.env, LANGUAGE: options.language },
    args: [
      '--host-resolver-rules=MAP * 127.0.0.1, EXCLUDE ::1',
      '--no-proxy-server',
      '--ignore-certificate-errors',
      '--disable-component-update',
      '--disable-domain-reliability',
      '--disable-features=AutofillServerCommunication,DnsOverHttps,HttpsUpgrades,SpareRendererForSitePerProcess',
      '--window-size=1280,900',
      `--lang=${options.language}`,
      ...(options.headless ? ['--disable-gpu'] : []),
      ...(options.kiosk ? ['--kiosk', '--screen-info={1280x900}'] : []),
      // Chromium refuses to start its sandbox as root.
      ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
      ...options.args,
    ],
  });
  try {
    if (options.policy) await setPolicy(browser, idOf(options.extension), options.policy);
    const { id } = await browser.installExtension(options.extension, {
      enabledInIncognito: options.inPrivateWindows,
    });
    return {
      browser,
      root: `chrome-extension://${id}/`,
      openBehind: (url) => openBehind(browser, url),
      stopWorker,
      setPolicy: (policy) => setPolicy(browser, id, policy),
      setColorScheme: (page, value) => page.emulateMediaFeatures([{ name: 'prefers-color-scheme', value }]),
    };
  } catch (error) {
    await browser.close();
    throw error;
  }
}
