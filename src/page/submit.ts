import { FORM } from '../core/keywords/patterns.ts';
import { following } from './find/context.ts';
import { formOf, isButton, isSubmitButton, wordingOf } from './find/form.ts';
import { allElements, attribute } from './find/tree.ts';
import { isRendered } from './find/visible.ts';
import { pressKey } from './typing.ts';

const ENTER = 13;
const ENABLE_WAIT_MS = 1500;

function buttonFor(input: HTMLInputElement): HTMLElement | undefined {
  const form = formOf(input);
  const submits = (button: Element) => form !== null && isSubmitButton(button) && button.form === form;
  const buttons = following(allElements(document), input)
    .filter(isButton)
    .filter((button) => {
      const wording = wordingOf(button);
      const isAside = FORM.loginAid.test(wording) || (FORM.signUp.test(wording) && !FORM.login.test(wording));
      return isRendered(button) && !isAside && !FORM.sideAction.test(wording);
    });
  const saysGo = (button: Element) =>
    [FORM.login, FORM.proceed].some((signal) => signal.test(wordingOf(button)));
  const own = buttons.filter(submits);
  return (
    own.find(saysGo) ?? own.find((button) => attribute(button, 'type')) ?? buttons.find(saysGo) ?? own.at(-1)
  );
}

const isEnabled = (button: Element) => !button.matches(':disabled,[disabled],[aria-disabled=true]');

/** Frameworks enable the button a moment after the last input event. */
function enabled(button: Element): Promise<void> {
  return new Promise((resolve) => {
    const finish = () => {
      observer.disconnect();
      resolve();
    };
    const observer = new MutationObserver(() => isEnabled(button) && finish());
    observer.observe(button, { attributes: true });
    setTimeout(finish, ENABLE_WAIT_MS);
  });
}

/**
 * Submits as a person would: by the form's button, or else with Enter. False when the page does not
 * allow it yet. `maySubmit` is asked last, because the page can change while its button is awaited.
 */
export async function submitFrom(
  input: HTMLInputElement,
  maySubmit: () => boolean = () => true,
): Promise<boolean> {
  // Lets a framework render what was typed.
  await new Promise((resolve) => setTimeout(resolve));
  const awaited = buttonFor(input);
  if (awaited && !isEnabled(awaited)) await enabled(awaited);
  if (!input.isConnected || !maySubmit()) return false;
  const button = buttonFor(input);
  if (button) {
    const allowed = isEnabled(button);
    if (allowed) button.click();
    return allowed;
  }
  const unhandled = pressKey(input, 'keydown', 'Enter', ENTER) && pressKey(input, 'keypress', 'Enter', ENTER);
  pressKey(input, 'keyup', 'Enter', ENTER);
  const form = formOf(input);
  if (unhandled && form) HTMLFormElement.prototype.requestSubmit.call(form);
  return true;
}
