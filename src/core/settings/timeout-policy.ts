import * as v from 'valibot';
import type { Subject } from '../access/model.ts';
import { bindingPolicies } from '../access/policies.ts';

/** The strictest of the "maximum vault time-out" policies that bind the member. */
export interface TimeoutPolicy {
  maxMinutes: number | null;
  onSystemLock: boolean;
  /** The vault may not stay on the device locked: it signs out instead. */
  signOut: boolean;
}

export const NO_TIMEOUT_POLICY: TimeoutPolicy = { maxMinutes: null, onSystemLock: false, signOut: false };
export const SHORTEST_LOCK_MINUTES = 1;

const policyData = v.fallback(
  v.object({
    minutes: v.fallback(v.pipe(v.number(), v.minValue(SHORTEST_LOCK_MINUTES)), SHORTEST_LOCK_MINUTES),
    type: v.optional(v.unknown()),
    action: v.optional(v.unknown()),
  }),
  { minutes: SHORTEST_LOCK_MINUTES },
);

/** The lower of two limits, where null is no limit. */
export function lowerLimit(one: number | null, other: number | null): number | null {
  return one === null || other === null ? (one ?? other) : Math.min(one, other);
}

function minutesOf({ type, minutes }: v.InferOutput<typeof policyData>): number | null {
  if (type === 'immediately') return SHORTEST_LOCK_MINUTES;
  if (type === 'never' || type === 'onAppRestart') return null;
  // Firefox cannot tell that the system locked, so there the policy's minutes stand in.
  return type === 'onSystemLock' && !import.meta.env.FIREFOX ? null : minutes;
}

export function timeoutPolicyOf(subject: Subject): TimeoutPolicy {
  const policies = bindingPolicies(subject, 'maximumTimeout').map(({ data }) => v.parse(policyData, data));
  return {
    maxMinutes: policies.map(minutesOf).reduce(lowerLimit, null),
    onSystemLock: policies.some(({ type }) => type === 'onSystemLock' || type === 'immediately'),
    signOut: policies.some(({ action }) => action === 'logOut'),
  };
}
