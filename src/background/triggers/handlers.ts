import browser, { type Tabs, type WebRequest } from 'webextension-polyfill';
import { t } from '../../locales/t.ts';
import { onAccountEvent } from '../account/session.ts';
import { credentialsFor } from '../fill/basic-auth.ts';
import { challenges, leaveChallenge } from '../fill/challenge.ts';
import { onSynced } from '../sync/sync.ts';
import { updateBadge, updateBadges } from './badge.ts';
import { fillNextMatch } from './next-match.ts';

const FILL_COMMANDS = ['fill', 'fill-spare'];
const MENU_ID = 'fill';
const WEB = ['http://*/*', 'https://*/*'];
const UNAUTHORIZED = 401;

async function fillActiveTab(given?: Tabs.Tab): Promise<void> {
  const tab = given ?? (await browser.tabs.query({ active: true, currentWindow: true }))[0];
  if (tab?.id !== undefined) await fillNextMatch(tab.id);
}

/** One fixed entry: the browser keeps its menus on disk, where no item's name belongs. */
async function createMenu(): Promise<void> {
  await browser.contextMenus.removeAll();
  browser.contextMenus.create({
    id: MENU_ID,
    title: t('ways_menuFill'),
    contexts: ['page', 'frame', 'editable'],
    documentUrlPatterns: WEB,
  });
}

function startBasic(): void {
  // Only a tab's own page: a picture or a frame inside it must not be able to draw an answer.
  const pages = { urls: WEB, types: ['main_frame' as const] };
  const answer = (request: Parameters<typeof credentialsFor>[0]): Promise<WebRequest.BlockingResponse> =>
    credentialsFor(request).finally(() => updateBadge(request.tabId));
  if (import.meta.env.FIREFOX) browser.webRequest.onAuthRequired.addListener(answer, pages, ['blocking']);
  else {
    chrome.webRequest.onAuthRequired.addListener(
      (request, reply) =>
        void answer(request).then((response) => reply?.(response as chrome.webRequest.BlockingResponse)),
      pages,
      ['asyncBlocking'],
    );
  }
  browser.webRequest.onResponseStarted.addListener(({ tabId, statusCode }) => {
    if (statusCode !== UNAUTHORIZED) void challenges.clear(tabId);
  }, pages);
  browser.webNavigation.onCommitted.addListener(({ tabId, frameId, url }) => {
    if (frameId === 0) void leaveChallenge(tabId, url);
  });
}

export function startTriggers(): void {
  browser.commands.onCommand.addListener((command, tab) => {
    if (FILL_COMMANDS.includes(command)) void fillActiveTab(tab);
  });
  browser.contextMenus.onClicked.addListener(({ menuItemId }, tab) => {
    if (menuItemId === MENU_ID) void fillActiveTab(tab);
  });
  browser.runtime.onInstalled.addListener(createMenu);
  // The browser's language may have changed.
  browser.runtime.onStartup.addListener(createMenu);

  const { onCommitted, onHistoryStateUpdated, onReferenceFragmentUpdated, onErrorOccurred } =
    browser.webNavigation;
  for (const event of [
    onCommitted,
    onHistoryStateUpdated,
    onReferenceFragmentUpdated,
    onErrorOccurred,
    browser.tabs.onActivated,
  ]) {
    event.addListener(({ tabId }: { tabId: number }) => updateBadge(tabId));
  }
  onSynced(() => updateBadges({ active: true }));
  onAccountEvent((event) => updateBadges(event === 'unlocked' ? { active: true } : {}));

  startBasic();
}
