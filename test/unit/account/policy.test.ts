import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import schema from '../../../public/managed-schema.json' with { type: 'json' };
import { tighten } from '../../../src/core/settings/choices.ts';
import { parsePolicy } from '../../../src/core/settings/managed-policy.ts';
import { NO_TIMEOUT_POLICY, timeoutPolicyOf } from '../../../src/core/settings/timeout-policy.ts';
import { unlockDataAfter } from '../../../src/background/account/unlock-data.ts';
import official from '../../fixtures/official/sign-in.json' with { type: 'json' };

const SWITCHES = ['submitAfterFill', 'hostMatchRestricted', 'refuseFillWhileBrowserSaves'];
const settingsUnder = (raw, chosen = {}, timeout = NO_TIMEOUT_POLICY) =>
  tighten(chosen, parsePolicy(raw), timeout);

test('the schema declares exactly the keys that are read', () => {
  const unreadable = Object.fromEntries(Object.keys(schema.properties).map((key) => [key, {}]));
  const { invalid, ...read } = parsePolicy(unreadable);
  expect(invalid.toSorted()).toEqual(Object.keys(read).toSorted());
  expect(invalid).toHaveLength(Object.keys(schema.properties).length);
});

test('a member can tighten a policy and never loosen it', async () => {
  const amount = fc.integer({ min: 1, max: 100 });
  const switches = Object.fromEntries(SWITCHES.map((name) => [name, fc.boolean()]));
  const policies = fc.record(
    { maxLockMinutes: amount, offlineLimitDays: amount, ...switches },
    { requiredKeys: [] },
  );
  const choices = fc.record({ lockAfterMinutes: fc.option(amount), offlineLimitDays: amount, ...switches });
  const property = fc.property(policies, choices, (policy, chosen) => {
    const settings = settingsUnder(policy, chosen);
    const lockAfter = Math.min(chosen.lockAfterMinutes ?? Infinity, policy.maxLockMinutes ?? Infinity);
    expect(settings.lockAfterMinutes ?? Infinity).toBe(lockAfter);
    expect(settings.offlineLimitDays).toBe(Math.min(chosen.offlineLimitDays, policy.offlineLimitDays ?? 7));
    for (const name of SWITCHES) expect(settings[name]).toBe(Boolean(policy[name] || chosen[name]));
  });
  await fc.assert(property, { seed: 4, numRuns: 500 });
});

test.each([['false'], [0], [-5], [1.5], [null], [{}]])('the bad value %j counts as the strictest', (bad) => {
  const raw = Object.fromEntries(Object.keys(schema.properties).map((key) => [key, bad]));
  expect(settingsUnder(raw, { lockAfterMinutes: null })).toMatchObject({
    ...Object.fromEntries(SWITCHES.map((name) => [name, true])),
    lockAfterMinutes: 1,
    offlineLimitDays: 1,
    requireSealedFill: true,
    guardedFillHosts: [],
  });
  expect(parsePolicy(raw).serverUrl).not.toBeNull();
});

test('only host names are taken as hosts for guarded fill', () => {
  const policy = parsePolicy({
    guardedFillHosts: [' Login.Example.com ', '*', '', 7, 'https://a.example/', 'nas:5000'],
  });
  expect([policy.guardedFillHosts, policy.invalid]).toEqual([
    ['login.example.com', 'nas:5000'],
    ['guardedFillHosts'],
  ]);
});

test.each([
  [
    [{ minutes: 60 }, { minutes: 10, action: 'logOut' }],
    { maxMinutes: 10, onSystemLock: false, signOut: true },
  ],
  [[{ minutes: 480, type: 'onSystemLock' }], { maxMinutes: null, onSystemLock: true, signOut: false }],
  [[{ minutes: 480, type: 'immediately' }], { maxMinutes: 1 }],
  [[{ minutes: 480, type: 'onAppRestart' }], NO_TIMEOUT_POLICY],
  [[{ minutes: 30, type: 'from the future' }], { maxMinutes: 30 }],
  [[{ minutes: 'soon' }], { maxMinutes: 1 }],
  [[{ action: 'logOut' }], { maxMinutes: 1, signOut: true }],
  [[null], { maxMinutes: 1 }],
])("the organisations' time-out policies %j", (data, timeout) => {
  const policies = data.map((each) => ({ organizationId: 'o', type: 9, data: each }));
  expect(timeoutPolicyOf({ server: 'bitwarden', memberships: [], policies })).toMatchObject(timeout);
});

test('a sync may change the unlock data, but not weaken or break it', () => {
  const stored = { kdf: { type: 'pbkdf2', iterations: 600_000 }, salt: 'old', wrappedUserKey: 'old' };
  const wrapped = official.admitted.body.Key;
  const after = (iterations, masterKeyEncryptedUserKey) => {
    const masterPasswordUnlock = { kdf: { kdfType: 0, iterations }, masterKeyEncryptedUserKey, salt: 'new' };
    return unlockDataAfter({ userDecryption: { masterPasswordUnlock } }, stored);
  };
  expect(after(700_000, wrapped)).toEqual({
    kdf: { type: 'pbkdf2', iterations: 700_000 },
    salt: 'new',
    wrappedUserKey: wrapped,
  });
  for (const kept of [
    after(5000, wrapped),
    after(1, wrapped),
    after(700_000, '0.a|b'),
    unlockDataAfter({}, stored),
  ]) {
    expect(kept).toBe(stored);
  }
});
