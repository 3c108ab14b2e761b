import { namesPassword } from '../keywords/password-name.ts';
import type { ByteString } from './byte-string.ts';

// A password such as "support" is also in a site's text, its links and its settings. Replacing it there
// would break them, and tell the member the word.

const WORD = /^\p{L}{1,14}$/u;
const UNPRONOUNCEABLE = /[b-df-hj-np-tv-xz]{5}|q[^u]/i;
/** How far around a word its field's name is looked for. */
const REACH = 400;
const QUOTE = String.raw`(?:\\*["']|&quot;|&#0*3[49];|%22)?`;
const ASSIGNED = new RegExp(String.raw`([\w.$-]+)(?:\]|%5d)?${QUOTE}\s*(?:=>|[:=]|%3[ad])\s*${QUOTE}$`, 'i');
const ELEMENT = /<([\w:-]+)>$/;
const TEXTAREA = /<textarea([^<>]*)>\s*$/i;
const LABELS = new RegExp(String.raw`\b(?:type|name|id)${QUOTE}\s*[:=]\s*${QUOTE}([\w.$\[\]-]+)`, 'gi');
const NO_TEXT_BOX = /^(submit|button|radio|checkbox)$/i;

/** Whether a page could hold this text without meaning the password. There is no dictionary: its shape decides. */
export function isOrdinary(text: string): boolean {
  return text.length <= 3 || /^\d{1,6}$/.test(text) || (WORD.test(text) && !UNPRONOUNCEABLE.test(text));
}

/** Whether it has capitals where no sentence or heading would. */
export function hasOddCapitals(word: string): boolean {
  return /\p{Ll}/u.test(word) && /.\p{Lu}/u.test(word);
}

/** `p` is a paragraph or a page as often as a password. */
export const isPasswordName = (name: string): boolean => name.length > 1 && namesPassword(name);

/** Whether the text between `start` and `end` is the value of an input, key or parameter that is named as a password. */
export function inPasswordField(text: ByteString, start: number, end: number): boolean {
  const [before, after] = [text.slice(Math.max(0, start - REACH), start), text.slice(end, end + REACH)];
  const name = (ASSIGNED.exec(before) ?? ELEMENT.exec(before))?.[1] ?? '';
  if (/^[\w/.-]\w/.test(after)) return false;
  if (isPasswordName(name)) return true;
  // The tag or the object around a `value` says whose it is.
  const around = /^value$/i.test(name)
    ? `${/[^<{]*$/.exec(before)?.[0]} ${/^[^>}]*/.exec(after)?.[0]}`
    : (TEXTAREA.exec(before)?.[1] ?? '');
  const labels = Array.from(around.matchAll(LABELS), ([, label = '']) => label);
  return labels.some(isPasswordName) && !labels.some((label) => NO_TEXT_BOX.test(label));
}
