import { tell, world } from './world.ts';

const SHOWN_MS = 20_000;
/** In a narrower box, the button would hide what is typed. */
const WIDE_BOX = 260;

let host: HTMLElement | undefined;

/** The first button only opens the popup, since a page can move it under a lure. A press on any takes them away. */
function showButtons(texts: string[], place: string): HTMLElement {
  host?.remove();
  const shown = (host = document.createElement('keyveil-offer'));
  const root = shown.attachShadow({ mode: 'closed' });
  texts.forEach((text, at) => {
    const button = root.appendChild(document.createElement('button'));
    button.textContent = text;
    button.style.cssText =
      'border:0;padding:.35em .7em;background:none;color:#fff;font:inherit;cursor:pointer';
    button.addEventListener('click', ({ isTrusted }) => {
      if (isTrusted && !at) void tell('fill.buttonPressed');
      shown.remove();
    });
  });
  shown.role = 'alert';
  shown.popover = 'manual';
  shown.style.cssText = `all:initial;border-radius:6px;background:#0b6b68;font:600 12px system-ui;${place}`;
  // Outside a modal dialog it would be inert. A popover lies above the rest of the page.
  (document.querySelector('dialog:modal') ?? document.documentElement).append(shown);
  shown.showPopover();
  setTimeout(() => shown.remove(), SHOWN_MS);
  return shown;
}

export function startButtons(): void {
  world.keyveilButtons ??= {
    showNotice(texts) {
      if (texts.length > 0)
        showButtons(texts, 'position:fixed;right:16px;bottom:16px;padding:6px;font-size:14px');
      else host?.remove();
    },
    showBeside(input, label) {
      const { right, top, width, height } = input.getBoundingClientRect();
      // Sites put their own "show password" button at the end of the box.
      const [left, shift] = width > WIDE_BOX ? [right - 36, -100] : [right + 4, 0];
      const place = `position:absolute;left:${left + scrollX}px;top:${top + scrollY + height / 2}px;translate:${shift}% -50%`;
      return showButtons([label], place);
    },
  };
}
