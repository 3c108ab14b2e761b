import browser from 'webextension-polyfill';
import { onAccountEvent } from '../account/session.ts';
import { serve } from '../broker/broker.ts';
import type { Caller } from '../broker/message.ts';
import { onSynced } from '../sync/sync.ts';
import {
  noteSavingExplained,
  restoreBrowserSaving,
  savingStatus,
  updateBrowserSaving,
} from './browser-saving.ts';
import { changeWatchedTabs, type DocumentRef, ECHO_ALARM, extendEchoWatch, resumeGuard } from './echo.ts';
import { guardMessages } from './messages.ts';

/** The browser's record of a page's tab and origin. A sandboxed document's origin is "null". */
function documentOf({ sender }: Caller): DocumentRef {
  const { origin = 'null', documentId } = sender as { origin?: string; documentId?: string };
  return { tabId: sender.tab?.id ?? -1, frameId: sender.frameId ?? 0, documentId, origin };
}

function followTab(source: number | undefined, opened: number | undefined): void {
  if (source === undefined || opened === undefined) return;
  void changeWatchedTabs((tabIds) => (tabIds.includes(source) ? [...tabIds, opened] : tabIds));
}

export function startGuard(): void {
  serve(guardMessages, {
    'guard.browserSaving': savingStatus,
    'guard.savingExplained': noteSavingExplained,
    'guard.resume': (_input, caller) => resumeGuard(documentOf(caller)),
    'guard.echoed': (_input, caller) => extendEchoWatch(documentOf(caller)),
  });
  onSynced(() => void updateBrowserSaving());
  onAccountEvent(async (event) => {
    if (event === 'signing-out') await restoreBrowserSaving();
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
