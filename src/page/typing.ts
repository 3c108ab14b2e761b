import { formOf, isSubmitButton } from './find/form.ts';
import { labelsOf, textAfter } from './find/field.ts';
import { activeElement, allElements, type Control, isA, isInput } from './find/tree.ts';

const BUBBLING = { bubbles: true, composed: true };

const YES = /^(true|yes|y|1|on)$/i;

export const ENTER = 13;

/** False when the page cancelled the key. */
export function pressKey(
  target: Element,
  type: 'keydown' | 'keypress' | 'keyup',
  key: string,
  keyCode: number,
): boolean {
  return target.dispatchEvent(
    new KeyboardEvent(type, { ...BUBBLING, cancelable: true, key, keyCode, which: keyCode }),
  );
}

/** What the browser does on Enter in a form's field. */
export function submitImplicitly(input: HTMLInputElement): void {
  const form = formOf(input);
  const button = allElements(document)
    .filter(isSubmitButton)
    .find((each) => form && each.form === form);
  if (button) button.click();
  else if (form) HTMLFormElement.prototype.requestSubmit.call(form);
}

const filled = new WeakSet<Control>();

/** Whether Keyveil has typed into the control. */
export function wasFilled(control: Control): boolean {
  return filled.has(control);
}

function click(control: Control): void {
  for (const type of ['mousedown', 'mouseup', 'click']) control.dispatchEvent(new MouseEvent(type, BUBBLING));
}

function enter(control: Control): void {
  const previous = activeElement(document);
  const wasFocused = previous === control;
  // A document without the focus, as behind the popup, fires no focus events of its own.
  if (!document.hasFocus() && !wasFocused && previous && previous !== document.body) leave(previous);
  control.focus();
  if (!document.hasFocus() || wasFocused) {
    control.dispatchEvent(new FocusEvent('focus', { composed: true }));
    control.dispatchEvent(new FocusEvent('focusin', BUBBLING));
  }
  if (isInput(control) && control.readOnly) click(control);
}

/** Goes into a stand-in as a person would, so that the page puts its password input there. */
export function openStandIn(standIn: HTMLInputElement): void {
  enter(standIn);
  if (standIn.type !== 'password' && standIn.checkVisibility()) click(standIn);
}

const isOneOf = (texts: string[], value: string) =>
  texts.some((text) => text.trim().toLowerCase() === value.trim().toLowerCase());

/** A yes or no is for the button itself. Any other value names one of its group. */
function pickRadio(radio: HTMLInputElement, value: string): boolean {
  const group = allElements(document)
    .filter(isInput)
    .filter(
      (each) =>
        each === radio ||
        (each.type === 'radio' && radio.name && each.name === radio.name && each.form === radio.form),
    );
  const named =
    !/^(true|false)$/.test(value) &&
    group.find((each) => isOneOf([each.value, each.id, ...labelsOf(each), textAfter(each)], value));
  const picked = named || (YES.test(value) && radio);
  if (picked && !picked.checked) picked.click();
  return picked ? picked.checked : /^(false|no|n|0)$/i.test(value);
}

function write(control: Control, value: string): boolean {
  if (isA(control, HTMLSelectElement)) {
    const option = [...control.options].find((one) => isOneOf([one.value, one.text], value));
    if (option) option.selected = true;
    return option !== undefined;
  }
  // The page's own wrappers around `value`, such as React's, do not exist in this script's world.
  control.value = value;
  return true;
}

/**
 * Sets a control's value with the events that pages wait for. No event carries any of the value.
 * `mayWrite` is asked last, when the page's focus and key handlers have had their turn.
 */
export function typeInto(control: Control, value: string, mayWrite: () => boolean = () => true): boolean {
  if (isInput(control) && control.type === 'radio') return mayWrite() && pickRadio(control, value);
  if (isInput(control) && control.type === 'checkbox') {
    if (!mayWrite()) return false;
    if (control.checked !== YES.test(value)) control.click();
    return true;
  }
  enter(control);
  pressKey(control, 'keydown', 'Unidentified', 0);
  pressKey(control, 'keypress', 'Unidentified', 0);
  if (!mayWrite() || !write(control, value)) return false;
  filled.add(control);
  announceValue(control);
  return true;
}

/** Tells the page of a new value. A framework keeps its own copy, and would write that back at its next render. */
export function announceValue(control: Control): void {
  control.dispatchEvent(new InputEvent('input', { ...BUBBLING, inputType: 'insertReplacementText' }));
  pressKey(control, 'keyup', 'Unidentified', 0);
  control.dispatchEvent(new Event('change', { bubbles: true }));
}

/** The events of leaving a control. The focus stays where it is. */
export function leave(control: Element): void {
  control.dispatchEvent(new FocusEvent('blur', { composed: true }));
  control.dispatchEvent(new FocusEvent('focusout', BUBBLING));
}

/** Types a one-time code into its one box, or a character into each. False when it does not fit. */
export function typeCode(boxes: HTMLInputElement[], code: string): boolean {
  const parts = boxes.length === 1 ? [code] : [...code];
  return parts.length === boxes.length && boxes.every((box, index) => typeInto(box, parts[index] ?? ''));
}
