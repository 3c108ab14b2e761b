import browser from 'webextension-polyfill';
import { Problem } from '../../core/problem.ts';
import { readRecord, writeRecord } from '../../platform/database.ts';
import { getSettings } from '../account/settings.ts';
import { emptyWatchedTabs } from './echo.ts';

const EXPLAINED = 'browserSavingExplained';

/** The browser's own offer to save passwords, as it really is now. */
export interface BrowserSaving {
  on: boolean;
  /** Who decides it: `browser` means a policy, and `member` the browser's ordinary settings. */
  setBy: 'keyveil' | 'member' | 'extension' | 'browser';
}

const setting = () => browser.privacy.services.passwordSavingEnabled;

const SET_BY = {
  controlled_by_this_extension: 'keyveil',
  controllable_by_this_extension: 'member',
  controlled_by_other_extensions: 'extension',
  not_controllable: 'browser',
} as const;

export async function readBrowserSaving(): Promise<BrowserSaving> {
  const { value, levelOfControl } = await setting().get({});
  return { on: value !== false, setBy: SET_BY[levelOfControl] };
}

/** Resolves to the real setting afterwards: a policy or another extension can outrank Keyveil. */
export async function turnBrowserSavingOff(): Promise<BrowserSaving> {
  const before = await readBrowserSaving();
  if (before.setBy === 'keyveil' && !before.on) return before;
  // Also when it is off already, so that the member cannot turn it on between a fill and its submit.
  await setting()
    .set({ value: false })
    .catch(() => {});
  return readBrowserSaving();
}

/** Withdraws Keyveil's value, which leaves the member's own choice as it was. */
export async function restoreBrowserSaving(): Promise<void> {
  // Or the member could fill, sign out, and then submit with saving on.
  if ((await readBrowserSaving()).setBy === 'keyveil') await emptyWatchedTabs();
  await setting().clear({});
}

/** Call before each restricted fill. Throws when saving stays on and the settings forbid filling then. */
export async function checkBrowserSaving(): Promise<void> {
  const { on } = await turnBrowserSavingOff();
  if (on && (await getSettings()).refuseFillWhileBrowserSaves) throw new Problem('guard_savingRefused');
}

export async function isSavingExplained(): Promise<boolean> {
  return (await readRecord<boolean>(EXPLAINED)) === true;
}

export function noteSavingExplained(): Promise<void> {
  return writeRecord(EXPLAINED, true);
}
