// What the listener's description of a form means. A masked box has the role that a fill would give it.
import { FIELD, FORM } from '../../core/keywords/patterns.ts';
import { toWords } from '../../core/keywords/words.ts';
import type { Box, Submission } from '../../core/listener-protocol.ts';
import type { DescribedField } from '../../page/find/field.ts';
import { isMarked, passwordRoleOf } from '../../page/find/password.ts';

/** `change` asks for the current password and a new one; `new` only for a new one, as a sign-up does. */
export type FormKind = 'login' | 'new' | 'change';

export interface PasswordBoxes {
  kind: FormKind;
  current?: Box;
  /** The new password and its repeat. */
  fresh: Box[];
}

export interface TypedLogin {
  /** Empty when the form has none. */
  username: string;
  /** The one that the account has once the form is accepted. */
  password: string;
  /** On a change of password, the old one if the member typed it. */
  replaces: string;
}

function describe({ names, label, autocomplete, maxLength }: Box): DescribedField {
  // Without the path that frameworks put in front, as in "new_user[password]".
  const own = names.map((name) => name.split(/[$:.[\]]/).findLast((part) => /\p{L}/u.test(part)) ?? '');
  const words = toWords(label);
  // A role takes nothing else from the input itself.
  const control = { maxLength } as HTMLInputElement;
  return { control, name: toWords(own.join(' ')), label: words, caption: words, autocomplete };
}

function says(box: Box, ...signals: RegExp[]): boolean {
  const { name, label } = describe(box);
  return signals.some((signal) => signal.test(label) || signal.test(name));
}

const roleOf = (box: Box) => passwordRoleOf(describe(box));

/** Null for a form without the account's password. `wording` is that of the button that sent it, if known. */
export function passwordBoxesOf(boxes: Box[], wording = ''): PasswordBoxes | null {
  const masked = boxes.filter((box) => box.masked && roleOf(box) !== 'other' && !says(box, FIELD.service));
  const passwords = masked.filter((box) => roleOf(box) !== 'pin');
  const [first, second, third] = passwords;
  if (!first) {
    // Alone, a masked PIN or code is a second step's.
    const [pin] = masked.filter((box) => says(box, FIELD.pin));
    return pin && boxes.some((box) => !box.masked) ? { kind: 'login', current: pin, fresh: [] } : null;
  }
  const button = toWords(wording);
  const signsIn = FORM.login.test(button) && !FORM.signUp.test(button);
  if (!second) {
    // Sites also mark a login's box as new, to keep the browser's own filling out.
    const isNew = roleOf(first) === 'fresh' || isMarked(describe(first), 'new') || FORM.signUp.test(button);
    return isNew && !signsIn && roleOf(first) !== 'current'
      ? { kind: 'new', fresh: [first] }
      : { kind: 'login', current: first, fresh: [] };
  }
  if (signsIn && passwords.every((box) => roleOf(box) === 'plain'))
    return { kind: 'login', current: first, fresh: [] };
  const startsWithOld = roleOf(first) === 'plain' && (third || roleOf(second) === 'fresh');
  const current =
    passwords.find((box) => roleOf(box) === 'current') ??
    passwords.find((box) => isMarked(describe(box), 'current') && roleOf(box) === 'plain') ??
    (startsWithOld && roleOf(second) !== 'repeat' ? first : third);
  return { kind: current ? 'change' : 'new', current, fresh: passwords.filter((box) => box !== current) };
}

/** Zero for a box that does not say it is one. */
function usernameScore(box: Box): number {
  if (box.autocomplete.includes('username')) return 4;
  if (says(box, FIELD.tenant, FIELD.personal, FIELD.captcha, FIELD.search, FIELD.oneTimeCode)) return -1;
  if (says(box, FIELD.password) && !FIELD.username.test(describe(box).label)) return -1;
  const isEmail = box.type === 'email' || says(box, FIELD.email);
  if (says(box, FIELD.username)) return isEmail ? 2 : 3;
  return isEmail ? 2 : Number(says(box, FIELD.phone));
}

/** A box that does not say what it is counts only right before a login's password, and only if the member typed it. */
export function usernameOf(boxes: Box[], loginPassword?: Box): string {
  const texts = boxes.filter((box) => !box.masked && box.value.trim());
  const [best] = texts.toSorted((one, other) => usernameScore(other) - usernameScore(one));
  if (best && usernameScore(best) > 0) return best.value.trim();
  const before = loginPassword && boxes[boxes.indexOf(loginPassword) - 1];
  return before?.typed && !before.masked && usernameScore(before) === 0 ? before.value.trim() : '';
}

/** Null unless the member typed the password, and its repeat agrees. */
export function typedLoginOf(boxes: Box[], { kind, current, fresh }: PasswordBoxes): TypedLogin | null {
  const [password = '', ...repeats] = (kind === 'login' ? [current] : fresh).map((box) => box?.value);
  if (!password || repeats.some((repeat) => repeat !== password)) return null;
  return {
    username: usernameOf(boxes, kind === 'login' ? current : undefined),
    password,
    replaces: (kind === 'change' && current?.value) || '',
  };
}

/** Whether the member sent the form or left it. A button of unknown wording may do neither. */
export function intentOf(
  { by, wording }: Pick<Submission, 'by' | 'wording'>,
  kind: FormKind,
): 'send' | 'leave' | null {
  const words = toWords(wording);
  const isAside = FORM.sideAction.test(words) || FORM.loginAid.test(words);
  const signsIn = FORM.login.test(words);
  if (by === 'submit') return isAside && !signsIn ? 'leave' : 'send';
  const setsPassword = [FORM.signUp, FORM.reset, FORM.save].some((signal) => signal.test(words));
  const [own, other] = kind === 'login' ? [signsIn, setsPassword] : [setsPassword, signsIn];
  if (!isAside && (own || (!other && by === 'button' && FORM.proceed.test(words)))) return 'send';
  // A button without words is as a rule the cross that closes a dialog.
  return isAside || other || by === 'link' || !words.trim() ? 'leave' : null;
}
