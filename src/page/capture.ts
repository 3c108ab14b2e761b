// Reads a login from the page, for the member to save.
import type { PageCalls } from '../core/page-protocol.ts';
import { activeElement, allControls, isInput } from './find/tree.ts';
import { findTyped } from './find/typed.ts';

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

export function isTypedByMember(password: string): boolean {
  return allControls(document).some((control) => typed.get(control) === password);
}

export function capture(): Exclude<ReturnType<PageCalls['capture']>, 'restricted'> {
  const fields = findTyped(document, (input) => typed.get(input) === input.value);
  if (fields === null || fields === 'unclear') return fields;
  return { username: fields.username?.value ?? '', password: fields.password.value };
}
