import browser from 'webextension-polyfill';
import { onAccountEvent } from '../account/session.ts';
import { getSettings } from '../account/settings.ts';
import { serve } from '../broker/broker.ts';
import type { Caller } from '../broker/message.ts';
import { onSynced } from '../sync/sync.ts';
import { getVault } from '../sync/vault.ts';
import {
  isSavingExplained,
  noteSavingExplained,
  readBrowserSaving,
  restoreBrowserSaving,
  turnBrowserSavingOff,
} from './browser-saving.ts';
import { changeWatchedTabs, type DocumentRef, ECHO_ALARM, extendEchoWatch, resumeGuard } from './echo.ts';
import { guardMessages } from './messages.ts';

/** The browser's record of a page's tab and origin. A sandboxed document's origin is "null". */
function documentOf({ sender }: Caller): DocumentRef {
  const { origin = 'null', documentId } = sender as { origin?: string; documentId?: string };
  return { tabId: sender.tab?.id ?? -1, frameId: sender.frameId ?? 0, documentId, origin };
}

/** Resolves to whether the account holds restricted items. A locked vault changes nothing. */
function followVault(): Promise<boolean> {
  return navigator.locks.request('browserSaving', async () => {
    const vault = await getVault();
    if (!vault) return false;
    const needed = vault.overview.counts.restricted > 0;
    await (needed ? turnBrowserSavingOff() : restoreBrowserSaving());
    return needed;
  });
}

function followTab(source: number | undefined, opened: number | undefined): void {
  if (source === undefined || opened === undefined) return;
  void changeWatchedTabs((tabIds) => (tabIds.includes(source) ? [...tabIds, opened] : tabIds));
}

export function startGuard(): void {
  serve(guardMessages, {
    'guard.browserSaving': async () => ({
      needed: await followVault(),
      ...(await readBrowserSaving()),
      explained: await isSavingExplained(),
      refuses: (await getSettings()).refuseFillWhileBrowserSaves,
    }),
    'guard.savingExplained': noteSavingExplained,
    'guard.resume': (_input, caller) => resumeGuard(documentOf(caller)),
    'guard.echoed': (_input, caller) => extendEchoWatch(documentOf(caller)),
  });
  onSynced(() => void followVault());
  onAccountEvent(async (event) => {
    if (event !== 'signing-out') return;
    await navigator.locks.request('browserSaving', restoreBrowserSaving);
    await changeWatchedTabs(() => []);
  });
  browser.webNavigation.onCreatedNavigationTarget.addListener(({ sourceTabId, tabId }) =>
    followTab(sourceTabId, tabId),
  );
  // A duplicated tab, which sends the form again, shows only here. Chromium gives a blank tab an opener too.
  browser.tabs.onCreated.addListener(({ openerTabId, id, url, pendingUrl }) => {
    if (import.meta.env.FIREFOX || /^https?:/.test(pendingUrl || url || '')) followTab(openerTabId, id);
  });
  browser.tabs.onRemoved.addListener((closed) => {
    void changeWatchedTabs((tabIds) => tabIds.filter((tabId) => tabId !== closed));
  });
  browser.alarms.onAlarm.addListener(({ name }) => {
    if (name === ECHO_ALARM) void changeWatchedTabs((tabIds) => tabIds);
  });
}
