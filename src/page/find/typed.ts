// Which of a page's values are the login that a member has typed. The roles are those that a fill goes by.
import { FIELD } from '../../core/keywords/patterns.ts';
import { contextOf, loginEvidence } from './context.ts';
import { describe, type DescribedField, isHoneypot, isPasswordBox, isTextBox, says } from './field.ts';
import { formOf } from './form.ts';
import { findLogin } from './login.ts';
import { asksForPasscode, isMarked, passwordRoleOf, wordedRoleOf } from './password.ts';
import { activeElement, allElements, isInput } from './tree.ts';
import { holdsPrompt, isPasswordInText, maskedUsernames, usernamesFor } from './username.ts';
import { isRendered } from './visible.ts';

export interface TypedFields {
  username: HTMLInputElement | null;
  /** The password that the account has once the form is sent: on a change of password, the new one. */
  password: HTMLInputElement;
}

const valueOf = ({ control }: DescribedField) => control.value;
const isCurrent = (box: DescribedField) => wordedRoleOf(box) === 'current';

/** The boxes that pass the test, or all of them when none does. */
function preferring<Box>(boxes: Box[], test: (box: Box) => boolean): Box[] {
  return boxes.some(test) ? boxes.filter(test) : boxes;
}

function isShownPassword(input: HTMLInputElement): boolean {
  return input.value !== '' && !holdsPrompt(input) && isPasswordInText(describe(input));
}

/** Of one form's filled boxes. Undefined when a new password differs from its repeat, or nothing tells them apart. */
function newestAmong(boxes: DescribedField[], isLogin: boolean): DescribedField | undefined {
  if (boxes.length === 1) return boxes[0];
  const isRepeated = (box: DescribedField) =>
    boxes.some((other) => other !== box && valueOf(other) === valueOf(box));
  const rest = preferring(boxes, (box) => !isCurrent(box));
  const fresh = rest.find((box) => wordedRoleOf(box) === 'fresh') ?? rest.find(isRepeated);
  if (rest.some((box) => wordedRoleOf(box) === 'repeat'))
    return fresh && isRepeated(fresh) ? fresh : undefined;
  if (fresh) return fresh;
  const unmarked = preferring(rest, (box) => !isMarked(box, 'current'));
  if (isLogin && rest.length === boxes.length) return boxes[0];
  const [first, second, third] = preferring(unmarked, (box) => isMarked(box, 'new'));
  // Two that differ are the old password and the new one, unless the old one is known to be a third.
  return third || (second && rest.length < boxes.length) ? undefined : (second ?? first);
}

/**
 * Null when no password is typed. 'unclear' on a form whose new password is missing or differs from its repeat.
 * Of several forms it takes the one with the focus, then one in which `isTyped` holds for a box, then the last.
 */
export function findTyped(
  root: Document,
  isTyped: (input: HTMLInputElement) => boolean,
): TypedFields | 'unclear' | null {
  const elements = allElements(root);
  const inputs = elements
    .filter((element) => isTextBox(element) || isPasswordBox(element))
    .filter(isRendered);
  const ids = maskedUsernames(inputs);
  const boxes = inputs
    .filter((input) => (isPasswordBox(input) ? !ids.has(input) : isShownPassword(input)))
    .map(describe)
    .filter((box) => passwordRoleOf(box) !== 'other');
  // A masked "Code" is a second step's, unless a fill would put the password there.
  const isPassword = (box: DescribedField) =>
    passwordRoleOf(box) !== 'pin' ||
    (says(box, FIELD.pin) && wordedRoleOf(box) !== null) ||
    findLogin(root, isRendered)?.password === box.control;
  const filled = boxes.filter((box) => valueOf(box) && isPassword(box));

  const focused = activeElement(root);
  const hasFocus = ({ control }: DescribedField) =>
    focused !== null && isInput(focused) && formOf(focused) === formOf(control);
  const anchor = preferring(preferring(filled, hasFocus), ({ control }) => isTyped(control)).at(-1);
  if (!anchor) return null;
  const inForm = ({ control }: DescribedField) => formOf(control) === formOf(anchor.control);

  const own = [
    (box: DescribedField) => !isHoneypot(box),
    (box: DescribedField) => passwordRoleOf(box) !== 'pin',
    (box: DescribedField) => !asksForPasscode(box),
  ].reduce(preferring, filled.filter(inForm));
  const [first = anchor] = own;
  const isLogin = loginEvidence(contextOf(elements, first.control, (own.at(-1) ?? first).control)) > 0;
  const password = newestAmong(own, isLogin);
  const awaitsNew = boxes.some((box) => inForm(box) && wordedRoleOf(box) === 'fresh');
  if (!password || (isCurrent(password) && awaitsNew)) return 'unclear';

  const username = usernamesFor(first.control, inputs).find(({ value }) => value);
  return { username: username ?? null, password: password.control };
}
