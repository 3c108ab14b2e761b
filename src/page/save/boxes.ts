// The listener's view of a page's inputs. It shares no code with `find`, which is ten times its budget.
import type { Box } from '../../core/listener-protocol.ts';

type Input = HTMLInputElement;

/** Each input's value, for as long as all of it came from the member's own keys or clipboard. */
export const typed = new WeakMap<Input, string>();
const onceMasked = new WeakSet<Input>();
let editing: Input | false;

export function isMasked(input: Input): boolean {
  if (input.type === 'password' || /password/.test(input.autocomplete)) onceMasked.add(input);
  return onceMasked.has(input);
}

export const isShown = (element: Element) => element.checkVisibility({ visibilityProperty: true });

/** A script's `execCommand` causes a trusted `input` event too, but no `beforeinput`. */
export function followTyping(input: Input, { type, inputType }: InputEvent): void {
  const { value } = input;
  if (type === 'input' && input === editing) typed.set(input, value);
  const replacesAll = input.selectionEnd! - input.selectionStart! === value.length;
  // Undo can bring back what the site had put there.
  const isOwn = (replacesAll || typed.get(input) === value) && !inputType?.startsWith('history');
  editing = type !== 'input' && isOwn && input;
}

/** The text and password inputs on view, in open shadow trees too. A hidden one counts if it names the user. */
export function inputsIn(root: ParentNode): Input[] {
  return [...root.querySelectorAll('*')].flatMap((element) => {
    if (!(element instanceof HTMLInputElement)) return element.shadowRoot ? inputsIn(element.shadowRoot) : [];
    const counts = /^(te|email|password)/.test(element.type) && isShown(element);
    return counts || /username/.test(element.autocomplete) ? element : [];
  });
}

export function boxOf(input: Input, withValue?: boolean): Box {
  const { type, name, id, autocomplete, maxLength, value } = input;
  const masked = isMasked(input);
  const isTyped = typed.get(input) === value;
  return {
    masked,
    type,
    names: [name, id],
    label: [input.labels?.[0]?.innerText, input.ariaLabel, input.placeholder].join(' '),
    autocomplete,
    maxLength,
    form: [...document.forms].indexOf(input.form!),
    filled: !!value,
    typed: isTyped,
    value: withValue && (isTyped || !masked) ? value : '',
  };
}
