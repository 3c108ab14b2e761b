import browser from 'webextension-polyfill';
import { parseWebUrl } from '../../core/address/site.ts';
import { listFrames } from '../../platform/frames.ts';
import { askFrame } from '../../platform/page-script.ts';
import { forgetTab } from '../../platform/tab-state.ts';
import { onAccountEvent } from '../account/session.ts';
import { getSettings } from '../account/settings.ts';
import { serve } from '../broker/broker.ts';
import { captureLogin, inheritRestrictedSites } from '../gate/capture.ts';
import { continueFill, fillItem, openAndFill } from './fill.ts';
import { matchesAmong, matchesUrl, urlsInTab } from './matches.ts';
import { fillMessages } from './messages.ts';
import { noticeFor, showRecentNotice } from './notices.ts';
import { endSteps, watchForStep } from './steps.ts';

/** The only script that enters a page unasked, and only a frame that an item matches. */
async function offerButtons(tabId: number, onlyFrameId?: number): Promise<void> {
  for (const frame of await listFrames(tabId)) {
    if (onlyFrameId !== undefined && frame.frameId !== onlyFrameId) continue;
    if ((await matchesUrl(frame.url)).length === 0 || !(await getSettings()).fieldButton) continue;
    void askFrame(frame, 'offerButton', null);
  }
}

function onDocument({ tabId, frameId }: { tabId: number; frameId: number }): void {
  // Each fails only when the vault locks or the tab closes meanwhile.
  void Promise.allSettled([
    offerButtons(tabId, frameId),
    watchForStep(tabId),
    frameId || showRecentNotice(tabId),
  ]);
}

export function startFill(): void {
  serve(fillMessages, {
    async 'fill.matches'({ tabId }) {
      const [urls, notice] = await Promise.all([urlsInTab(tabId), noticeFor(tabId)]);
      return { host: parseWebUrl(urls[0] ?? '')?.host ?? null, items: await matchesAmong(urls), notice };
    },
    'fill.item': ({ id, tabId, confirmed }) => fillItem(id, tabId, { confirmed }),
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
