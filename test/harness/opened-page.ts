import type { Page } from 'puppeteer-core';
import type { Keyveil } from './launch.ts';
import { until } from './until.ts';

/** Waits for a tab or window that the extension opened. Firefox tells no address of an extension page, so each is asked. */
export function openedPage({ browser }: Keyveil, part: string): Promise<Page> {
  return until(`a page at ${part}`, async () => {
    for (const page of await browser.pages()) {
      const there = await page
        .evaluate((wanted) => location.href.includes(wanted) && document.readyState === 'complete', part)
        .catch(() => false);
      if (there) return page;
    }
  });
}

/** Waits until no tab shows this page of the extension. Firefox does not tell Puppeteer when one closes. */
export async function untilClosed({ control }: Keyveil, file: string): Promise<void> {
  const isOpen = async (name: string) =>
    (await chrome.runtime.getContexts({})).some(({ documentUrl }) => documentUrl?.includes(name));
  await until(`${file} to close`, async () => !(await control.evaluate(isOpen, file)));
}
