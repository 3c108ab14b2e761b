import { FIELD } from '../../core/keywords/patterns.ts';
import { type DescribedField, says } from './field.ts';

/** What a masked box asks for. `pin` is the password only where the form is plainly a login. */
export type PasswordRole = 'current' | 'plain' | 'fresh' | 'repeat' | 'pin' | 'other';

const SHORTEST_PASSWORD = 4;

function isOtherSecret(words: string): boolean {
  // "Password or one-time code" still takes the password; "one-time password" does not.
  const rest = words.replace(new RegExp(`${FIELD.oneTimeCode.source}|${FIELD.otherSecret.source}`, 'g'), ' ');
  return rest !== words && !FIELD.password.test(rest);
}

function roleIn(words: string): PasswordRole | null {
  const [current, fresh] = [FIELD.current.test(words), FIELD.fresh.test(words)];
  if (current && !fresh) return 'current';
  if (FIELD.repeat.test(words)) return 'repeat';
  return fresh ? 'fresh' : null;
}

/** Whether the box's own words call it the current password, a new one or its repeat. */
export function wordedRoleOf({ name, label, caption }: DescribedField): PasswordRole | null {
  // Loose text before a box can be anything, such as "New here?".
  const worded = label.trim() || FIELD.password.test(caption) ? roleIn(caption) : null;
  return worded ?? roleIn(name);
}

/** Words count for more than `autocomplete`, which sites set to anything that keeps the browser away. */
export function passwordRoleOf(field: DescribedField): PasswordRole {
  const { control, name, label, caption, autocomplete } = field;
  if (control.maxLength >= 0 && control.maxLength < SHORTEST_PASSWORD) return 'other';
  const named = FIELD.password.test(name);
  if (isOtherSecret(named ? label : caption)) return 'other';
  if (!FIELD.password.test(caption)) {
    if (isOtherSecret(name)) return 'other';
    if (!named && /cc-|one-time-code/.test(autocomplete)) return 'other';
    if (!named && (says(field, FIELD.captcha) || says(field, FIELD.accountNumber))) return 'other';
    const doubtful =
      says(field, FIELD.pin) ||
      says(field, FIELD.code) ||
      FIELD.username.test(label) ||
      control.maxLength === SHORTEST_PASSWORD;
    if (!named && doubtful && !isMarked(field, 'current')) return 'pin';
  }
  return wordedRoleOf(field) ?? 'plain';
}

/** Whether the box asks for a token's passcode, and does not offer a password in its place. */
export function asksForPasscode({ name, caption }: DescribedField): boolean {
  const words = FIELD.password.test(caption) || FIELD.passcode.test(caption) ? caption : name;
  return FIELD.passcode.test(words) && !FIELD.password.test(words.replaceAll(/pass ?code/g, ' '));
}

export function isMarked(field: DescribedField, as: 'current' | 'new'): boolean {
  return field.autocomplete.includes(`${as}-password`);
}

/** Of several masked boxes in a row, the one for the password that the account has now. */
export function currentAmong(boxes: DescribedField[], evidence: number): DescribedField | undefined {
  const roles = boxes.map(passwordRoleOf);
  if (roles.includes('current')) return boxes[roles.indexOf('current')];
  const plain = boxes.filter((_, index) => roles[index] === 'plain');
  const marked = plain.filter((box) => isMarked(box, 'current'));
  const [first, second, third] = roles;
  if (marked.length === 1 && second !== 'repeat') return marked[0];
  if (first === 'plain' && (second === 'fresh' || (third && second !== 'repeat'))) return boxes[0];
  if (second === 'repeat' && third === 'plain') return boxes[2];
  if (boxes.every((box) => isMarked(box, 'new'))) return undefined;
  // Two alike are a new password and its repeat, unless the form is a login with a box to spare.
  if (first === 'plain' && second === 'plain') return evidence > 0 ? boxes[0] : undefined;
  return first === 'plain' && evidence >= 5 ? boxes[0] : undefined;
}

/** How much a box by itself says that it wants a new password: zero or less. */
export function freshness(box: DescribedField): number {
  const role = passwordRoleOf(box);
  if (role === 'fresh') return FIELD.fresh.test(box.caption) ? -6 : -2;
  if (role === 'repeat' && says(box, FIELD.fresh)) return -6;
  return isMarked(box, 'new') ? -1 : 0;
}
