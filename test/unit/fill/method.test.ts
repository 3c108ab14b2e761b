import { afterEach, expect, test, vi } from 'vitest';
import { methodFor } from '../../../src/background/gate/fill-conditions.ts';

vi.mock('webextension-polyfill', () => ({ default: {} }));

afterEach(() => vi.unstubAllEnvs());

test('a build without sealed fill refuses restricted fills when policy requires it', () => {
  const policy = { requireSealedFill: true, guardedFillHosts: ['other.example'] };
  expect(() => methodFor(true, 'https://site.example/', policy)).toThrow('fill_sealedRequired');
  expect(methodFor(false, 'https://site.example/', policy)).toBe('plain');
  expect(methodFor(true, 'https://site.example/', { ...policy, requireSealedFill: false })).toBe('guarded');
});

test.for([
  [' Legacy.Example ', 'https://legacy.example:8443/login', 'guarded'],
  ['https://legacy.example/login', 'https://legacy.example/', 'guarded'],
  ['legacy.example', 'https://www.legacy.example/', 'sealed'],
  ['legacy.example:8443', 'https://legacy.example/', 'sealed'],
  ['*.legacy.example', 'https://a.b.legacy.example/', 'guarded'],
  ['*.legacy.example', 'https://notlegacy.example/', 'sealed'],
  ['', 'https://legacy.example/', 'sealed'],
])('with %j listed, the managed build fills %s %s', ([entry, url, method]) => {
  vi.stubEnv('MODE', 'managed');
  expect(methodFor(true, url, { requireSealedFill: true, guardedFillHosts: [entry] })).toBe(method);
});
