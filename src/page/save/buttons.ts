import type { Protocol } from '../../background/broker/protocol.ts';

const SHOWN_MS = 20_000;

let host: HTMLElement | undefined;

/** Fails silently once Keyveil is reloaded or turned off. Firefox has `chrome` too, with promises. */
export async function tell<Reply>(type: keyof Protocol, input = {}): Promise<Reply | void> {
  try {
    return (await chrome.runtime.sendMessage({ type, input })).value;
  } catch {}
}

export const hideButtons = () => host?.remove();

/** The first button only opens the popup, since a page can move it under a lure. A press on any takes them away. */
export function showButtons(texts: string[], place: string): HTMLElement {
  hideButtons();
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
