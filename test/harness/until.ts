import { setTimeout as pause } from 'node:timers/promises';
import type { Page } from 'puppeteer-core';

type Truthy<T> = Exclude<T, false | 0 | '' | null | undefined>;

/** Asks until the answer is truthy. A throw counts as "not yet", as pages navigate and re-render meanwhile. */
export async function until<T>(
  what: string,
  ask: () => T | Promise<T>,
  timeoutMs = 40_000,
): Promise<Truthy<T>> {
  const deadline = Date.now() + timeoutMs;
  for (let waitMs = 25; ; waitMs = Math.min(waitMs * 1.5, 150)) {
    const began = Date.now();
    let cause: unknown;
    try {
      const answer = await ask();
      if (answer) return answer as Truthy<T>;
    } catch (error) {
      cause = error;
    }
    if (Date.now() > deadline) throw new Error(`Timed out waiting for ${what}`, { cause });
    // On a busy machine, asking again at once would take the time from what is being waited for.
    await pause(Math.max(waitMs, Math.min(Date.now() - began, 300)));
  }
}

export async function untilLoaded(page: Page, url: string): Promise<void> {
  await until(`${url} to load`, () =>
    page.evaluate(() => location.href !== 'about:blank' && document.readyState === 'complete'),
  );
}

/** For a tab whose last form may still be landing: Firefox's driver can then miss the end of the next load. */
export async function loadInUsedTab(page: Page, url: string): Promise<void> {
  await until(`${url} to load`, () => page.goto(url, { timeout: 20_000 }).then(() => true));
}
