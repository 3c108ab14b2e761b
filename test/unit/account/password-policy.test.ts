import { expect, test } from 'vitest';
import { passwordFault, traitsOf } from '../../../src/core/settings/password-policy.ts';

const ALL = {
  minLength: 6,
  requireUpper: true,
  requireLower: true,
  requireNumbers: true,
  requireSpecial: true,
};

test.each([
  ['Éé1!xy', undefined],
  ['Aa1!x', 'account_passwordTooShort'],
  ['aa1!xy', 'account_passwordLacksUpper'],
  ['AA1!XY', 'account_passwordLacksLower'],
  ['Aaa!xy', 'account_passwordLacksNumber'],
  ['Aa1 xy', 'account_passwordLacksSpecial'],
])('%j gives %s', (password, key) => {
  expect(passwordFault({ ...ALL, enforceOnLogin: true }, traitsOf(password))?.key).toBe(key);
});

test.each([
  ALL,
  { ...ALL, enforceOnLogin: null },
  { enforceOnLogin: true, minLength: null },
  null,
  undefined,
])('the policy %j asks nothing of an existing password', (policy) =>
  expect(passwordFault(policy, traitsOf('a'))).toBeNull(),
);
