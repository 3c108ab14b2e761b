import { join } from 'node:path';
import type { Page } from 'puppeteer-core';
import { bundle } from '../../sandbox/sites/bundle.ts';
import { root } from '../../../src/build/paths.ts';

const modules = [
  'find/login',
  'find/code',
  'find/card',
  'find/custom',
  'find/form',
  'find/typed',
  'card',
  'boxes',
  'survey',
  'fill',
];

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

/** Fills this markup with the values and the custom fields. Lists each box that then differs from its `data-gets`. */
export function wrongBoxes(page: Page, markup: string, own: Record<string, string>, fields = []) {
  const custom = fields.map(({ name, link, secret = false }, at) => {
    return { slot: `fields.${at}`, name, link, secret, masked: secret, ownStep: name !== 'password' };
  });
  const values = { ...own };
  for (const [at, { value, link }] of fields.entries()) values[`fields.${at}`] = value ?? own[link];
  return page.evaluate(
    (body, wanted, values) => {
      document.body.setHTMLUnsafe(body);
      document.querySelector('[autofocus]')?.focus();
      const boxes = [...document.querySelectorAll('input,select')];
      const stateOf = (box) => (box.type === 'radio' ? String(box.checked) : box.value);
      const before = boxes.map(stateOf);
      const { token, slots } = finder.survey(wanted);
      const typed = Object.entries(values).filter(
        ([slot]) => slots.includes(slot) || slot.startsWith('card.'),
      );
      const entries = typed.map(([slot, value]) => ({ slot, value, care: 'plain' }));
      finder.put({ token, entries, username: '', submit: false });
      return boxes.flatMap((box, at) =>
        stateOf(box) === (box.dataset.gets ?? before[at]) ? [] : `${box.outerHTML} holds "${stateOf(box)}"`,
      );
    },
    markup,
    { slots: Object.keys(own), custom, sure: false },
    values,
  );
}
