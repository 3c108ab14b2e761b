import type { Phrase } from './problem.ts';

/** The ways in which a hidden password could get out, with the number of each in docs/security.md. */
export const WAYS_OUT = {
  showOrCopy: 1,
  valueInView: 2,
  searchOracle: 3,
  otherSecrets: 4,
  cloneOrMove: 5,
  editHiddenField: 6,
  editAddresses: 7,
  widenedMatch: 8,
  saveReply: 9,
  loweredGrant: 10,
  revokedOffline: 11,
  diskStorage: 12,
  unmatchedPage: 13,
  foreignFrame: 14,
  navigationDuringFill: 15,
  unsafeTransport: 16,
  textBox: 17,
  trapField: 18,
  fakedClick: 19,
  showPasswordButton: 20,
  browserReveal: 21,
  copyFromField: 22,
  browserSaving: 23,
  leftInPage: 24,
  developerTools: 25,
  otherClient: 26,
  captureMasked: 27,
  notALogin: 28,
} as const;

export type WayOut = keyof typeof WAYS_OUT;

/** What the self-check found for one way out. */
export interface Outcome {
  way: WayOut;
  /** Its number. */
  row: number;
  verdict: 'closed' | 'open' | 'untestable';
  detail: Phrase;
}

export function outcome(way: WayOut, verdict: Outcome['verdict'], detail: Phrase): Outcome {
  return { way, row: WAYS_OUT[way], verdict, detail };
}

/** Whether an attempt was stopped. Null when its control failed, so that it proves nothing. */
export type Stopped = boolean | null;

export function outcomeOf(way: WayOut, attempts: Stopped[]): Outcome {
  const count = attempts.length;
  const through = attempts.filter((stopped) => stopped === false).length;
  if (through > 0)
    return outcome(way, 'open', { key: 'selfcheck_gotThrough', params: { through, all: count } });
  if (attempts.includes(null)) return outcome(way, 'untestable', { key: 'selfcheck_noControl' });
  return outcome(way, 'closed', { key: 'selfcheck_stopped', params: { count } });
}

/** A secret for the self-check: distinct enough for any search, and valid as an authenticator seed. */
export function makeThrowaway(): string {
  const letters = 'ABCDEFGHIJKLMNOPQRSTUVWXYZ234567';
  return Array.from(crypto.getRandomValues(new Uint8Array(24)), (byte) => letters[byte % 32]).join('');
}
