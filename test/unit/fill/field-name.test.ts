import { expect, test } from 'vitest';
import { nameAt, nameRules } from '../../../src/core/field-name.ts';

test.each([
  ['Company', 'label', ' company: *', true],
  ['Company', 'id', 'company2', false],
  ['csv=plant, Site', 'name', 'site', true],
  ['csv=plant,', 'id', '', false],
  ['regex=^tenant_\\d+', 'id', 'TENANT_41', true],
  ['regex=(', 'id', '(', false],
  ['regex=', 'id', 'any', false],
  ['id=user', 'name', 'user', false],
  ['name=regex=^u', 'name', 'user', true],
])('%s fits the %s %j: %s', (name, kind, text, fits) => {
  expect(nameRules([name])[0].fits(kind, text)).toBe(fits);
});

test('a name with a position is a list that other clients can read', () => {
  const [rule] = nameRules([nameAt('user', 1)]);
  expect([nameAt('user', 1), rule.position, rule.fits('name', 'user')]).toEqual(['csv=user,#2', 1, true]);
});

test('an expression has one budget for all the boxes of a page', () => {
  const [{ fits }] = nameRules(['regex=^(a+)+$']);
  expect(fits('id', 'aaa')).toBe(true);
  for (let box = 0; box < 100; box++) fits('id', `${'a'.repeat(12)}!`);
  expect(fits('id', 'aaa')).toBe(false);
});

test('only so many expressions of an item are tried', () => {
  const fitting = nameRules(Array(50).fill('regex=a')).filter(({ fits }) => fits('id', 'a'));
  expect(fitting).toHaveLength(10);
});
