import browser from 'webextension-polyfill';

export function startWelcome(): void {
  browser.runtime.onInstalled.addListener(async ({ reason }) => {
    if (reason !== 'install') return;
    // Only someone who has just added Keyveil from a store is waiting for it. An install by policy or from
    // a folder can come in the middle of other work, so there the page waits behind the active tab.
    const { installType } = await browser.management.getSelf();
    // At the start of the browser there may be no window yet.
    if ((await browser.windows.getAll()).length === 0) return;
    await browser.tabs.create({ url: '/welcome.html', active: installType === 'normal' });
  });
}
