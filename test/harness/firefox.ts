import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import puppeteer, { type Browser, type Page } from 'puppeteer-core';
import type { Engine, EngineOptions, Policy } from './engine.ts';
import { requireBrowser } from './executables.ts';
import { until, untilLoaded } from './until.ts';

const uuid = '6b657976-6569-4c00-8000-000000000001';

const prefs = {
  'network.dns.forceResolve': '127.0.0.1',
  'network.proxy.type': 0,
  'network.trr.mode': 5,
  'dom.security.https_first': false,
  'devtools.jsonview.enabled': false,
  // Tabs behind the active one keep painting, like Chromium's with emulated focus.
  'layout.testing.top-level-always-active': true,
  // Painting in software is most of what a headless Firefox costs.
  'layout.frame_rate': 30,
  'dom.ipc.processPrelaunch.enabled': false,
  // Starting a process is most of the cost of a new tab.
  'dom.ipc.processReuse.unusedGraceMs': 60_000,
  'ui.prefersReducedMotion': 1,
  'browser.newtab.preload': false,
  'browser.pagethumbnails.capturing_disabled': true,
  'browser.translations.enable': false,
  'reader.parse-on-load.enabled': false,
  'extensions.webextensions.keepStorageOnUninstall': true,
  'extensions.webextensions.keepUuidOnUninstall': true,
};

/** Puppeteer has no public way to send a WebDriver BiDi command. */
async function bidi(browser: Browser, method: string, params: object) {
  return (await Reflect.get(browser, 'connection').send(method, params)).result;
}

async function privileged(browser: Browser, expression: string): Promise<unknown> {
  const { contexts } = await bidi(browser, 'browsingContext.getTree', { 'moz:scope': 'chrome', maxDepth: 0 });
  const answer = await bidi(browser, 'script.evaluate', {
    expression: `(async () => JSON.stringify((await (${expression})) ?? null))()`,
    target: { context: contexts[0].context },
    awaitPromise: true,
  });
  if (answer.type === 'exception') throw new Error(answer.exceptionDetails.text);
  return JSON.parse(answer.result.value);
}

/** Firefox sends no load event for an extension page, so the page itself is asked. */
async function openBehind(browser: Browser, url: string): Promise<Page> {
  const page = await browser.newPage({ background: true });
  const context = Reflect.get(page.mainFrame(), '_id');
  await bidi(browser, 'browsingContext.navigate', { context, url, wait: 'none' });
  await untilLoaded(page, url);
  return page;
}

/** A real policies.json inside the profile. Firefox reads it from there only in automation. */
function policyPrefs(profile: string, id: string, policy: Policy) {
  const file = join(profile, 'policies.json');
  const policies = { ...policy.browser, '3rdparty': { Extensions: { [id]: policy.managed ?? {} } } };
  writeFileSync(file, JSON.stringify({ policies }));
  return {
    'browser.policies.alternatePath': file,
    'security.turn_off_all_security_so_that_viruses_can_take_over_this_computer': true,
  };
}

export async function launchFirefox(options: EngineOptions): Promise<Engine> {
  const manifest = JSON.parse(readFileSync(join(options.extension, 'manifest.json'), 'utf8'));
  const { id } = manifest.browser_specific_settings.gecko;
  const browser = await puppeteer.launch({
    browser: 'firefox',
    executablePath: await requireBrowser('firefox'),
    headless: options.headless,
    userDataDir: options.profile,
    acceptInsecureCerts: true,
    defaultViewport: null,
    networkEnabled: false,
    timeout: 120_000,
    args: ['--remote-allow-system-access', ...options.args],
    env: { ...process.env, ...(options.policy && { MOZ_DISABLE_NONLOCAL_CONNECTIONS: '1' }) },
    extraPrefsFirefox: {
      ...prefs,
      'intl.locale.requested': options.language,
      'extensions.webextensions.uuids': JSON.stringify({ [id]: uuid }),
      ...(options.policy && policyPrefs(options.profile, id, options.policy)),
      ...options.prefs,
    },
  });
  try {
    await browser.installExtension(options.extension);
  } catch (error) {
    await browser.close();
    throw error;
  }
  const extension = `WebExtensionPolicy.getByID(${JSON.stringify(id)}).extension`;
  return {
    browser,
    root: `moz-extension://${uuid}/`,
    openBehind: (url) => openBehind(browser, url),
    privileged: (expression) => privileged(browser, expression),
    async stopWorker() {
      await privileged(browser, `${extension}.terminateBackground({ disableResetIdleForTest: true })`);
    },
    setPolicy: () => Promise.reject(new Error('Firefox reads policy at launch: use launch({ policy }).')),
    async setColorScheme(page, scheme) {
      const value = scheme === 'dark' ? 0 : 1;
      await privileged(
        browser,
        `Services.prefs.setIntPref('layout.css.prefers-color-scheme.content-override', ${value})`,
      );
      await until(`the ${scheme} scheme`, () =>
        page.evaluate(`matchMedia('(prefers-color-scheme: ${scheme})').matches`),
      );
    },
  };
}
