// Gives each box of a login one value. What the item states, by a linked or custom field, outranks a guess, but not
// a box that plainly asks for the password or a one-time code.
import { FIELD } from '../../core/keywords/patterns.ts';
import { toWords } from '../../core/keywords/words.ts';
import {
  CODE,
  type NamedField,
  PASSWORD,
  type Slot,
  USERNAME,
  type Wanted,
} from '../../core/page-protocol.ts';
import { asksForCode, findCodeBoxes } from './code.ts';
import { findCustom } from './custom.ts';
import { describe, isEditable, isPasswordBox, isTextBox, says } from './field.ts';
import { formOf } from './form.ts';
import { findLogin, type LoginFields } from './login.ts';
import { asksForPasscode, isMarked } from './password.ts';
import { inputsWith, takesLinkedPassword } from './purpose.ts';
import { allElements, type Control, isInput } from './tree.ts';
import { usernameScore, usernamesFor } from './username.ts';
import { isRendered, isVisible } from './visible.ts';

export interface Assignment extends LoginFields {
  code: HTMLInputElement[];
  /** The custom fields' boxes, but for those that became `username` and `password`. */
  stated: Stated;
}

type Stated = Map<NamedField, Control>;

const fieldAt = (stated: Stated, box: Control | null) => [...stated].find(([, each]) => each === box)?.[0];

function linkedBox(stated: Stated, slot: Slot, fits: (box: HTMLInputElement) => boolean) {
  const boxes = [...stated].flatMap(([{ link }, box]) =>
    link === slot && isInput(box) && fits(box) ? box : [],
  );
  return boxes[0] ?? null;
}

function comesAfter(box: HTMLInputElement, other: HTMLInputElement): boolean {
  const inputs = inputsWith(other);
  return inputs.indexOf(box) > inputs.indexOf(other);
}

/** A field's name was chosen on one page. On the site's others, the same name is often that of a new password. */
function takesField(box: HTMLInputElement, { name, link, masked, ownStep }: NamedField): boolean {
  if (link === PASSWORD) return takesLinkedPassword(box, masked);
  const isDeliberate = ownStep || [FIELD.fresh, FIELD.repeat].some((words) => words.test(toWords(name)));
  return (isDeliberate && !masked) || takesLinkedPassword(box, false);
}

/** A PIN or the like, further down the form of the password. */
function isFurtherBox(box: HTMLInputElement, password: HTMLInputElement): boolean {
  return (
    comesAfter(box, password) &&
    says(describe(password), FIELD.password) &&
    !says(describe(box), FIELD.password)
  );
}

function choosePassword(guess: LoginFields | null, stated: Stated): HTMLInputElement | null {
  const box = guess?.password ?? null;
  const linked = linkedBox(stated, PASSWORD, isPasswordBox);
  if (!box) return linked;
  const field = describe(box);
  const isPlain = says(field, FIELD.password) && !asksForPasscode(field);
  const rival = fieldAt(stated, box);
  // A link to a further box, after one that the page itself marks, asks for the password twice.
  if (linked)
    return isPlain && isMarked(field, 'current') && !rival && comesAfter(linked, box) ? box : linked;
  if (!rival) return box;
  // A restricted member can add any field that is no secret, so none of those may send the password elsewhere.
  const other = rival.secret && findLogin(document, (input) => input !== box && isVisible(input))?.password;
  const isInstead = other && formOf(other) === formOf(box) && !fieldAt(stated, other);
  if (isInstead && (rival.ownStep || says(describe(other), FIELD.password))) return other;
  return rival.ownStep && (!guess?.username || !isPlain) ? null : box;
}

function chooseUsername(
  guess: LoginFields | null,
  password: HTMLInputElement | null,
  stated: Stated,
): HTMLInputElement | null {
  const inputs = allElements(document)
    .filter((element) => isTextBox(element) || isPasswordBox(element))
    .filter((input) => isEditable(input) && isRendered(input));
  const ranked = password ? usernamesFor(password, inputs) : [];
  const first = password && password !== guess?.password ? ranked.find(isVisible) : guess?.username;
  const linked = linkedBox(stated, USERNAME, (box) => box !== password);
  const rival = first && fieldAt(stated, first);
  // A link to a box after the password asks for the username once more.
  if (linked)
    return first && !rival && password && comesAfter(linked, password) && usernameScore(describe(first)) > 0
      ? first
      : linked;
  // A field named "password" meets the username's box only by a label that points at the wrong one.
  if (!first || !rival?.ownStep) return first ?? null;
  const others = password ? ranked : inputsWith(first).filter(isTextBox);
  const least = password ? 0 : 1;
  const next = others.find(
    (box) => !fieldAt(stated, box) && usernameScore(describe(box)) >= least && isVisible(box),
  );
  // The field cannot have a box that would show its secret.
  return next ?? (rival.masked && !isPasswordBox(first) && guess?.sure ? first : null);
}

export function assignLogin({ slots, custom, done = [] }: Wanted): Assignment {
  let guess = findLogin(document);
  const stated = findCustom(document, custom, guess?.password ?? guess?.username);
  for (const [field, box] of stated) if (isPasswordBox(box) && !takesField(box, field)) stated.delete(field);
  // A linked username picks one of two logins, as a click in its box would.
  const linked = linkedBox(stated, USERNAME, () => true);
  const picked = linked && linked !== guess?.username && findLogin(document, isVisible, linked);
  if (picked && (!guess?.password || (picked.password && !isFurtherBox(picked.password, guess.password))))
    guess = picked;

  const password = choosePassword(guess, stated);
  let username = chooseUsername(guess, password, stated);
  const sure = password !== null || guess?.sure === true || (linked !== null && linked === username);

  const isPending = (slot: Slot) => slots.includes(slot) && !done.includes(slot);
  const neighbours = password ? inputsWith(password) : [];
  const afterPassword = password ? neighbours.slice(neighbours.indexOf(password) + 1) : [];
  const isFreeForCode = (box: HTMLInputElement) => {
    // A masked box on a later step may well be the code's, but not on a login form that has come back.
    if (box === password) return !isPending(PASSWORD) && !username;
    if (box === username && (password || box === linked)) return false;
    if (box === username && sure && isPending(USERNAME)) return asksForCode(box);
    if (fieldAt(stated, box)) return !fieldAt(stated, box)?.link && asksForCode(box);
    if (!password) return true;
    // Beside a password, a mere "code" before it is a branch's or the like, and 验证码 is a captcha.
    const field = describe(box);
    return !says(field, FIELD.captcha) && (asksForCode(box) || afterPassword.includes(box));
  };
  const code = slots.includes(CODE) ? findCodeBoxes(document, isFreeForCode) : [];
  if (username && (code.includes(username) || (!sure && code.length > 0))) username = null;

  const taken: (Control | null)[] = [username, password, ...code];
  for (const [field, box] of stated) if (taken.includes(box)) stated.delete(field);
  return { username, password, sure, code, stated };
}
