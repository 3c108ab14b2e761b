import type { ElementHandle, Page } from 'puppeteer-core';

export type Name = string | RegExp;

/** The elements that have a role without saying so. */
const NATIVE: Record<string, string> = {
  button: 'button',
  checkbox: '[type=checkbox]',
  combobox: 'select',
  dialog: 'dialog',
  heading: 'h1, h2, h3',
  link: 'a[href]',
  progressbar: 'progress',
  region: 'section[aria-label]',
  searchbox: '[type=search]',
  table: 'table',
  textbox: 'textarea, input:not([type=checkbox], [type=search])',
};

/** Close to the accessible name. */
export function roughName(element: Element): string {
  const spoken = (node: Node): string =>
    node instanceof Element
      ? node.ariaHidden === 'true'
        ? ''
        : [...node.childNodes].map(spoken).join('')
      : (node.textContent ?? '');
  const labels = [...((element as HTMLInputElement).labels ?? []), ...(element.ariaLabelledByElements ?? [])];
  const text = element.ariaLabel || labels.map(spoken).join(' ') || spoken(element);
  return text.replace(/\s+/g, ' ').trim();
}

/** Runs in the page. With a modal dialog open, all else is out of reach. */
function findInPage(selector: string, name: string | null, nameOf: typeof roughName): Element[] {
  const scope = [...document.querySelectorAll(':modal')].at(-1) ?? document;
  return [...document.querySelectorAll(selector)].filter(
    (each) => scope.contains(each) && each.checkVisibility() && (name === null || nameOf(each) === name),
  );
}

function askAccessibilityTree(page: Page, role?: string, name?: string): Promise<ElementHandle[]> {
  const exact = name === undefined ? '' : `[name=${name.includes('"') ? `'${name}'` : `"${name}"`}]`;
  return page.$$(`aria/${exact}${role ? `[role="${role}"]` : ''}`);
}

async function askMarkup(page: Page, role?: string, name?: string): Promise<ElementHandle[]> {
  const native = role && NATIVE[role] ? `, :is(${NATIVE[role]}):not([role])` : '';
  const selector = role ? `[role=${role}]${native}` : 'input, textarea, select';
  const list = await page.evaluateHandle(
    `(${findInPage})(${JSON.stringify(selector)}, ${JSON.stringify(name ?? null)}, ${roughName})`,
  );
  return [...(await list.getProperties()).values()] as ElementHandle[];
}

/** The markup is close enough for most tests, and many times cheaper to ask than the accessibility tree. */
export async function query(
  page: Page,
  byTree: boolean,
  role?: string,
  name?: Name,
): Promise<ElementHandle[]> {
  const ask = byTree ? askAccessibilityTree : askMarkup;
  if (!(name instanceof RegExp)) return ask(page, role, name);
  const found = await ask(page, role);
  const names = await Promise.all(found.map((element) => element.evaluate(roughName)));
  return found.filter((_, index) => name.test(names[index]));
}
