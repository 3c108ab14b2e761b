import * as v from 'valibot';
import { SHORTEST_LOCK_MINUTES } from './timeout-policy.ts';

/** What the browser's administrator set. public/managed-schema.json declares the same keys. */
export interface ManagedPolicy {
  serverUrl: string | null;
  maxLockMinutes: number | null;
  offlineLimitDays: number | null;
  submitAfterFill: boolean;
  hostMatchRestricted: boolean;
  refuseFillWhileBrowserSaves: boolean;
  requireSealedFill: boolean;
  guardedFillHosts: string[];
  disableApiKeySignIn: boolean;
  /** An age identity that counts as an approved device. */
  fleetKey: string | null;
  /** The keys whose values could not be read. */
  invalid: string[];
}

const positive = v.pipe(v.number(), v.integer(), v.minValue(1));
const AGE_IDENTITY = /^\s*AGE-SECRET-KEY-1[A-Z\d]{58}\s*$/i;
const HOST = /^(?:\*\.)?(?:[\p{L}\d_-]+\.)*[\p{L}\d_-]+(?::\d+)?$|^\[[\da-f:]+\](?::\d+)?$/u;

/** An administrator who set a key meant to tighten, so a value that cannot be read counts as the strictest. */
export function parsePolicy(raw: Record<string, unknown>): ManagedPolicy {
  const invalid: string[] = [];
  function read<Value>(key: string, schema: v.GenericSchema<Value>, unset: Value, strictest: Value): Value {
    if (raw[key] === undefined) return unset;
    if (v.is(schema, raw[key])) return raw[key];
    invalid.push(key);
    return strictest;
  }
  const flag = (key: string) => read(key, v.boolean(), false, true);

  const listed = read('guardedFillHosts', v.array(v.unknown()), [], []);
  const guardedFillHosts = listed
    .map((host) => (typeof host === 'string' ? host.trim().toLowerCase() : ''))
    .filter((host) => HOST.test(host));
  if (guardedFillHosts.length < listed.length) invalid.push('guardedFillHosts');

  return {
    // No address parses from the empty text, so no server is allowed.
    serverUrl: read<string | null>('serverUrl', v.string(), null, ''),
    maxLockMinutes: read<number | null>('maxLockMinutes', positive, null, SHORTEST_LOCK_MINUTES),
    offlineLimitDays: read<number | null>('offlineLimitDays', positive, null, 1),
    submitAfterFill: flag('submitAfterFill'),
    hostMatchRestricted: flag('hostMatchRestricted'),
    refuseFillWhileBrowserSaves: flag('refuseFillWhileBrowserSaves'),
    requireSealedFill: flag('requireSealedFill'),
    guardedFillHosts,
    disableApiKeySignIn: flag('disableApiKeySignIn'),
    fleetKey: read<string | null>('fleetKey', v.pipe(v.string(), v.regex(AGE_IDENTITY)), null, null),
    invalid,
  };
}
