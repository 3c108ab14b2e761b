// Usage: npm run dev
import { join } from 'node:path';
import { createServer } from 'wxt';
import { cache, root } from '../../src/build/paths.ts';
import { targets } from '../../src/build/targets.ts';
import type { Keyveil } from '../harness/launch.ts';
import { ensureBrowser } from '../tools/install-browser.ts';
import { startDemo } from './sandbox.ts';
import { demoOptions, handOver, openWindow } from './window.ts';

const TARGET = 'chrome-mv3-managed';
// Not in .output, where `npm run zip` would take it for a release.
const outDir = join(cache, 'dev');
const extension = join(outDir, TARGET);

/** Without it Chromium turns an unpacked extension off when it reloads. */
async function turnOnDeveloperMode(keyveil: Keyveil): Promise<void> {
  const settings = await keyveil.openBehind('chrome://extensions/');
  await settings.evaluate('chrome.developerPrivate.updateProfileConfiguration({ inDeveloperMode: true })');
  await settings.close();
}

await ensureBrowser('chromium');
process.env.NODE_ENV = 'development';
const wxt = await createServer({ root, outDir, ...targets[TARGET], webExt: { disabled: true } });
await wxt.start();
const demo = await startDemo();
console.log('\nA change to a screen reloads that page. Any other reloads Keyveil, which locks the vault.');

const keyveil = await openWindow(await demoOptions(demo, extension));
if (keyveil) {
  try {
    await turnOnDeveloperMode(keyveil);
    await handOver(keyveil, demo);
  } finally {
    await Promise.all([keyveil.close(), demo.close(), wxt.stop()]);
  }
} else {
  console.log(`There is no window to open. Load ${extension} in a browser yourself. Ctrl+C stops.`);
}
