import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { matchesPattern } from '../../../src/core/address/pattern.ts';
import { rounds } from '../../harness/rounds.ts';

const { expression } = fc.letrec((tie) => {
  const atom = fc.oneof(
    { maxDepth: 2 },
    fc.constantFrom('a', 'B', '.', '\\.', '\\d', '\\W', '[ab]', '[^a]', '[\\]a]', '\\x61', '{', '/'),
    fc.tuple(fc.constantFrom('(', '(?:'), tie('expression')).map(([opening, body]) => `${opening}${body})`),
  );
  const term = fc.oneof(
    {
      arbitrary: fc
        .tuple(atom, fc.constantFrom('', '', '*', '+', '?', '*?', '{2}', '{1,2}', '{2,}'))
        .map((parts) => parts.join('')),
      weight: 5,
    },
    fc.constantFrom('^', '$', '\\b', '(?=a)', '(?!a+b)', '(?<=a|b\\.)', '(?<!^a)'),
  );
  const terms = fc.array(term, { maxLength: 3 }).map((parts) => parts.join(''));
  return { expression: fc.array(terms, { minLength: 1, maxLength: 2 }).map((parts) => parts.join('|')) };
});

test("agrees with the browser's engine", async () => {
  const text = fc.string({ unit: fc.constantFrom(...'abA1./]{'), maxLength: 6 });
  await fc.assert(
    fc.property(
      expression,
      text,
      (source, url) => matchesPattern(source, url) === new RegExp(source, 'i').test(url),
    ),
    { seed: 6, numRuns: rounds(5000) },
  );
});

test('follows references to groups', () => {
  expect(matchesPattern('//(\\w+)\\.com/\\1$', 'https://acme.com/ACME')).toBe(true);
  expect(matchesPattern('//(?<name>\\w+)\\.com/\\k<name>$', 'https://acme.com/other')).toBe(false);
});

test('crosses a long URL', () => {
  expect(
    matchesPattern('^https://.*\\.acme\\.com/.*state=.*$', `https://id.acme.com/?state=${'x'.repeat(8000)}`),
  ).toBe(true);
});

test('gives up on an expression that takes too many steps, even one that would match in the end', () => {
  expect(matchesPattern('^(a+)+b|!', 'aaa!')).toBe(true);
  expect(matchesPattern('^(a+)+b|!', `${'a'.repeat(20)}!`)).toBe(false);
});

test.each([
  '(a+)+$',
  '(a|a)*$b',
  '(.*)*x',
  '.*.*.*.*.*.*.*x',
  '((){99999}){99999}x',
  '(?=(a*)*b)',
  '(a*)\\1*\\1*\\1*x',
  '('.repeat(900) + 'x' + ')'.repeat(900),
])('ends on the catastrophic %#', (source) => {
  expect(matchesPattern(source, `https://a.com/${'a'.repeat(5000)}!`)).toBe(false);
});
