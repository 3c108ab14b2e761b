import type { DecoyState, SealedCalls } from '../core/page-protocol.ts';
import { makeDecoy } from '../core/swap/decoy.ts';
import { allControls } from './find/tree.ts';
import { report, showNotice, textOf } from './notice.ts';
import { isPasswordInput, surveyed } from './survey.ts';

const decoys = new Map<string, HTMLInputElement>();
/** An input that has left the page has no `form`. */
const forms = new WeakMap<HTMLInputElement, HTMLFormElement | null>();
let listening: AbortController | undefined;

function decoyState(): DecoyState {
  const holders = allControls(document).filter((control) => decoys.has(control.value));
  // A page that draws its form anew makes a new password input, with the old one's value.
  const isOwn = (control: (typeof holders)[number]) => {
    const input = decoys.get(control.value);
    // A show-password button may put a text box of the same name in its place, which the site reads as the same field.
    const isTwin = control.name && control.name === input?.name && control.form === forms.get(input);
    return control === input || isTwin || (!input?.isConnected && isPasswordInput(control));
  };
  return {
    held: holders.filter(isOwn).map(({ value }) => value),
    strays: holders
      .filter((control) => !isOwn(control) && !/^(password|hidden)$/.test(control.type))
      .map(({ name }) => name),
  };
}

/** Many sites empty or remove the form as they send it, before the background can ask what it holds. */
function noteSubmission(event: Event): void {
  if (event instanceof KeyboardEvent && event.key !== 'Enter') return;
  if (
    event.type === 'click' &&
    event.composedPath().some((node) => isPasswordInput(node as HTMLInputElement))
  ) {
    return;
  }
  const { held, strays } = decoyState();
  if (held.length === decoys.size && strays.length === 0) report('fill.decoySubmitted');
}

export const decoyCalls: SealedCalls = {
  makeDecoys({ token, slots }) {
    decoys.clear();
    listening?.abort();
    listening = new AbortController();
    for (const type of ['submit', 'click', 'keydown']) {
      addEventListener(type, noteSubmission, { capture: true, signal: listening.signal });
    }
    return slots.flatMap((slot) => {
      const input = surveyed(token)?.bySlot.get(slot)?.[0];
      if (!isPasswordInput(input)) return [];
      // The debugger is on this tab, and would not see a login that leaves from a new one.
      if (input.form?.getAttribute('target') === '_blank') input.form.setAttribute('target', '_top');
      const value = makeDecoy(input);
      decoys.set(value, input);
      forms.set(input, input.form);
      showNotice(textOf('fill_sealedDecoy'));
      return { slot, value };
    });
  },
  decoyState,
  dropDecoys(values) {
    for (const value of values) decoys.delete(value);
    if (decoys.size === 0) listening?.abort();
    for (const control of allControls(document)) {
      if (!values.includes(control.value)) continue;
      control.value = '';
      control.dispatchEvent(new Event('input', { bubbles: true, composed: true }));
    }
  },
};
