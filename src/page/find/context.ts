import { FORM } from '../../core/keywords/patterns.ts';
import { toWords } from '../../core/keywords/words.ts';
import { isPasswordBox, isTextBox } from './field.ts';
import { formOf, isButton, isSubmitButton, wordingOf } from './form.ts';
import { attribute, isA, lineage, tagOf } from './tree.ts';
import { isRendered } from './visible.ts';

/** The wording around some fields. */
export interface Context {
  /** The button that would submit them. */
  button: string;
  heading: string;
  /** The form's id, name and address, and the fields' full names. */
  markup: string;
  /** The links, buttons and labels that follow the first field. */
  extras: string;
}

// In elements, either way: far enough for deeply nested markup, and a bound on a huge page.
const REACH = 150;

/** The elements after an input that still belong with it. */
export function following(elements: Element[], input: HTMLInputElement): Element[] {
  const start = elements.indexOf(input) + 1;
  const form = formOf(input);
  const after = elements.slice(start, start + REACH);
  let buttonSeen = false;
  const end = after.findIndex((element) => {
    if (isA(element, HTMLFormElement)) return true;
    buttonSeen ||= isSubmitButton(element) && FORM.login.test(wordingOf(element));
    const isField = isTextBox(element) || isPasswordBox(element);
    return isField && isRendered(element) && (buttonSeen || formOf(element) !== form);
  });
  return end < 0 ? after : after.slice(0, end);
}

/** A link that says little more than "Log in", as older pages use for a button. */
function isLoginLink(element: Element): boolean {
  return (
    tagOf(element) === 'a' && element.textContent.trim().length < 15 && FORM.login.test(wordingOf(element))
  );
}

function buttonAfter(after: Element[]): string {
  const buttons = after
    .filter((element) => (isButton(element) || isLoginLink(element)) && isRendered(element))
    .map((button) => ({ words: wordingOf(button), submits: /submit|image/i.test(attribute(button, 'type')) }))
    .filter(
      ({ words, submits }) =>
        (submits || words.trim()) && !FORM.sideAction.test(words) && !FORM.loginAid.test(words),
    );
  // "Register" often stands beside "Log in"; a sign-up form offers "Log in" as a link, or after its own button.
  const submitting = buttons.filter(({ submits }) => submits);
  return (submitting.find(({ words }) => FORM.login.test(words)) ?? submitting[0] ?? buttons[0])?.words ?? '';
}

function headingBefore(elements: Element[], first: HTMLInputElement): string {
  const end = elements.indexOf(first);
  for (const element of elements.slice(Math.max(0, end - REACH), end).reverse()) {
    if (isPasswordBox(element) && isRendered(element)) break;
    if (/^(h\d|legend)$/.test(tagOf(element)) && isRendered(element)) return wordingOf(element);
  }
  return '';
}

/** The context of the fields from `first` to `last`, among all the elements of the page. */
export function contextOf(elements: Element[], first: HTMLInputElement, last: HTMLInputElement): Context {
  const form = formOf(last);
  const after = following(elements, last);
  const between = elements.slice(elements.indexOf(first), elements.indexOf(last));
  const holders = form ? [last, form] : lineage(last).slice(0, 4);
  const markup = holders.flatMap((holder) =>
    ['id', 'name', 'action'].map((name) => attribute(holder, name).split('?')[0]),
  );
  const extras = [...between, ...after].filter((element) => /^(a|button|label)$/.test(tagOf(element)));
  return {
    button: buttonAfter(after),
    heading: headingBefore(elements, first),
    markup: toWords(markup.join(' ')),
    extras: extras.map(wordingOf).join(''),
  };
}

/** Above zero for a login, below zero for a sign-up or a reset. Wording that says both counts for nothing. */
export function loginEvidence({ button, heading, markup, extras }: Context): number {
  const lean = (words: string) =>
    Number(FORM.login.test(words)) - Number(FORM.signUp.test(words) || FORM.reset.test(words));
  return 3 * lean(button) + 1.5 * lean(heading) + 1.5 * lean(markup) + (FORM.loginAid.test(extras) ? 2 : 0);
}
