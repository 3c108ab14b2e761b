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
function findInPage(selector: string, name: Name | undefined, nameOf: typeof roughName): Element[] {
  const scope = [...document.querySelectorAll(':modal')].at(-1) ?? document;
  const isNamed = (element: Element) =>
    name instanceof RegExp ? name.test(nameOf(element)) : name === undefined || nameOf(element) === name;
  return [...document.querySelectorAll(selector)].filter(
    (each) => scope.contains(each) && isNamed(each) && each.checkVisibility(),
  );
}

/** An expression for the elements, by their markup. Without a role, it finds fields. */
function inMarkup(role?: string, name?: Name): string {
  const native = role && NATIVE[role] ? `, :is(${NATIVE[role]}):not([role])` : '';
  const selector = role ? `[role=${role}]${native}` : 'input, textarea, select';
  const literal = name instanceof RegExp ? String(name) : JSON.stringify(name);
  return `(${findInPage})(${JSON.stringify(selector)}, ${literal}, ${roughName})`;
}

async function askAccessibilityTree(page: Page, role?: string, name?: Name): Promise<ElementHandle[]> {
  const exact = typeof name === 'string' ? `[name=${name.includes('"') ? `'${name}'` : `"${name}"`}]` : '';
  const found = await page.$$(`aria/${exact}${role ? `[role="${role}"]` : ''}`);
  if (!(name instanceof RegExp)) return found;
  const names = await Promise.all(found.map((element) => element.evaluate(roughName)));
  return found.filter((_, index) => name.test(names[index]));
}

/** The markup is close enough for most tests, and many times cheaper to ask than the accessibility tree. */
export function queriesOf(page: Page, byTree: boolean) {
  return {
    async handles(role?: string, name?: Name): Promise<ElementHandle[]> {
      if (byTree) return askAccessibilityTree(page, role, name);
      const list = await page.evaluateHandle(inMarkup(role, name));
      return [...(await list.getProperties()).values()] as ElementHandle[];
    },
    /** Evaluates `use`, the source of a function that takes the list of elements, in the page. */
    async run(role: string | undefined, name: Name | undefined, use: string) {
      if (!byTree) return page.evaluate(`(${use})(${inMarkup(role, name)})`);
      const found = await askAccessibilityTree(page, role, name);
      const run = await page.evaluateHandle(use);
      return run.evaluate((apply, ...elements) => apply(elements), ...found);
    },
  };
}
