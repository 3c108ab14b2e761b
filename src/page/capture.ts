// Reads a login from the page, for the member to save.
import type { PageCalls } from '../core/page-protocol.ts';
import { findLogin } from './find/login.ts';
import { activeElement, allControls, isInput } from './find/tree.ts';
import { isRendered } from './find/visible.ts';

/** Each input's value, for as long as all of it came from the member's own keys or clipboard. */
const typed = new WeakMap<Element, string>();
let editing: HTMLInputElement | null = null;

function hear(event: Event): void {
  const field = event.isTrusted && activeElement(document);
  if (!field || !isInput(field)) return;
  if (event.type === 'input') {
    if (field === editing) typed.set(field, field.value);
    editing = null;
    return;
  }
  const { value, selectionStart, selectionEnd } = field;
  const { inputType } = event as InputEvent;
  const replacesAll = (selectionEnd ?? 0) - (selectionStart ?? 0) === value.length;
  // Undo can bring back what the site had put there.
  const isOwn = !inputType.startsWith('history') && (replacesAll || typed.get(field) === value);
  editing = isOwn ? field : null;
}

export function followTyping(signal?: AbortSignal): void {
  for (const type of ['beforeinput', 'input']) addEventListener(type, hear, { capture: true, signal });
}

/** The last one: on a sign-up or change-password form it is the new password. */
function passwordInput(): HTMLInputElement | undefined {
  return allControls(document)
    .filter(isInput)
    .findLast((input) => input.type === 'password' && input.value && isRendered(input));
}

export function isTypedByMember(password: string): boolean {
  return allControls(document).some((control) => typed.get(control) === password);
}

export function capture(): Exclude<ReturnType<PageCalls['capture']>, 'restricted'> {
  const password = passwordInput();
  if (!password) return null;
  const inputs = allControls(document).filter(isInput);
  const before = inputs.slice(0, inputs.indexOf(password));
  const username =
    findLogin(document)?.username ??
    before.findLast(
      (input) => /^(text|email|tel)$/.test(input.type) && input.value && input.form === password.form,
    );
  return { username: username?.value ?? '', password: password.value };
}
