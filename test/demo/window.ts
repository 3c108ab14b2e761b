import { type Keyveil, launch, type LaunchOptions } from '../harness/launch.ts';
import { bindDemoLogin, switchTo } from './binding.ts';
import { type Demo, demoBrowserArgs } from './sandbox.ts';

/** The managed build can show both kinds of fill: on a host that policy lists it fills as the standard build does. */
export async function demoOptions({ site }: Demo, extension: string): Promise<LaunchOptions> {
  const policy = { managed: { guardedFillHosts: [new URL(site.url).hostname] } };
  return { extension, policy, args: await demoBrowserArgs() };
}

/** Null where there is no display, or the window does not open. */
export async function openWindow(options: LaunchOptions): Promise<Keyveil | null> {
  const { DISPLAY, WAYLAND_DISPLAY, CI } = process.env;
  if (CI || (process.platform === 'linux' && !DISPLAY && !WAYLAND_DISPLAY)) return null;
  return launch({ ...options, headless: false }).catch((error) => {
    console.log(`\nNo window could be opened: ${error.message.split('\n')[0]}`);
    return null;
  });
}

/** Signs in, opens the demo sites, and resolves when the user closes the browser. */
export async function handOver(keyveil: Keyveil, demo: Demo): Promise<void> {
  const { member, owner, site, sealedSite } = demo;
  const [blank] = await keyveil.browser.pages();
  const popup = await keyveil.signIn(demo.url, member);
  const { recoveryKey } = await bindDemoLogin(keyveil, demo);
  await switchTo(keyveil, member);
  await keyveil.visit(sealedSite.url);
  await (await keyveil.visit(site.url)).bringToFront();
  await Promise.all([blank.close(), popup.close(), keyveil.closeMessenger()]);
  await keyveil.control.close();
  console.log(`
The browser is signed in as ${member.email}. Keyveil is under the puzzle piece in its toolbar.

  Guarded fill  ${site.url}
                Fill "Demo site", press the site's eye button, and try to show or copy the password.
  Sealed fill   ${sealedSite.url}
                Fill it, read password.value in the developer tools, and sign in: the page holds only a decoy.
  Binding       "Demo site" is bound: it opens only for this account and the Owner's, in this browser.
                Sign in as nightshift@acme.example to see a device that is not approved.
                The recovery key is ${recoveryKey}
  Admin page    Sign out, sign in as ${owner.email}, and open it from the popup.

This browser reaches only this machine. Close it, or press Ctrl+C, to stop.`);
  await new Promise((resolve) => keyveil.browser.once('disconnected', resolve));
}
