import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { makeSecretMatcher } from '../../../src/page/guard/secret-matcher.ts';

test('any password is found where a page quotes it', async () => {
  const password = fc.string({ unit: 'grapheme', minLength: 1 }).filter((text) => text.trim() !== '');
  await fc.assert(
    fc.property(password, (value) => makeSecretMatcher(value).isIn(`Password: ${value} (hide)`)),
    { seed: 20, numRuns: 500 },
  );
});

test.each([
  ['spaced out', 'Tr0ub4dor&3', 'T r 0 u b 4 d o r & 3'],
  ['escaped for CSS', 'say"hi\\there', '"say\\"hi\\\\there"'],
  ['trimmed', '  Tr0ub4dor&3 ', 'Tr0ub4dor&3'],
  ['inside a longer word', 'Tr0ub4dor&3', 'xxTr0ub4dor&3yy'],
])('a password is found when %s', (_how, value, text) => {
  expect(makeSecretMatcher(value).isIn(text)).toBe(true);
});

test('an ordinary word counts only as a whole word, until the member types on after it', () => {
  const matcher = makeSecretMatcher('admin');
  expect(matcher.find('administrator, sysadmin, admin')).toEqual([[25, 30]]);
  expect(matcher.isIn('admin123456')).toBe(false);
  matcher.widen('admin123456');
  expect(matcher.isIn('admin123456')).toBe(true);
});

test('a password that is part of the username is ordinary', () => {
  expect(makeSecretMatcher('acme2024').ordinary).toBe(false);
  expect(makeSecretMatcher('acme2024', 'acme2024@example.com').ordinary).toBe(true);
});

test('a blank password matches nothing', () => {
  expect(makeSecretMatcher('  ').find('any  text')).toEqual([]);
});
