// Usage: npm start [-- --headless]
import { join } from 'node:path';
import { type Keyveil, launch } from '../harness/launch.ts';
import { ensureBrowser } from '../tools/install-browser.ts';
import { root } from '../../src/build/paths.ts';
import { giveUp, run } from '../tools/run.ts';
import { demoBrowserArgs, startDemo } from './sandbox.ts';
import { walkThrough } from './walkthrough.ts';

const { DISPLAY, WAYLAND_DISPLAY, CI } = process.env;
const hasDisplay = process.platform !== 'linux' || Boolean(DISPLAY || WAYLAND_DISPLAY);

await ensureBrowser('chromium');
console.log('Building into .output…');
if (
  !(await run(process.execPath, ['src/build/cli.ts', 'chrome-mv3', 'chrome-mv3-managed'], {
    stdio: ['ignore', 'ignore', 'inherit'],
  }))
) {
  giveUp('The build failed: see above.');
}

const demo = await startDemo();
const { member, owner, site, sealedSite } = demo;

// The managed build can show both kinds of fill: on a host that policy lists it fills as the standard build does.
const options = {
  extension: join(root, '.output/chrome-mv3-managed'),
  policy: { managed: { guardedFillHosts: [new URL(site.url).hostname] } },
  args: await demoBrowserArgs(),
};

async function openWindow(): Promise<Keyveil | null> {
  if (!hasDisplay || CI || process.argv.includes('--headless')) return null;
  return launch({ ...options, headless: false }).catch((error) => {
    console.log(`\nNo window could be opened: ${error.message.split('\n')[0]}`);
    return null;
  });
}

async function handOver(keyveil: Keyveil): Promise<void> {
  const [blank] = await keyveil.browser.pages();
  const popup = await keyveil.signIn(demo.url, member);
  await keyveil.visit(sealedSite.url);
  await (await keyveil.visit(site.url)).bringToFront();
  await Promise.all([blank.close(), popup.close(), keyveil.control.close()]);
  console.log(`
The browser is signed in as ${member.email}. Keyveil is under the puzzle piece in its toolbar.

  Guarded fill  ${site.url}
                Fill "Demo site", press the site's eye button, and try to show or copy the password.
  Sealed fill   ${sealedSite.url}
                Fill it, read password.value in the developer tools, and sign in: the page holds only a decoy.
  Admin page    Sign out, sign in as ${owner.email}, and open it from the popup.

This browser reaches only this machine. Close it, or press Ctrl+C, to stop.`);
  await new Promise((resolve) => keyveil.browser.once('disconnected', resolve));
}

const windowed = await openWindow();
const keyveil = windowed ?? (await launch(options));
try {
  await (windowed ? handOver(keyveil) : walkThrough(keyveil, demo));
} finally {
  await Promise.all([keyveil.close(), demo.close()]);
}
