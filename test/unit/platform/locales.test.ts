import { globSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { languages, readTexts } from '../../../src/build/modules/locales.ts';
import { root } from '../../../src/build/paths.ts';

const english = new Map(readTexts('en'));
const source = globSync(['{src,entrypoints}/**/*.{ts,tsx,html}', 'wxt.config.ts'], { cwd: root })
  .map((file) => readFileSync(join(root, file), 'utf8'))
  .join('\n');

const shapeOf = (text: string) => ({
  parameters: [...new Set(text.match(/\{\w+\}/g))].toSorted(),
  plural: text.includes(' | '),
});

describe.each(languages)('%s', (language) => {
  const texts = readTexts(language);

  test('has exactly the English keys', () => {
    const keys = new Set(texts.map(([key]) => key));
    const wanted = new Set(english.keys());
    expect({ missing: [...wanted.difference(keys)], extra: [...keys.difference(wanted)] }).toEqual({
      missing: [],
      extra: [],
    });
  });

  test('has only keys that a browser accepts and tells apart, since it ignores their case', () => {
    const byKey = Map.groupBy(texts, ([key]) => key.toLowerCase());
    expect([...byKey].filter(([key, same]) => same.length > 1 || !/^\w+$/.test(key))).toEqual([]);
  });

  test('has no empty text, and takes the same parameters as English', () => {
    expect(texts.filter(([, text]) => !text.trim())).toEqual([]);
    for (const [key, text] of texts)
      expect.soft(shapeOf(text), key).toEqual(shapeOf(english.get(key) ?? text));
  });
});

test('every text is used, by its key or by a template such as `grant_${name}`', () => {
  const words = new Set(source.match(/\w+/g));
  const templates = [...source.matchAll(/`([a-z]+_\w*(?:\$\{[^`]+?\}\w*)+)`/g)].map(
    ([, template]) => new RegExp(`^${template.replaceAll(/\$\{.+?\}/g, '\\w+')}$`),
  );
  expect(
    [...english.keys()].filter((key) => !words.has(key) && !templates.some((each) => each.test(key))),
  ).toEqual([]);
});

test('Dutch names the roles and grants as Bitwarden’s help page does', () => {
  const dutch = new Map(readTexts('nl'));
  const inDutch = (text: string) =>
    new Set([...english].filter(([, each]) => each === text).map(([key]) => dutch.get(key)));
  for (const [name, translated] of Object.entries({
    User: 'Gebruiker',
    Admin: 'Admin',
    Owner: 'Eigenaar',
    Custom: 'Aangepast',
    'Can view': 'Kan bekijken',
    'Can view, except passwords': 'Kan bekijken, behalve wachtwoorden',
    'Can edit': 'Kan bewerken',
    'Can edit, except passwords': 'Kan bewerken, behalve wachtwoorden',
    'Can manage': 'Kan beheren',
  })) {
    expect.soft(inDutch(name)).toEqual(new Set([translated]));
  }
});
