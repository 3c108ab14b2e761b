import type { Page } from 'puppeteer-core';
import { type Name, queriesOf, roughName } from './query.ts';
import { until } from './until.ts';

// In the accessibility tree, finding and acting are separate turns, so each action checks that its element is still in the page.
function clickIfReady(element: Element): boolean {
  if (!element.isConnected || element.matches(':disabled')) return false;
  (element as HTMLElement).focus();
  (element as HTMLElement).click();
  return true;
}

function enterIfReady(element: Element, value: string): boolean {
  if (!element.isConnected || !element.matches(':is(input, textarea, select):enabled')) return false;
  const field = element as HTMLInputElement | HTMLSelectElement;
  const option = 'options' in field && [...field.options].find((o) => o.label === value || o.value === value);
  if (option === undefined) return false;
  field.focus();
  field.value = option ? option.value : value;
  for (const type of ['input', 'change']) field.dispatchEvent(new Event(type, { bubbles: true }));
  return true;
}

/** Drives a page as a screen reader's user would: by role and accessible name. */
export function screenOf(page: Page, byTree = false) {
  const { handles: query, run } = queriesOf(page, byTree);
  const has = (role: string, name?: Name): Promise<boolean> => run(role, name, '(all) => all.length > 0');
  const text = () => page.evaluate(() => document.body.innerText);

  async function waitFor<T>(what: string, ask: () => Promise<T>) {
    try {
      return await until(what, ask);
    } catch (error) {
      const shown = await text().catch(() => '(nothing: it is closed)');
      throw new Error(`Timed out waiting for ${what}. The page says:\n${shown.slice(0, 1500)}`, {
        cause: error,
      });
    }
  }

  const find = (role: string, name?: Name) =>
    waitFor(`${role} ${name ?? ''}`, async () => (await query(role, name))[0]);

  return {
    page,
    text,
    /** Waits for the first such element. */
    find,
    /** Those that are there now. */
    all: (role: string, name?: Name) => query(role, name),
    has,
    names: (role: string): Promise<string[]> => run(role, undefined, `(all) => all.map(${roughName})`),
    isDenied: async (name: Name) =>
      (await find('button', name)).evaluate((each) => each.ariaDisabled === 'true'),
    /** Also clicks an `aria-disabled` control, as a person can. */
    async click(name: Name, role = 'button') {
      await waitFor(`${role} ${name}`, () =>
        run(role, name, `([first]) => first && (${clickIfReady})(first)`),
      );
    },
    /** Replaces the text of an input, or picks a select's option by label or value. */
    async type(name: string, value: string) {
      const enter = `(all) => all.some((field) => (${enterIfReady})(field, ${JSON.stringify(value)}))`;
      await waitFor(`field ${name}`, () => run(undefined, name, enter));
    },
    async waitForText(wanted: Name) {
      await waitFor(`the text ${wanted}`, async () => {
        const shown = await text();
        return typeof wanted === 'string' ? shown.includes(wanted) : wanted.test(shown);
      });
    },
    async waitUntilGone(role: string, name?: Name) {
      await waitFor(`${role} ${name ?? ''} to go`, async () => !(await has(role, name)));
    },
    /** A hand-made message from this page. Resolves to `{ ok, value }` or `{ ok, problem }`. */
    sendRaw: (type: string, input: unknown = {}) =>
      page.evaluate((message) => chrome.runtime.sendMessage(message), { type, input }),
    /** Firefox sends no load event for an extension page, so the page itself is asked. */
    async reload() {
      await page.evaluate('window.leaving = true; setTimeout(() => location.reload())');
      await until('the reload', () => page.evaluate('!window.leaving && document.readyState === "complete"'));
    },
    close: () => page.close(),
  };
}

export type Screen = ReturnType<typeof screenOf>;
