import { join } from 'node:path';
import type { Page } from 'puppeteer-core';
import { bundle } from '../../sandbox/sites/bundle.ts';
import { root } from '../../../src/build/paths.ts';

const modules = ['find/login', 'find/code', 'find/card', 'find/custom', 'find/form', 'find/typed', 'card'];

/**
 * Puts the field finder straight into a page, as `finder`. That tries hundreds of forms in a second or
 * two, where a fill through the extension takes a navigation each.
 */
export async function addFinder(page: Page): Promise<void> {
  const imports = modules.map(
    (name, index) => `import * as m${index} from ${JSON.stringify(join(root, `src/page/${name}.ts`))};`,
  );
  const code = await bundle(`${imports.join('\n')}
    window.chrome = { dom: { openOrClosedShadowRoot: () => null } };
    window.finder = { ${modules.map((_, index) => `...m${index}`).join(', ')} };`);
  await page.evaluate(code);
}

/** The `data-is` marks of what the finder takes for the login in this markup; "?" for an unmarked input. */
export function loginIn(page: Page, markup: string) {
  return page.evaluate((body) => {
    document.body.setHTMLUnsafe(body);
    const login = finder.findLogin(document);
    const mark = (input) => (input ? (input.dataset.is ?? `? ${input.outerHTML}`) : null);
    return { username: mark(login?.username), password: mark(login?.password), sure: login?.sure ?? false };
  }, markup);
}
