import { expect } from 'vitest';
import type { Keyveil } from '../../harness/launch.ts';
import { axeViolations, screenshot } from '../../harness/looks.ts';
import type { Screen } from '../../harness/screen.ts';
import { ITEM } from '../../unit/background/accounts.ts';

/** Types into the named inputs and presses a button. */
export async function submit(screen: Screen, fields: Record<string, string>, button = 'Sign in') {
  for (const [name, value] of Object.entries(fields)) await screen.type(name, value);
  await screen.click(button);
}

export function submitPassword(screen: Screen, server: string, { email, password }) {
  return submit(screen, { Server: server, Email: email, 'Master password': password });
}

export async function expectAlert(screen: Screen, text: string | RegExp) {
  const alert = () => screen.page.evaluate(() => document.querySelector('[role=alert]')?.textContent ?? '');
  await expect.poll(alert).toMatch(text);
}

/** A tab behind another may never paint, so a screenshot brings it to the front. */
export async function expectAccessible(keyveil: Keyveil, { page }: Screen, name: string) {
  if (process.env.KEYVEIL_SCREENSHOTS && keyveil.name === 'chromium')
    await page.bringToFront().then(() => screenshot(keyveil, page, name));
  expect(await axeViolations(keyveil, page)).toEqual([]);
}

export const showsVault = (screen: Screen) => screen.find('button', `Open ${ITEM}`);

/** The names of everything that the extension holds, on disk and in session memory. */
export function holdings(keyveil: Keyveil) {
  return keyveil.control.evaluate(async () => {
    const result = (request) => new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
    const database = await result(indexedDB.open('keyveil'));
    const keysOf = (store) => result(database.transaction(store).objectStore(store).getAllKeys());
    const [records, items] = await Promise.all([keysOf('records'), keysOf('items')]);
    database.close();
    return {
      records,
      items,
      local: Object.keys(await chrome.storage.local.get(null)),
      session: Object.keys(await chrome.storage.session.get(null)),
      alarms: (await chrome.alarms.getAll()).map(({ name }) => name),
    };
  });
}
