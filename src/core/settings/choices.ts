import * as v from 'valibot';
import type { ManagedPolicy } from './managed-policy.ts';
import { lowerLimit, type TimeoutPolicy } from './timeout-policy.ts';

const between = (least: number, most: number) =>
  v.pipe(v.number(), v.integer(), v.minValue(least), v.maxValue(most));

/** What a member can set. */
export const choices = v.strictObject({
  /** Null: only when the browser restarts. */
  lockAfterMinutes: v.nullable(between(1, 525_600)),
  lockOnSystemLock: v.boolean(),
  clipboardSeconds: between(1, 300),
  defaultMatch: between(0, 5),
  submitAfterFill: v.boolean(),
  hostMatchRestricted: v.boolean(),
  refuseFillWhileBrowserSaves: v.boolean(),
  offlineLimitDays: between(1, 36_500),
  fieldButton: v.boolean(),
  /** Where Keyveil hears a page's passkey requests. */
  passkeySites: v.picklist(['vault', 'all', 'none']),
  copyCodeAfterFill: v.boolean(),
  offerToSave: v.boolean(),
});
export type Choices = v.InferOutput<typeof choices>;

export interface Settings extends Choices, Pick<ManagedPolicy, 'requireSealedFill' | 'guardedFillHosts'> {}

const FORCIBLE = [
  'lockOnSystemLock',
  'submitAfterFill',
  'hostMatchRestricted',
  'refuseFillWhileBrowserSaves',
] as const;

/** How far policy lets the member go. */
export interface Limits {
  maxLockMinutes: number | null;
  maxOfflineDays: number;
  offlineByPolicy: boolean;
  signsOut: boolean;
  /** The switches that policy holds on. */
  forced: (typeof FORCIBLE)[number][];
  invalidPolicyKeys: string[];
}

/** Also the most a member can choose without a policy: the restricted member is the one it limits. */
const DEFAULT_OFFLINE_DAYS = 7;

const DEFAULTS = {
  lockAfterMinutes: 15,
  lockOnSystemLock: true,
  clipboardSeconds: 30,
  defaultMatch: 0,
  submitAfterFill: false,
  hostMatchRestricted: false,
  refuseFillWhileBrowserSaves: false,
  fieldButton: true,
  passkeySites: 'vault' as const,
  copyCodeAfterFill: true,
  offerToSave: true,
};

/** The member's choices, tightened by the browser's policy and the organisations'. */
export function tighten(
  chosen: Partial<Choices>,
  policy: ManagedPolicy,
  timeout: TimeoutPolicy,
): Settings & { limits: Limits } {
  const demands = { ...policy, lockOnSystemLock: timeout.onSystemLock };
  const limits: Limits = {
    maxLockMinutes: lowerLimit(policy.maxLockMinutes, timeout.maxMinutes),
    maxOfflineDays: policy.offlineLimitDays ?? DEFAULT_OFFLINE_DAYS,
    offlineByPolicy: policy.offlineLimitDays !== null,
    signsOut: timeout.signOut,
    forced: FORCIBLE.filter((name) => demands[name]),
    invalidPolicyKeys: policy.invalid,
  };
  const wanted = { ...DEFAULTS, ...chosen };
  for (const name of limits.forced) wanted[name] = true;
  return {
    ...wanted,
    lockAfterMinutes: lowerLimit(wanted.lockAfterMinutes, limits.maxLockMinutes),
    offlineLimitDays: Math.min(chosen.offlineLimitDays ?? Infinity, limits.maxOfflineDays),
    requireSealedFill: policy.requireSealedFill,
    guardedFillHosts: policy.guardedFillHosts,
    limits,
  };
}
