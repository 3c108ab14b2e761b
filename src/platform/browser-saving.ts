import browser from 'webextension-polyfill';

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
export function clearBrowserSaving(): Promise<void> {
  return setting().clear({});
}
