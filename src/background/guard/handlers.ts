import browser from 'webextension-polyfill';
import { askFrame } from '../../platform/page-script.ts';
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
import { endGuardedFills, noteDecoyLeft, watchRequests } from './decoys.ts';
import { type DocumentRef, noteNeverSent, noteSent, resumeGuard } from './echo.ts';
import { guardMessages } from './messages.ts';

/** The browser's record of a page's tab and origin. A sandboxed document's origin is "null". */
function documentOf({ sender }: Caller): DocumentRef {
  const { origin = 'null', documentId } = sender as { origin?: string; documentId?: string };
  return { tabId: sender.tab?.id ?? -1, frameId: sender.frameId ?? 0, documentId, origin };
}

export function startGuard(): void {
  serve(guardMessages, {
    'guard.browserSaving': savingStatus,
    'guard.savingExplained': noteSavingExplained,
    'guard.resume': (_input, caller) => resumeGuard(documentOf(caller)),
    'guard.echoed': (_input, caller) => askFrame(documentOf(caller), 'clearLogin', null),
    'guard.decoyWaits': (_input, caller) => watchRequests(documentOf(caller)),
    'guard.decoyLeft': (_input, caller) => noteDecoyLeft(documentOf(caller)),
    'guard.neverSent': (_input, caller) => noteNeverSent(documentOf(caller)),
    'guard.sent': ({ suffix }, caller) => noteSent(documentOf(caller), suffix),
  });
  onSynced(() => void updateBrowserSaving());
  onAccountEvent(async (event) => {
    if (event !== 'signing-out') return;
    await endGuardedFills();
    await restoreBrowserSaving();
  });
  // Without access to the site, its reply would meet no guard.
  browser.permissions.onRemoved.addListener(() => void endGuardedFills());
}
