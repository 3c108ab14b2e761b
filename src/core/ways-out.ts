import type { Phrase } from './problem.ts';

export type WayOutVerdict = 'closed' | 'open' | 'untestable';

/** What the self-check found for one way out. Rows are numbered as in docs/security.md. */
export interface Outcome {
  row: number;
  verdict: WayOutVerdict;
  detail: Phrase;
}

/** What was tried, and whether it was stopped. Null when the trial's own control failed, so that it proves nothing. */
export type Stopped = boolean | null;

export function outcomeOf(row: number, stopped: Stopped[]): Outcome {
  const count = stopped.length;
  const through = stopped.filter((attempt) => attempt === false).length;
  if (through > 0)
    return { row, verdict: 'open', detail: { key: 'selfcheck_gotThrough', params: { through, all: count } } };
  if (stopped.includes(null)) return { row, verdict: 'untestable', detail: { key: 'selfcheck_noControl' } };
  return { row, verdict: 'closed', detail: { key: 'selfcheck_stopped', params: { count } } };
}

/** Distinct enough for any search, and valid as an authenticator seed. */
export function makeThrowaway(): string {
  const letters = 'ABCDEFGHIJKLMNOPQRSTUVWXYZ234567';
  return Array.from(crypto.getRandomValues(new Uint8Array(24)), (byte) => letters[byte % 32]).join('');
}
