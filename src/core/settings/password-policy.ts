import * as v from 'valibot';
import type { Phrase } from '../problem.ts';

// No server sees a master password, so only a client can hold one to this policy. Its `minComplexity` is a
// zxcvbn score, and is not checked: that library's word lists are several times the size of the background.

const flag = v.fallback(v.boolean(), false);
const policyData = v.object({
  enforceOnLogin: flag,
  minLength: v.fallback(v.number(), 0),
  requireUpper: flag,
  requireLower: flag,
  requireNumbers: flag,
  requireSpecial: flag,
});

/** All that the policy asks about a password, so that the password itself need not be held. */
export interface PasswordTraits {
  length: number;
  upper: boolean;
  lower: boolean;
  number: boolean;
  special: boolean;
}

export function traitsOf(password: string): PasswordTraits {
  return {
    length: password.length,
    upper: password !== password.toLowerCase(),
    lower: password !== password.toUpperCase(),
    number: /\d/.test(password),
    // The characters that the web vault names when it asks for a new password.
    special: /[!@#$%^&*]/.test(password),
  };
}

/** The first rule that the password breaks. Null too when the policy leaves existing passwords alone. */
export function passwordFault(data: unknown, traits: PasswordTraits): Phrase | null {
  const { success, output: policy } = v.safeParse(policyData, data);
  if (!success || !policy.enforceOnLogin) return null;
  if (traits.length < policy.minLength)
    return { key: 'account_passwordTooShort', params: { length: policy.minLength } };
  if (policy.requireUpper && !traits.upper) return { key: 'account_passwordLacksUpper' };
  if (policy.requireLower && !traits.lower) return { key: 'account_passwordLacksLower' };
  if (policy.requireNumbers && !traits.number) return { key: 'account_passwordLacksNumber' };
  if (policy.requireSpecial && !traits.special) return { key: 'account_passwordLacksSpecial' };
  return null;
}
