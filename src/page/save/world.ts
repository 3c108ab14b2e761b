// What the listener and its buttons share. They are two scripts, since only the listener is in every page.
import type { Protocol } from '../../background/broker/protocol.ts';

export interface Buttons {
  /** The notice, by the texts of its two buttons. None takes it away. */
  showNotice(texts: string[]): void;
  /** The offer of a generated password. */
  showBeside(input: HTMLInputElement, label: string): HTMLElement;
}

/** The isolated world's global, which the page does not share. */
export const world = globalThis as { keyveilListener?: true; keyveilButtons?: Buttons };

/** Fails silently once Keyveil is reloaded or turned off. Firefox has `chrome` too, with promises. */
export async function tell<Reply>(type: keyof Protocol, input = {}): Promise<Reply | void> {
  try {
    return (await chrome.runtime.sendMessage({ type, input })).value;
  } catch {}
}
