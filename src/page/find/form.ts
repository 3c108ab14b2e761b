import { toWords } from '../../core/keywords/words.ts';
import type { FormTarget } from '../../core/page-protocol.ts';
import { allElements, attribute, builtIn, type Control, isA, isInput, lineage, tagOf } from './tree.ts';

/** The control's own form, or the one around the web component that it is part of. */
export function formOf(control: Control): HTMLFormElement | null {
  return control.form ?? lineage(control).find((node) => isA(node, HTMLFormElement)) ?? null;
}

export function isSubmitButton(element: Element): element is HTMLButtonElement | HTMLInputElement {
  return (isA(element, HTMLButtonElement) || isInput(element)) && /^(submit|image)$/.test(element.type);
}

export function isButton(element: Element): element is HTMLElement {
  if (isInput(element)) return /^(submit|image|button)$/.test(element.type);
  return (
    isA(element, HTMLElement) &&
    (/(^|-)button$/.test(tagOf(element)) || attribute(element, 'role') === 'button')
  );
}

/** What a button, link or heading says. */
export function wordingOf(element: Element): string {
  const texts = ['aria-label', 'title', 'alt', ...(isInput(element) ? ['value'] : [])].map((name) =>
    attribute(element, name),
  );
  return toWords([element.textContent.trim().slice(0, 100), ...texts].join(' '));
}

/** The form's own destination, and that of each submit button that overrides it. Empty without a form. */
export function formTargetsOf(control: Control): FormTarget[] {
  const form = formOf(control);
  if (!form) return [];
  const own = { action: builtIn(form, 'action'), method: attribute(form, 'method').toLowerCase() };
  // `form.elements` leaves out image buttons.
  const overrides = allElements(document)
    .filter(isSubmitButton)
    .filter((button) => button.form === form && button.matches('[formaction],[formmethod]'))
    .map((button) => ({
      action: button.hasAttribute('formaction') ? button.formAction : own.action,
      method: button.hasAttribute('formmethod') ? button.formMethod : own.method,
    }));
  return [own, ...overrides];
}
