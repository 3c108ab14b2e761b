// Whether a password box is a login's. A form that saves a password instead, such as mail settings or a new
// user, can show it later, to a member who may not see it.
import { FIELD, FORM } from '../../core/keywords/patterns.ts';
import { type Context, contextOf, loginEvidence } from './context.ts';
import { describe, isPasswordBox, isTextBox, says } from './field.ts';
import { formOf } from './form.ts';
import { TURNED_DOWN } from './login.ts';
import { isMarked, passwordRoleOf, wordedRoleOf } from './password.ts';
import { allElements, type Control, isInput } from './tree.ts';
import { isRendered } from './visible.ts';

/** A login asks for a username, and perhaps a company and a captcha. */
const MOST_TEXT_BOXES = 3;

const saysLogin = ({ button }: Context) => FORM.login.test(button) && !FORM.save.test(button);

export function hasLoginButton(input: HTMLInputElement): boolean {
  return saysLogin(contextOf(allElements(document), input, input));
}

/** A refusal locks the member out, so it takes a sign of another purpose: a form without words passes. */
export function asksForLogin(input: HTMLInputElement): boolean {
  const elements = allElements(document);
  const context = contextOf(elements, input, input);
  if (saysLogin(context) || FORM.loginAid.test(context.extras)) return true;
  const box = describe(input);
  if (says(box, FIELD.service)) return false;
  // "Current password", or "Confirm your password" before a change.
  if (['current', 'repeat'].includes(passwordRoleOf(box))) return true;
  if (FORM.save.test(context.button)) return false;
  if (loginEvidence(context) > 0) return true;
  const form = formOf(input);
  const texts = elements
    .filter(isTextBox)
    .filter((text) => form && formOf(text) === form && isRendered(text));
  const isSetting =
    FORM.settings.test(context.heading) || texts.some((text) => says(describe(text), FIELD.service));
  return !isSetting && (isMarked(box, 'current') || texts.length <= MOST_TEXT_BOXES);
}

/** The text and password inputs on view in the control's form. */
export function inputsWith(control: Control): HTMLInputElement[] {
  const form = formOf(control);
  return allElements(document)
    .filter((element) => isTextBox(element) || isPasswordBox(element))
    .filter((input) => formOf(input) === form && isRendered(input));
}

/** Whether a box that a field names may take the password: never one that sets a new one. */
export function takesLinkedPassword(input: HTMLInputElement, restricted: boolean): boolean {
  const masked = inputsWith(input).filter(isPasswordBox);
  const next = masked[masked.indexOf(input) + 1];
  const box = describe(input);
  const role = passwordRoleOf(box);
  const context = contextOf(allElements(document), input, input);
  if (role === 'current') return true;
  if (next && wordedRoleOf(describe(next)) === 'repeat') return false;
  if (role === 'fresh' && FIELD.fresh.test(box.caption)) return false;
  if (saysLogin(context)) return true;
  const isChange = masked.some((other) => wordedRoleOf(describe(other)) === 'current');
  if (role === 'fresh' || isChange) return false;
  return !restricted || (role !== 'other' && loginEvidence(context) > TURNED_DOWN);
}

/** 'details' is a form that changes an account, where what the boxes hold belongs to the site. */
export function purposeOf(control: Control): 'login' | 'details' | 'unknown' {
  const inputs = inputsWith(control);
  const input = isInput(control) ? control : inputs[0];
  if (!input) return 'unknown';
  const context = contextOf(allElements(document), input, input);
  const { button, heading, extras } = context;
  const changesPassword = inputs.some((each) => isPasswordBox(each) && wordedRoleOf(describe(each)) !== null);
  if (saysLogin(context) && !(changesPassword && FORM.edit.test(button))) return 'login';
  if (FORM.loginAid.test(extras) && !changesPassword) return 'login';
  if (FORM.save.test(button) || FORM.edit.test(button)) return 'details';
  if (FORM.login.test(heading)) return 'login';
  if (changesPassword || FORM.settings.test(heading) || FORM.edit.test(heading)) return 'details';
  return loginEvidence(context) > 0 ? 'login' : 'unknown';
}
