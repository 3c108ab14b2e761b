import { mkdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import type { Page } from 'puppeteer-core';
import { cache } from '../../src/build/paths.ts';
import { keepDrawing } from './drawing.ts';
import type { Keyveil } from './launch.ts';

const screenshots = join(cache, 'screenshots');

/** Runs `look` in light and in dark, once colour transitions have ended, and leaves the page light. */
async function inBothSchemes<T>(keyveil: Keyveil, page: Page, look: (scheme: string) => Promise<T>) {
  const seen: T[] = [];
  for (const scheme of ['dark', 'light'] as const) {
    await keyveil.setColorScheme(page, scheme);
    await page.evaluate(() => {
      for (const each of document.getAnimations()) {
        if (each.effect?.getComputedTiming().endTime !== Infinity) each.finish();
      }
    });
    seen.push(await look(scheme));
  }
  return seen;
}

/** Saves `<name>-dark.png` and `<name>-light.png` under `.cache/screenshots`, and gives their paths. */
export function screenshot(keyveil: Keyveil, page: Page, name: string): Promise<string[]> {
  mkdirSync(screenshots, { recursive: true });
  return inBothSchemes(keyveil, page, async (scheme) => {
    const path = join(screenshots, `${name}-${scheme}.png`) as `${string}.png`;
    const stop = await keepDrawing(page);
    await page.screenshot({ path });
    await stop();
    return path;
  });
}

/** What axe finds in light and in dark, one line for each element. */
export async function axeViolations(keyveil: Keyveil, page: Page): Promise<string[]> {
  if (!(await page.evaluate('"axe" in window'))) {
    await page.evaluate(readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8'));
  }
  const found = await inBothSchemes(keyveil, page, (scheme) =>
    page.evaluate(async (prefix) => {
      const axe: typeof import('axe-core') = Reflect.get(window, 'axe');
      // Only these rules look at colour, so the rest run once.
      const runOnly = prefix === 'dark' ? ['color-contrast', 'link-in-text-block'] : undefined;
      const { violations } = await axe.run({ resultTypes: ['violations'], runOnly });
      return violations.flatMap(({ id, nodes }) =>
        nodes.map((node) => `${prefix}: ${id}: ${node.html.slice(0, 120)}: ${node.failureSummary}`),
      );
    }, scheme),
  );
  return found.flat();
}
