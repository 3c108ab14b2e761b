import browser from 'webextension-polyfill';
import { parseWebUrl } from '../../core/address/site.ts';
import { listFrames } from '../../platform/frames.ts';
import { askFrame } from '../../platform/page-script.ts';
import { forgetTab } from '../../platform/tab-state.ts';
import { onAccountEvent } from '../account/session.ts';
import { getSettings } from '../account/settings.ts';
import { serve } from '../broker/broker.ts';
import { captureLogin, inheritRestrictedSites } from '../gate/capture.ts';
import { getVault } from '../sync/vault.ts';
import { continueFill, fillItem, openAndFill } from './fill.ts';
import { isRestrictedSite, matchesAmong, matchesUrl, urlsInTab } from './matches.ts';
import { fillMessages } from './messages.ts';
import { decoyed, failureIn, noticeFor, showRecentNotice } from './notices.ts';
import { awaitsPassword, endSteps, watchForStep } from './steps.ts';

interface LoadedDocument {
  tabId: number;
  frameId: number;
  url: string;
}

const hasMatch = async (url: string) => (await matchesUrl(url)).length > 0;

/**
 * The only script that enters a page unasked, and only a frame that an item matches. Without the button it is
 * still needed where that item is restricted, to see which passwords the member types themselves.
 */
async function offerButtons(tabId: number, onlyFrameId?: number): Promise<void> {
  if (!(await getVault())) return;
  const { fieldButton } = await getSettings();
  for (const frame of await listFrames(tabId)) {
    if (onlyFrameId !== undefined && frame.frameId !== onlyFrameId) continue;
    if (!(await hasMatch(frame.url))) continue;
    if (fieldButton) void askFrame(frame, 'offerButton', null);
    else if (await isRestrictedSite(frame.url)) void askFrame(frame, 'place', null);
  }
}

/** Listing a tab's frames for each of them is slow on a page with many, and most match nothing. */
async function offerButtonsIn({ tabId, frameId, url }: LoadedDocument): Promise<void> {
  if (!parseWebUrl(url) || (await hasMatch(url))) await offerButtons(tabId, frameId);
}

function onDocument(loaded: LoadedDocument): void {
  const { tabId, frameId } = loaded;
  // Each fails only when the vault locks or the tab closes meanwhile.
  void Promise.allSettled([offerButtonsIn(loaded), watchForStep(tabId), frameId || showRecentNotice(tabId)]);
}

export function startFill(): void {
  serve(fillMessages, {
    async 'fill.matches'({ tabId }) {
      const [urls, notice] = await Promise.all([urlsInTab(tabId), noticeFor(tabId)]);
      const [items, decoyOf = null] = await Promise.all([matchesAmong(urls), decoyed.read(tabId)]);
      const failed = (await failureIn(tabId))?.itemId ?? (notice && decoyOf);
      return { host: parseWebUrl(urls[0] ?? '')?.host ?? null, items, notice, decoyOf, failed };
    },
    'fill.item': ({ id, tabId, ...wishes }) => fillItem(id, tabId, wishes),
    'fill.awaitsPassword': ({ tabId }) => awaitsPassword(tabId),
    'fill.open': ({ id }) => openAndFill(id),
    'fill.capture': ({ tabId }) => captureLogin(tabId),
    'fill.stepSeen'(_input, { sender }) {
      if (sender.tab?.id !== undefined) void continueFill(sender.tab.id);
    },
    'fill.buttonPressed': () => browser.action.openPopup(),
  });

  browser.webNavigation.onDOMContentLoaded.addListener(onDocument);
  browser.webNavigation.onHistoryStateUpdated.addListener(onDocument);
  browser.webNavigation.onCreatedNavigationTarget.addListener(
    ({ sourceTabId, tabId }) => void inheritRestrictedSites(sourceTabId, tabId),
  );
  browser.tabs.onRemoved.addListener((tabId) => void forgetTab(tabId));
  onAccountEvent(async (event) => {
    if (event === 'unlocked') {
      for (const { id } of await browser.tabs.query({ active: true }))
        if (id) offerButtons(id).catch(() => {});
    } else if (event !== 'signed-in') {
      for (const { id } of await browser.tabs.query({})) if (id) await endSteps(id);
    }
  });
}
