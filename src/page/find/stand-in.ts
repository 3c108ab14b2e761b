import { FIELD } from '../../core/keywords/patterns.ts';
import { describe, isEditable, isTextBox } from './field.ts';
import { passwordRoleOf } from './password.ts';
import { allElements } from './tree.ts';
import { holdsPrompt, isPasswordInText } from './username.ts';
import { isRendered, isVisible } from './visible.ts';

const MAX_BOXES = 40;

function asksForPassword(input: HTMLInputElement): boolean {
  if (holdsPrompt(input)) return true;
  if (input.value !== '' || !isEditable(input)) return false;
  const field = describe(input);
  // Its name is often "hint", "fake" or the like, so what a person reads counts first.
  const worded = FIELD.password.test(field.caption) ? { ...field, name: '', label: field.caption } : field;
  return isPasswordInText(worded) && /plain|current/.test(passwordRoleOf(worded));
}

/** A text box that asks for the password. Older pages put the real input in its place when it gets the focus. */
export function findStandIn(root: Document): HTMLInputElement | undefined {
  return allElements(root)
    .filter(isTextBox)
    .filter(isRendered)
    .slice(0, MAX_BOXES)
    .find((input) => asksForPassword(input) && isVisible(input));
}
