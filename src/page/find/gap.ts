// What a fill would leave open, so that the member is not told "Filled" when the login cannot be sent yet.
import { FIELD } from '../../core/keywords/patterns.ts';
import { type Gap, PASSWORD, type Slot, USERNAME } from '../../core/page-protocol.ts';
import type { Assignment } from './assign.ts';
import { asksForCode } from './code.ts';
import { describe, isEditable, isHoneypot, isPasswordBox, isTextBox, says, titleOf } from './field.ts';
import { formOf } from './form.ts';
import { passwordRoleOf } from './password.ts';
import { inputsWith, purposeOf } from './purpose.ts';
import { findStandIn } from './stand-in.ts';
import type { Control } from './tree.ts';
import { isVisible } from './visible.ts';

/** A first step often holds a password input too, for the browser's own filling, but marks it as not for people. */
function hasUnfitPasswordBox(username: HTMLInputElement, given: Control[]): boolean {
  const boxes = inputsWith(username).filter(
    (input) => isPasswordBox(input) && isEditable(input) && !given.includes(input),
  );
  const standIn = findStandIn(document);
  return (
    (standIn !== undefined && !given.includes(standIn) && formOf(standIn) === formOf(username)) ||
    boxes.map(describe).some((box) => !isHoneypot(box) && passwordRoleOf(box) !== 'other')
  );
}

/** `slots` are those for which the item has a value. */
export function gapOf({ username, password, code, stated }: Assignment, slots: Slot[]): Gap | null {
  const given = [username, password, ...code, ...stated.values()].filter((box) => box !== null);
  if (!password) {
    const isMissed = username && slots.includes(PASSWORD) && hasUnfitPasswordBox(username, given);
    return isMissed ? { kind: 'passwordBox' } : null;
  }
  if (!slots.includes(PASSWORD)) return { kind: 'noPassword' };
  if (purposeOf(password) === 'details') return null;
  if (username?.value === '' && !slots.includes(USERNAME)) return { kind: 'noUsername' };
  // The member expects to answer a captcha or type a code themselves.
  const open = inputsWith(password)
    .filter(
      (box) => box.form && !given.includes(box) && box.value === '' && isTextBox(box) && isEditable(box),
    )
    .filter((box) => box.required || box.ariaRequired === 'true')
    .find((box) => !asksForCode(box) && !says(describe(box), FIELD.captcha) && isVisible(box));
  return open ? { kind: 'otherBox', name: titleOf(open) } : null;
}
