import { FIELD_KEYWORDS } from './fields.ts';
import { anyOf, toWords } from './words.ts';

// What programmers call a password, beside the words that a label uses.
const IN_CODE = /pass(w|wd|$)|pa?sw|(^| )(secret|credentials?|pin|pincode|ww)$|^p$/;
// A field such as `password_hint` is one that a site shows again.
const SHOWN = /(^| )(hint|question|label|name|username|user|email|search|query|note|comment|title)$/;

// The whole of a call's name, so that `setLogin` and `loginHint` are none.
const LOGIN_CALL =
  /^ (do |user |web |auth |session )?(log ?(in|on)|sign ?(in|on)|auth|authenticate)( user| with password)? $/;

const IN_LABELS = anyOf(FIELD_KEYWORDS.password);

/** Whether a field's name says that it holds a password. */
export function namesPassword(name: string): boolean {
  const words = toWords(name);
  const letters = words.replace(/\d+/g, '').trim();
  return (IN_LABELS.test(words) || IN_CODE.test(letters)) && !SHOWN.test(letters);
}

/** Whether a remote call such as `auth.login`, or a path such as `/api/login`, signs in. */
export function namesLogin(method: string): boolean {
  return LOGIN_CALL.test(toWords(method.split(/[./:]/).findLast(Boolean) ?? ''));
}
