import browser from 'webextension-polyfill';
import { Problem } from '../../core/problem.ts';
import { announce } from '../../platform/announcements.ts';
import { getSession, onAccountEvent, requireSession } from '../account/session.ts';
import { onSettingsChosen } from '../account/settings.ts';
import { serve } from '../broker/broker.ts';
import { abandonLogin, noteSubmission, resumeWatches } from './follow.ts';
import { isOffering, placeListener } from './listener.ts';
import { saveMessages } from './messages.ts';
import { newPasswordBoxIn, putGenerated, suggestFor } from './new-password.ts';
import { dropOffers, listOffers, readOffers, requireOffer } from './offers.ts';
import { offeringPage } from './pages.ts';
import { listNever, refreshRecord, setNever } from './record.ts';

interface Navigation {
  tabId: number;
  frameId: number;
  transitionType?: string;
  transitionQualifiers?: string[];
}

/** The address bar, a bookmark or Back. */
function onNavigation({ tabId, frameId, transitionType = '', transitionQualifiers = [] }: Navigation): void {
  const isChosen =
    /typed|bookmark|generated|keyword/.test(transitionType) &&
    !transitionQualifiers.includes('client_redirect');
  if (frameId === 0 && (isChosen || transitionQualifiers.includes('forward_back'))) void abandonLogin(tabId);
}

/** What was typed in private windows ends with the last of them. */
async function onTabClosed(tabId: number): Promise<void> {
  if (!(await readOffers()).some(({ inPrivateWindow }) => inPrivateWindow)) return;
  const tabs = await browser.tabs.query({});
  if (!tabs.some(({ id, incognito }) => incognito && id !== tabId))
    await dropOffers(({ inPrivateWindow }) => inPrivateWindow);
}

async function never(id: string): Promise<void> {
  const { origin, inPrivateWindow } = (await requireOffer(id)).view;
  if (inPrivateWindow) throw new Problem('save_neverPrivate');
  await setNever(new URL(origin).hostname, true);
  await listOffers();
}

async function applySettings(): Promise<void> {
  await placeListener();
  if (!(await isOffering())) await dropOffers(() => true);
}

async function prepare(): Promise<void> {
  await placeListener();
  if (await getSession()) await refreshRecord();
}

export function startSave(): void {
  serve(saveMessages, {
    // In turn: one press can cause a key, a click and a submit event, and the last one counts.
    'save.submitted': (submission, caller) =>
      navigator.locks.request(`submitted:${caller.sender.tab?.id}`, async () => {
        const page = await offeringPage(caller);
        if (page) await noteSubmission(page, submission);
      }),
    async 'save.boxFocused'({ boxes, at }, caller) {
      const page = await offeringPage(caller);
      return page && suggestFor(page, boxes, at);
    },
    'save.offers': ({ tabId }) => requireSession().then(() => listOffers(tabId)),
    'save.password': async ({ id }) => (await requireOffer(id)).password,
    'save.dismiss': ({ id }) => requireSession().then(() => dropOffers((offer) => offer.id === id)),
    'save.never': ({ id }) => never(id),
    'save.neverHosts': listNever,
    'save.offerAgain': ({ host }) => setNever(host, false).then(() => announce('offers')),
    'save.newPasswordBox': ({ tabId }) => newPasswordBoxIn(tabId),
    'save.putGenerated': ({ tabId, origin, password }) => putGenerated(tabId, origin, password),
  });

  browser.webNavigation.onCommitted.addListener(onNavigation);
  browser.webNavigation.onHistoryStateUpdated.addListener(onNavigation);
  browser.tabs.onRemoved.addListener((tabId) => void onTabClosed(tabId));
  onSettingsChosen(applySettings);
  onAccountEvent(async (event) => {
    if (event === 'signing-out') return placeListener(async () => false);
    if (event === 'locked') return;
    await prepare();
    // A login that was typed while locked may turn out to be a restricted item's.
    await listOffers();
  });
  // What stops these also stops the popup's first request, which reports it.
  void Promise.allSettled([prepare(), resumeWatches()]);
}
