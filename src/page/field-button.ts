import { isPasswordBox, isTextBox } from './find/field.ts';
import { findLogin } from './find/login.ts';
import { activeElement } from './find/tree.ts';
import { isRendered } from './find/visible.ts';

const SIZE = 20;
// Sites put their own "show password" button at the end of the box.
const INSET = { password: 36, text: 6 };

function makeButton(label: string, onClick: () => void): HTMLElement {
  const host = document.createElement('keyveil-button');
  const button = document.createElement('button');
  button.ariaLabel = button.title = label;
  button.textContent = 'K';
  // The keyboard has its own shortcut, and an extra stop would break the form's tab order.
  button.tabIndex = -1;
  button.style.cssText = `all:initial;display:block;width:${SIZE}px;border-radius:5px;background:#0b6b68;color:#fff;font:700 12px/${SIZE}px system-ui;text-align:center;cursor:pointer`;
  button.addEventListener('mousedown', (event) => event.preventDefault());
  button.addEventListener('click', (event) => {
    if (event.isTrusted) onClick();
  });
  host.attachShadow({ mode: 'closed' }).append(button);
  return host;
}

function place(host: HTMLElement, input: HTMLInputElement): void {
  const { left, right, top, width, height } = input.getBoundingClientRect();
  const inset = isPasswordBox(input) ? INSET.password : INSET.text;
  const x = getComputedStyle(input).direction === 'rtl' ? left + inset : right - inset - SIZE;
  const display = width > inset + SIZE * 3 ? 'block' : 'none';
  host.style.cssText = `all:initial;display:${display};position:fixed;z-index:2147483647;left:${x}px;top:${top + (height - SIZE) / 2}px`;
}

/**
 * Shows a small button in the login field that has the focus. `onClick` must not fill: a page can
 * move the button under a lure. Nothing runs while the focus is elsewhere.
 */
export function offerButton(label: string, onClick: () => void, signal: AbortSignal): void {
  const host = makeButton(label, onClick);
  // Each input is judged once, so that moving through a large form stays cheap.
  const judged = new WeakMap<Element, boolean>();
  let shown: AbortController | undefined;

  function isLoginInput(input: HTMLInputElement): boolean | undefined {
    if (!judged.has(input)) {
      const login = findLogin(document, isRendered);
      judged.set(input, !!login?.sure && [login.username, login.password].includes(input));
    }
    return judged.get(input);
  }

  function hide(): void {
    shown?.abort();
    host.remove();
  }

  function show(): void {
    hide();
    const input = activeElement(document);
    if (!input || !(isTextBox(input) || isPasswordBox(input)) || !isLoginInput(input)) return;
    shown = new AbortController();
    const follow = () => (input.isConnected ? place(host, input) : hide());
    for (const type of ['scroll', 'resize', 'animationend', 'transitionend', 'keyup']) {
      addEventListener(type, follow, { capture: true, passive: true, signal: shown.signal });
    }
    // A move of the focus inside one shadow tree is not announced outside it.
    const root = input.getRootNode();
    if (root !== document) root.addEventListener('focusin', show, { signal });
    input.addEventListener('blur', hide, { signal: shown.signal });
    // Outside a modal dialog the button would be inert. A popover escapes the dialog's clipping.
    (document.querySelector('dialog:modal') ?? document.documentElement).append(host);
    host.popover = 'manual';
    host.showPopover();
    follow();
  }

  addEventListener('focusin', show, { capture: true, signal });
  signal.addEventListener('abort', hide);
  show();
}
