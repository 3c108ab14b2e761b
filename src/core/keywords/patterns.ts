import { CARD_KEYWORDS } from './cards.ts';
import { FIELD_KEYWORDS } from './fields.ts';
import { FORM_KEYWORDS } from './forms.ts';
import { anyOf } from './words.ts';

function compile<Name extends string>(lists: Record<Name, string>): Record<Name, RegExp> {
  const patterns = Object.entries<string>(lists).map(([name, keywords]) => [name, anyOf(keywords)]);
  return Object.fromEntries(patterns);
}

// One pattern for each list of keywords, to be tested on text from `toWords`.
export const FIELD = compile(FIELD_KEYWORDS);
export const FORM = compile(FORM_KEYWORDS);
export const CARD = compile(CARD_KEYWORDS);
