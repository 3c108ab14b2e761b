import { formOf } from './find/form.ts';
import { sendButtonOf } from './guarded-fill/send-controls.ts';
import { ENTER, pressKey } from './typing.ts';

const ENABLE_WAIT_MS = 1500;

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
  const awaited = sendButtonOf(input);
  if (awaited && !isEnabled(awaited)) await enabled(awaited);
  if (!input.isConnected || !maySubmit()) return false;
  const button = sendButtonOf(input);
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
