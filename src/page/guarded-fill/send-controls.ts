// Which of a page's controls send a login. A wrong yes puts the password in the field for a moment, under the
// guard. A wrong no costs the member a failed login. So doubt counts as yes.
import { FORM } from '../../core/keywords/patterns.ts';
import { findCodeBoxes } from '../find/code.ts';
import { following } from '../find/context.ts';
import { isPasswordBox, isTextBox } from '../find/field.ts';
import { formOf, isButton, isSubmitButton, wordingOf } from '../find/form.ts';
import { activeElement, allElements, attribute, lineage, shadowOf, tagOf } from '../find/tree.ts';
import { isRendered } from '../find/visible.ts';

const LONGEST_BUTTON_TEXT = 40;

/** The element that an event is really at, also inside a closed shadow root. */
export function targetOf(event: Event): Element | null {
  if (event instanceof KeyboardEvent && event.isTrusted) return activeElement(document);
  let [target] = event.composedPath();
  if (!(target instanceof Element)) return null;
  for (let root; event instanceof MouseEvent && (root = shadowOf(target as Element));) {
    const inner: Element | null = root.elementFromPoint(event.clientX, event.clientY);
    if (!inner || !root.contains(inner)) break;
    target = inner;
  }
  return target as Element;
}

/** "Register" or "Forgot your password?", which must not get the password even if they submit its form. */
export function leadsElsewhere(control: Element): boolean {
  const wording = wordingOf(control);
  return !FORM.login.test(wording) && (FORM.loginAid.test(wording) || FORM.signUp.test(wording));
}

function isAside(control: Element): boolean {
  const wording = wordingOf(control);
  return leadsElsewhere(control) || FORM.loginAid.test(wording) || FORM.sideAction.test(wording);
}

/** The button that Keyveil itself presses. Undefined when none plainly sends the login. */
export function sendButtonOf(input: HTMLInputElement): HTMLElement | undefined {
  const form = formOf(input);
  const submits = (button: Element) => form !== null && isSubmitButton(button) && button.form === form;
  const elements = allElements(document);
  // A form's button can stand outside it, as in the foot of a dialog.
  const buttons = [...new Set([...following(elements, input), ...elements.filter(submits)])]
    .filter((element): element is HTMLElement => isButton(element) || isScriptLink(element))
    .filter((button) => isRendered(button) && !isAside(button));
  const says = (pattern: RegExp) => (button: Element) => pattern.test(wordingOf(button));
  const own = buttons.filter(submits);
  return (
    own.find(says(FORM.login)) ??
    own.find(says(FORM.proceed)) ??
    own.find((button) => attribute(button, 'type')) ??
    buttons.find(says(FORM.login)) ??
    buttons.find(says(FORM.proceed)) ??
    own.at(-1)
  );
}

function isScriptLink(element: Element): boolean {
  return tagOf(element) === 'a' && /^\s*(#|javascript:|$)/i.test(attribute(element, 'href'));
}

/** The control that holds the target: the outermost, since a web component has its wording on its host. */
function controlAround(target: Element): Element {
  const near = lineage(target).slice(0, 8);
  return near.findLast((node) => isButton(node) || /^(a|label)$/.test(tagOf(node))) ?? target;
}

function isBeside(control: Element, input: Element): boolean {
  const [one, other] = [control.getBoundingClientRect(), input.getBoundingClientRect()];
  return one.top < other.bottom && one.bottom > other.top;
}

/** Whether a press on `target` may send the login. `anyControl` is for a page that has sent a decoy before. */
export function sendsLogin(target: Element, input: HTMLInputElement, anyControl: boolean): boolean {
  const control = controlAround(target);
  const isField = !isButton(control) && /^(input|select|option|textarea|label)$/.test(tagOf(control));
  const isPressable = isButton(control) || control.textContent.trim().length <= LONGEST_BUTTON_TEXT;
  if (isField || !isPressable || control.contains(input) || leadsElsewhere(control)) return false;
  if (control.matches(':disabled')) return false;
  const button = sendButtonOf(input);
  if (button && lineage(target).includes(button)) return true;
  const wording = wordingOf(control);
  if (FORM.login.test(wording)) return !/^h\d$/.test(tagOf(control)) && !(button && isAside(control));
  if (isAside(control)) return false;
  // The next step of a login may send the password again, with a button of its own.
  if (!isRendered(input)) return FORM.proceed.test(wording);
  if (anyControl || button) return anyControl;
  // An icon in the field's own row is taken for its eye button.
  return wording.trim() !== '' || !isBeside(control, input);
}

/** Whether Enter in this field may send the login. */
export function takesEnter(target: Element, input: HTMLInputElement): boolean {
  const isField = isTextBox(target) || isPasswordBox(target);
  if (!isField) return false;
  const form = formOf(input);
  if (isRendered(input)) return formOf(target) === form;
  return (form !== null && formOf(target) === form) || findCodeBoxes(document).includes(target);
}
