import type { TextKey } from '../locales/keys.ts';
import { type ErrorTrace, traceOf } from './error-trace.ts';

export type TextParams = Record<string, string | number>;

/** A text that is not yet translated, so that code without browser APIs can say things too. */
export interface Phrase {
  key: TextKey;
  params?: TextParams;
}

/** A failure that the member is told about. Its parameters never hold a secret. */
export class Problem extends Error implements Phrase {
  readonly key: TextKey;
  readonly params: TextParams;

  constructor(key: TextKey, params: TextParams = {}) {
    super(key);
    this.name = 'Problem';
    this.key = key;
    this.params = params;
  }
}

let reporter: ((trace: ErrorTrace) => void) | undefined;
/** A failed sync is told of twice: in its status, and in the reply to whoever asked for it. */
const reported = new WeakSet<object>();

/** Hands over the trace of each error that is no `Problem`, whether it is told of or never caught. */
export function onUnexpectedError(report: (trace: ErrorTrace) => void): void {
  reporter = report;
  // Node has no such events.
  globalThis.addEventListener?.('error', ({ error }) => error && phraseOf(error));
  globalThis.addEventListener?.('unhandledrejection', ({ reason }) => phraseOf(reason));
}

/** What to tell the member about any thrown value. */
export function phraseOf(error: unknown): Phrase {
  if (error instanceof Problem) return { key: error.key, params: error.params };
  const trace = traceOf(error);
  if (trace.name === 'QuotaExceededError') return { key: 'common_diskFull' };
  if (!reported.has(Object(error))) reporter?.(trace);
  reported.add(Object(error));
  return { key: 'common_unexpected', params: { cause: trace.name } };
}
