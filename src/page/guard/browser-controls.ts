import type { FieldKeeper } from './fields.ts';
import type { GuardNotice } from './notices.ts';
import { isTextControl, type TextControl, type Tree } from './trees.ts';

/** The width of Firefox's own reveal button, which no style sheet of a page can hide. */
const REVEAL_BUTTON_PX = 32;

/** Listens ahead of the page. A closed shadow root hides its targets, so each tree has its own listeners. */
export function listen<Name extends keyof WindowEventMap>(
  tree: Tree,
  names: Name[],
  listener: (event: WindowEventMap[Name], field: TextControl | null) => void,
  signal: AbortSignal,
): void {
  const target: EventTarget | null = 'defaultView' in tree ? tree.defaultView : tree;
  const hear = (event: Event) => {
    const [first] = event.composedPath();
    listener(
      event as WindowEventMap[Name],
      first && isTextControl(first as Node) ? (first as TextControl) : null,
    );
  };
  for (const name of names) target?.addEventListener(name, hear, { capture: true, signal });
}

function reachesForReveal(event: MouseEvent | KeyboardEvent, field: TextControl): boolean {
  if ('key' in event) {
    const { key, shiftKey, altKey } = event;
    return key === 'ContextMenu' || (shiftKey && key === 'F10') || (altKey && key === 'F8');
  }
  // With Shift held, Firefox opens its menu without a `contextmenu` event.
  if (event.type === 'contextmenu' || event.button === 2 || event.ctrlKey) return true;
  if (!import.meta.env.FIREFOX) return false;
  const { left, right } = field.getBoundingClientRect();
  const fromEnd = field.matches(':dir(rtl)') ? event.clientX - left : right - event.clientX;
  return fromEnd < REVEAL_BUTTON_PX;
}

function appends(event: InputEvent, field: TextControl): boolean {
  return event.inputType.startsWith('insert') && field.selectionStart === field.value.length;
}

/** Closes the ways out that the browser itself offers on a field: clipboard, drag, menu and editing. */
export function blockBrowserControls(
  tree: Tree,
  keeper: FieldKeeper,
  notice: (why: GuardNotice) => void,
  signal: AbortSignal,
): void {
  const holding = (field: TextControl | null): field is TextControl =>
    field !== null && keeper.holdsValue(field);

  listen(
    tree,
    ['copy', 'cut', 'dragstart'],
    (event, field) => {
      const focused = tree.activeElement;
      const inFocus = event.type !== 'dragstart' && focused && isTextControl(focused) && holding(focused);
      if (!holding(field) && !inFocus) return;
      event.preventDefault();
      event.stopImmediatePropagation();
      notice('copy');
    },
    signal,
  );

  listen(
    tree,
    ['contextmenu', 'pointerdown', 'mousedown', 'keydown'],
    (event, field) => {
      if (!holding(field) || !reachesForReveal(event, field)) return;
      keeper.empty(field);
      notice('menu');
    },
    signal,
  );

  // With one letter taken out or put in, the guard would no longer know the value, but a reader would.
  listen(
    tree,
    ['beforeinput'],
    (event, field) => {
      if (!event.isTrusted || !holding(field) || !keeper.held.has(field)) return;
      if (event.inputType === 'insertLineBreak' || appends(event, field)) return;
      keeper.empty(field);
      notice('edit');
    },
    signal,
  );
}

/** Turns off the browser's own reveal control on a field that is about to be filled. */
export function hideRevealControl(input: HTMLInputElement, signal: AbortSignal): void {
  if (import.meta.env.FIREFOX) {
    // "Reveal Password", chosen while the field was empty, lasts until its type changes.
    if (input.type !== 'password') return;
    input.type = 'text';
    input.type = 'password';
    return;
  }
  const tree = input.getRootNode() as Tree;
  const view = input.ownerDocument.defaultView;
  if (!view || !input.isConnected) return;
  const sheet = new view.CSSStyleSheet();
  sheet.replaceSync('input::-ms-reveal{display:none!important}');
  tree.adoptedStyleSheets.push(sheet);
  signal.addEventListener('abort', () => {
    tree.adoptedStyleSheets = tree.adoptedStyleSheets.filter((other) => other !== sheet);
  });
}
