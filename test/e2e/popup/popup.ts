import { expect } from 'vitest';
import { isFirefox, type Keyveil } from '../../harness/launch.ts';
import { axeViolations } from '../../harness/looks.ts';
import type { Screen } from '../../harness/screen.ts';

const popups = new WeakMap<Keyveil, Screen>();

/** The popup as it is when newly opened, in one tab that is kept for it. With a name, it shows that item. */
export async function openPopup({ keyveil }: { keyveil: Keyveil }, name?: string): Promise<Screen> {
  let popup = popups.get(keyveil);
  if (popup) await popup.reload();
  else popups.set(keyveil, (popup = await keyveil.popup()));
  if (name) await popup.click(`Open ${name}`);
  return popup;
}

export async function valueOf(screen: Screen, label: string): Promise<string> {
  return (await screen.find('textbox', label)).evaluate((input) => input.value);
}

/** The markup, and what the inputs hold. */
export function everythingIn(screen: Screen): Promise<string> {
  return screen.page.evaluate(
    () =>
      document.documentElement.outerHTML +
      [...document.querySelectorAll('input, textarea')].map((input) => input.value),
  );
}

export const itemButtons = async (popup: Screen) =>
  (await popup.names('button')).filter((name) => name.startsWith('Open '));

export async function expectAccessible({ keyveil }: { keyveil: Keyveil }, popup: Screen) {
  if (!isFirefox) expect(await axeViolations(keyveil, popup.page)).toEqual([]);
}
