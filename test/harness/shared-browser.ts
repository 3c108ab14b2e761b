import { rmSync } from 'node:fs';
import { type Keyveil, launch } from './launch.ts';

// Vitest keeps a worker, and so this module, from one browser test file to the next.
const idle = new Map<boolean, Keyveil>();

/** Vitest ends a worker by a signal, and does not wait for a browser to quit. */
function killIdle(): void {
  for (const { browser, scratch } of idle.values()) {
    const child = browser.process()!;
    if (child.exitCode !== null || child.signalCode !== null) continue;
    if (process.platform === 'win32') child.kill('SIGKILL');
    else process.kill(-child.pid!, 'SIGKILL');
    rmSync(scratch, { recursive: true, force: true, maxRetries: 5 });
  }
  idle.clear();
}
process.once('exit', killIdle);
process.once('SIGTERM', () => process.exit());

/** No account, no tab, no cookie, and a background with its true clock and timers. */
async function reset(keyveil: Keyveil): Promise<void> {
  await keyveil.closeTabs();
  await keyveil.send('account.signOut');
  await keyveil.browser.deleteCookie(...(await keyveil.browser.cookies()));
  await keyveil.stopWorker();
}

/**
 * A browser that is signed out, and whose `close` resets it for the worker's next test file. A test that
 * needs a policy, a language, the toolbar or a profile of its own calls `launch`.
 */
export async function sharedBrowser({ managedBuild = false } = {}): Promise<Keyveil> {
  const kept = idle.get(managedBuild);
  idle.delete(managedBuild);
  // Puppeteer's own Firefox profile has password saving off, and a member's has it on.
  const keyveil =
    kept ?? (await launch({ managedBuild, kiosk: true, prefs: { 'signon.rememberSignons': true } }));
  let closed: Promise<void> | undefined;

  async function keep(): Promise<void> {
    try {
      await reset(keyveil);
    } catch (error) {
      await keyveil.close();
      throw error;
    }
    if (idle.has(managedBuild)) await keyveil.close();
    else idle.set(managedBuild, keyveil);
  }

  return { ...keyveil, close: () => (closed ??= keep()) };
}
