import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { signedInMember } from '../../harness/member.ts';
import { sharedBrowser } from '../../harness/shared-browser.ts';
import { addLogin } from '../../sandbox/sites/login.ts';

const LOGIN = { username: 'ada', password: 'Marker-20d4-footprint', uris: ['known.example'] };
let member, keyveil, ids;

beforeAll(async () => {
  member = await signedInMember(sharedBrowser(), {
    items: { restricted: LOGIN, open: { ...LOGIN, in: 'Open' } },
  });
  ({ keyveil, ids } = member);
});
afterAll(() => member?.close());

/** Visits a login page, and lists what the browser compiles there for the extension. */
async function watchScripts(host) {
  const page = await keyveil.browser.newPage();
  const session = await page.createCDPSession();
  const scripts = [];
  session.on('Debugger.scriptParsed', (script) => {
    if (script.url.startsWith(keyveil.root)) scripts.push(script);
  });
  await session.send('Debugger.enable');
  await page.goto(addLogin(member.sites, { host }).url);
  await page.focus('#password');
  return { page, session, scripts };
}

async function sizesIn({ session, scripts }) {
  const sizeOf = async ({ url, scriptId }) => [
    url.slice(keyveil.root.length),
    Buffer.byteLength((await session.send('Debugger.getScriptSource', { scriptId })).scriptSource),
  ];
  return Object.fromEntries(await Promise.all(scripts.map(sizeOf)));
}

test('a page that no item matches gets at most 4 kB of script, and a matching one 80 kB more with the guard', async () => {
  const unknown = await watchScripts('unknown.example');
  await keyveil.send('fill.matches', { tabId: await keyveil.tabId(unknown.page) });
  // The later page having its button shows that the earlier one has had its turn.
  const known = await watchScripts('known.example');
  await known.page.waitForSelector('keyveil-button');
  const elsewhere = await sizesIn(unknown);
  expect(Object.keys(elsewhere)).toEqual(['listener.js']);
  expect(elsewhere['listener.js']).toBeLessThanOrEqual(4000);

  await keyveil.send('fill.item', { id: ids.restricted, tabId: await keyveil.tabId(known.page) });
  await known.page.waitForFunction('Symbol.for("keyveil") in navigator.credentials');
  const sizes = await sizesIn(known);
  const forPasskeys = ['passkey-hook.js', 'passkey-relay.js'];
  expect(Object.keys(sizes).toSorted()).toEqual(['guard.js', 'listener.js', 'page.js', ...forPasskeys]);
  expect(sizes['passkey-hook.js'] + sizes['passkey-relay.js']).toBeLessThanOrEqual(5000);
  expect(sizes['guard.js'] + sizes['page.js']).toBeLessThanOrEqual(80_000);
});

test('with the offer to save turned off, a page that no item matches gets no script', async () => {
  await keyveil.send('settings.set', { offerToSave: false });
  onTestFinished(() => keyveil.send('settings.set', { offerToSave: true }));
  const unknown = await watchScripts('unknown.example');
  await (await watchScripts('known.example')).page.waitForSelector('keyveil-button');
  expect(unknown.scripts).toEqual([]);
});

test('a matching page is not polled after an unrestricted fill', async () => {
  const { page, session } = await watchScripts('known.example');
  await page.waitForSelector('keyveil-button');
  await session.send('Profiler.enable');
  await session.send('Profiler.startPreciseCoverage', { callCount: true });

  /** The functions of Keyveil's that ran while the page's clock went on by some minutes. */
  async function callsWhileIdle() {
    await session.send('Profiler.takePreciseCoverage');
    const expired = new Promise((resolve) => session.once('Emulation.virtualTimeBudgetExpired', resolve));
    await session.send('Emulation.setVirtualTimePolicy', { policy: 'advance', budget: 120_000 });
    await expired;
    const { result } = await session.send('Profiler.takePreciseCoverage');
    return result
      .filter(({ url }) => url.startsWith(keyveil.root))
      .flatMap(({ functions }) => functions.filter(({ ranges }) => ranges[0].count > 0));
  }

  await keyveil.send('fill.item', { id: ids.open, tabId: await keyveil.tabId(page) });
  const { result } = await session.send('Profiler.takePreciseCoverage');
  expect(result.some(({ url }) => url.startsWith(keyveil.root))).toBe(true);
  expect(await callsWhileIdle()).toEqual([]);
});
