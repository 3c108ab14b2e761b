import { createI18n } from '@wxt-dev/i18n';
import { type Phrase, phraseOf, type TextParams } from '../core/problem.ts';
import type { TextKey } from './keys.ts';

const lookUp = createI18n().t as (key: string, count?: number, params?: TextParams) => string;

/** The text in the browser's language. `{name}` takes a parameter; `count` picks from "one | many". */
export function t(key: TextKey, params?: TextParams): string {
  return lookUp(key, typeof params?.count === 'number' ? params.count : undefined, params);
}

export function say(phrase: Phrase): string {
  return t(phrase.key, phrase.params);
}

export function sayError(error: unknown): string {
  return say(phraseOf(error));
}
