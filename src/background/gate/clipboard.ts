import browser from 'webextension-polyfill';
import { decide } from '../../core/access/decide.ts';
import type { ItemAction } from '../../core/access/model.ts';
import type { FieldValue } from '../../core/item/secret.ts';
import { Problem } from '../../core/problem.ts';
import { writeClipboard } from '../../platform/clipboard.ts';
import { sessionStore } from '../../platform/session-store.ts';
import { getVault } from '../sync/vault.ts';
import { copyToClipboard } from './exits.ts';

export const CLIPBOARD_ALARM = 'clipboard';
/** Another program can hold the clipboard for a moment. */
const RETRY_MS = 5000;

/** Whose value is on the clipboard, and the right by which it got there. */
interface Copied {
  id: string;
  action: ItemAction;
}

let timer: ReturnType<typeof setTimeout> | undefined;

const withClipboardLock = (work: () => Promise<void>) => navigator.locks.request('clipboard', work);

/** The timer is exact; the alarm outlives the worker. */
async function scheduleClear(ms: number): Promise<void> {
  clearTimeout(timer);
  timer = setTimeout(() => void clearClipboard(), ms);
  await browser.alarms.create(CLIPBOARD_ALARM, { when: Date.now() + ms });
}

/** `copied` is left out for a value that belongs to no item. */
export async function putOnClipboard(
  value: FieldValue,
  copied: Copied | undefined,
  seconds: number,
): Promise<void> {
  await withClipboardLock(async () => {
    // First, so that no value is left without it.
    await scheduleClear(seconds * 1000);
    await sessionStore.set('copied', copied);
    if (!(await copyToClipboard(value))) throw new Problem('gate_clipboardRefused');
  });
  // A sync may have lowered the grant while the value was on its way.
  await reviewClipboard();
}

/** Keyveil has no permission to read the clipboard, so it empties whatever is there by then. */
export function clearClipboard(): Promise<void> {
  return withClipboardLock(async () => {
    clearTimeout(timer);
    if (!(await writeClipboard(''))) return scheduleClear(RETRY_MS);
    await browser.alarms.clear(CLIPBOARD_ALARM);
    await sessionStore.remove('copied');
  });
}

export async function clearClipboardIfOurs(): Promise<void> {
  if (await browser.alarms.get(CLIPBOARD_ALARM)) await clearClipboard();
}

/** Clears the clipboard when the member may no longer copy what is on it. */
export async function reviewClipboard(): Promise<void> {
  const copied = await sessionStore.get<Copied>('copied');
  if (!copied) return;
  const vault = await getVault();
  const allowed =
    vault?.has(copied.id) && decide(vault.overview.subject, copied.action, vault.access(copied.id)).allow;
  if (!allowed) await clearClipboard();
}
