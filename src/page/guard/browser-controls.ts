import type { FieldKeeper } from './fields.ts';
import { isTextControl, type TextControl, type Tree } from './trees.ts';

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

/** Stops a site's own copy button, which selects a field that holds the value. */
export function blockCopying(
  tree: Tree,
  keeper: FieldKeeper,
  onBlocked: () => void,
  signal: AbortSignal,
): void {
  listen(
    tree,
    ['copy', 'cut', 'dragstart'],
    (event, field) => {
      const focused = event.type === 'dragstart' ? null : tree.activeElement;
      if (![field, focused].some((each) => each && isTextControl(each) && keeper.holdsValue(each))) return;
      event.preventDefault();
      event.stopImmediatePropagation();
      onBlocked();
    },
    signal,
  );
}

const withoutReveal = new WeakSet<Tree>();

/** Turns off the browser's own reveal control on a password input. */
export function hideRevealControl(input: HTMLInputElement): void {
  if (import.meta.env.FIREFOX) {
    // "Reveal Password", chosen earlier, lasts until the field's type changes.
    input.type = 'text';
    input.type = 'password';
    return;
  }
  const tree = input.getRootNode() as Tree;
  const view = input.ownerDocument.defaultView;
  if (!view || withoutReveal.has(tree)) return;
  withoutReveal.add(tree);
  const sheet = new view.CSSStyleSheet();
  sheet.replaceSync('input::-ms-reveal{display:none!important}');
  tree.adoptedStyleSheets.push(sheet);
}
