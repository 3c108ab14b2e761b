import browser from 'webextension-polyfill';

/** Closes the window or tab of this page. Firefox lets `window.close()` close only what a script opened. */
export async function closeWindow(): Promise<void> {
  const tab = await browser.tabs.getCurrent();
  if (tab?.id !== undefined) await browser.tabs.remove(tab.id);
}
