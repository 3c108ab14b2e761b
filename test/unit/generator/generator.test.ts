import * as fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { makePassphrase, makePassword } from '../../../src/core/generator/generate.ts';
import { randomBelow, shuffled } from '../../../src/core/generator/random.ts';
import { conform, DEFAULT_RECIPE, demandsOn } from '../../../src/core/generator/recipe.ts';

const under = (...policies) =>
  demandsOn({
    server: 'vaultwarden',
    memberships: [],
    policies: policies.map((data, at) => ({ organizationId: `org${at}`, type: 2, data })),
  });
const count = (text, pattern) => text.match(pattern)?.length ?? 0;

afterEach(() => vi.restoreAllMocks());

test('a draw that would favour low numbers is thrown away', () => {
  const draws = [2 ** 32 - 1, 5];
  vi.spyOn(crypto, 'getRandomValues').mockImplementation(() => Uint32Array.of(draws.shift()));
  expect(randomBelow(3)).toBe(2);
  expect(draws).toEqual([]);
});

test('a shuffle reaches every order about equally often', () => {
  const orders = Array.from({ length: 6000 }, () => shuffled(['a', 'b', 'c']).join(''));
  const tallies = Object.values(Object.groupBy(orders, (order) => order)).map((same) => same.length);
  expect(tallies).toHaveLength(6);
  // Seven standard deviations.
  for (const tally of tallies) expect(Math.abs(tally - 1000)).toBeLessThan(200);
});

test('whatever the member asks for, the password meets every policy', async () => {
  const flag = fc.boolean();
  const number = fc.oneof(fc.integer({ min: -5, max: 300 }), fc.constant(Number.NaN));
  const wishes = fc.record({
    length: number,
    minDigits: number,
    minSymbols: number,
    upper: flag,
    lower: flag,
    digits: flag,
    symbols: flag,
    avoidAmbiguous: flag,
  });
  const policy = fc.record({
    minLength: fc.option(fc.nat(128)),
    minNumbers: fc.option(fc.nat(9)),
    minSpecial: fc.option(fc.nat(9)),
    useUpper: flag,
    useLower: flag,
    useNumbers: flag,
    useSpecial: flag,
  });
  const meetsAll = fc.property(wishes, fc.array(policy, { maxLength: 3 }), (wish, policies) => {
    const recipe = conform({ ...DEFAULT_RECIPE, ...wish }, under(...policies));
    const password = makePassword(recipe);
    expect(password).toHaveLength(recipe.length);
    expect(password).toMatch(wish.avoidAmbiguous ? /^[^Il1O0]{5,128}$/ : /^.{5,128}$/);
    for (const data of policies) {
      expect(password.length).toBeGreaterThanOrEqual(data.minLength ?? 0);
      expect(count(password, /[A-Z]/g)).toBeGreaterThanOrEqual(+data.useUpper);
      expect(count(password, /[a-z]/g)).toBeGreaterThanOrEqual(+data.useLower);
      expect(count(password, /\d/g)).toBeGreaterThanOrEqual(data.minNumbers || +data.useNumbers);
      expect(count(password, /\W/g)).toBeGreaterThanOrEqual(data.minSpecial || +data.useSpecial);
    }
  });
  await fc.assert(meetsAll, { seed: 7, numRuns: 300 });
});

test('a class that is switched off does not appear', () => {
  const wish = { ...DEFAULT_RECIPE, length: 128, upper: false, symbols: false };
  expect(makePassword(conform(wish, under()))).toMatch(/^[a-z\d]{128}$/);
});

test('a policy can demand a passphrase, its length, capitals and a number', () => {
  const data = {
    overridePasswordType: 'passphrase',
    minNumberWords: 8,
    capitalize: true,
    includeNumber: true,
  };
  const recipe = conform({ ...DEFAULT_RECIPE, words: 3, separator: '.' }, under(data));
  expect(recipe.kind).toBe('passphrase');
  const phrase = makePassphrase(recipe, ['ash', 'elm']);
  expect(phrase).toMatch(/^((Ash|Elm)\d?(\.|$)){8}$/);
  expect(count(phrase, /\d/g)).toBe(1);
});

test('a policy with no data or with nonsense leaves the defaults', () => {
  expect(conform(DEFAULT_RECIPE, under(null, { minLength: 'long' }))).toEqual(DEFAULT_RECIPE);
});
