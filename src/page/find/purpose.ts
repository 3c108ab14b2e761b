// Whether a password box is a login's. A form that saves a password instead, such as mail settings or a new
// user, can show it later, to a member who may not see it.
import { FIELD, FORM } from '../../core/keywords/patterns.ts';
import { type Context, contextOf, loginEvidence } from './context.ts';
import { describe, isTextBox, says } from './field.ts';
import { formOf } from './form.ts';
import { isMarked, passwordRoleOf } from './password.ts';
import { allElements } from './tree.ts';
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
