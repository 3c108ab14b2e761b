import { readFileSync } from 'node:fs';

/** A file of `test/fixtures/cases`. */
export const caseFile = (name: string) =>
  readFileSync(new URL(`../fixtures/cases/${name}`, import.meta.url), 'utf8');

export const caseData = (name: string) => JSON.parse(caseFile(`${name}.json`));

/** A page, with the JSON that its first comment gives for `item`, `expect` and `type`. */
export function casePage(name: string) {
  const markup = caseFile(`${name}.html`);
  const stated = (key: string) => JSON.parse(new RegExp(`^${key}: (\\{.*)$`, 'm').exec(markup)?.[1] ?? '{}');
  return { markup, item: stated('item'), expected: stated('expect'), typed: stated('type') };
}
