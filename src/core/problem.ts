import type { TextKey } from '../locales/keys.ts';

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

/** What to tell the member about any thrown value. */
export function phraseOf(error: unknown): Phrase {
  if (error instanceof Problem) return { key: error.key, params: error.params };
  // Only the name is passed on: a foreign error's message can quote the data it choked on.
  const cause = error instanceof Error || error instanceof DOMException ? error.name : typeof error;
  if (cause === 'QuotaExceededError') return { key: 'common_diskFull' };
  return { key: 'common_unexpected', params: { cause } };
}
