import browser from 'webextension-polyfill';
import { isConditional } from '../../core/passkey/request.ts';
import { Problem } from '../../core/problem.ts';
import type { Vault } from '../../core/vault/read-index.ts';
import { announce } from '../../platform/announcements.ts';
import { listFrames } from '../../platform/frames.ts';
import { allowedFrames } from '../../platform/site-access.ts';
import { onAccountEvent, requireSession } from '../account/session.ts';
import { onSettingsChosen } from '../account/settings.ts';
import { serve } from '../broker/broker.ts';
import { passkeyPlace } from '../gate/passkey-conditions.ts';
import { onSynced } from '../sync/sync.ts';
import { getVault } from '../sync/vault.ts';
import { signInChoices, viewOf } from './choices.ts';
import { passkeyMessages } from './messages.ts';
import { endPending, findPending, listPending, openWindowFor } from './pending.ts';
import { create, signIn, takeRequest } from './requests.ts';
import { injectScripts, invite, reasonToListen, registerScripts, unregisterScripts } from './scripts.ts';

/** The vaults whose sites have their scripts. A sync that changes nothing keeps the same one. */
const served = new WeakSet<Vault>();

async function serveOpenTabs(): Promise<void> {
  for (const { id, url, discarded } of await browser.tabs.query({})) {
    const reason = id !== undefined && url && !discarded && (await reasonToListen(url));
    // Not awaited: a tab may be frozen, or on a site that the member withholds from Keyveil.
    if (reason && reason !== 'absent') injectScripts(id).catch(() => {});
  }
}

async function placeScripts(): Promise<void> {
  await registerScripts();
  await serveOpenTabs();
}

async function followVault(): Promise<void> {
  const vault = await getVault();
  if (!vault || served.has(vault)) return;
  await placeScripts();
  served.add(vault);
}

async function endIfLeft(tabId: number): Promise<void> {
  const pending = (await listPending()).find(({ place }) => place.tabId === tabId);
  if (pending && !(await passkeyPlace(pending.place, pending.place.rpId)))
    await endPending(({ requestId }) => requestId === pending.requestId, 'NotAllowedError');
}

async function stateOfTab(tabId: number) {
  await requireSession();
  const { place, request } = (await listPending()).find((each) => each.place.tabId === tabId) ?? {};
  if (place && request?.kind === 'get' && (await signInChoices(place, request.publicKey)).passkeys.length > 0)
    return 'offered';
  const [top] = await listFrames(tabId);
  const reason = top && (await reasonToListen(top.url));
  return reason === 'absent' || reason === 'invited' ? reason : null;
}

async function inviteTab(tabId: number): Promise<void> {
  await requireSession();
  const [top] = await allowedFrames((await listFrames(tabId)).slice(0, 1));
  if (!top) throw new Problem('passkey_requestGone');
  await invite(top.url);
  await injectScripts(tabId);
  announce('fill');
}

export function startPasskeys(): void {
  serve(passkeyMessages, {
    'passkey.ask': ({ call, request }, { sender }) => takeRequest(call, request, sender),
    'passkey.abort': ({ call }, { sender }) =>
      endPending(
        (each) =>
          each.call === call && each.place.tabId === sender.tab?.id && each.place.frameId === sender.frameId,
        'NotAllowedError',
      ),
    'passkey.view': async ({ requestId }) => {
      const pending = await findPending(requestId);
      return pending ? viewOf(pending) : null;
    },
    'passkey.signIn': ({ requestId, ...choice }) => signIn(requestId, choice),
    'passkey.create': ({ requestId, destination }) => create(requestId, destination),
    'passkey.decline': ({ requestId, outcome }) =>
      endPending((each) => each.requestId === requestId, outcome),
    'passkey.inTab': ({ tabId }) => stateOfTab(tabId),
    'passkey.takeOffer': ({ tabId }) => openWindowFor(tabId),
    'passkey.invite': ({ tabId }) => inviteTab(tabId),
  });

  browser.tabs.onRemoved.addListener((tabId) => {
    // Closing the window declines. A page's offer stands, and the member can take it again.
    void endPending(
      (each) => each.place.tabId === tabId || (each.consentTabId === tabId && !isConditional(each.request)),
      'NotAllowedError',
    );
  });
  browser.webNavigation.onDOMContentLoaded.addListener(({ tabId, frameId, url }) => {
    if (frameId !== 0) return;
    const injecting = reasonToListen(url).then((reason) =>
      reason === 'login' ? injectScripts(tabId) : undefined,
    );
    // Each fails only when the vault locks or the tab closes meanwhile.
    void Promise.allSettled([injecting, endIfLeft(tabId)]);
  });
  onSynced(followVault);
  onSettingsChosen(async (change) => change.passkeySites && placeScripts());
  // An update drops what was registered.
  browser.runtime.onInstalled.addListener(() => void registerScripts().catch(() => {}));
  onAccountEvent(async (event) => {
    if (event === 'unlocked' || event === 'signed-in') return followVault();
    await endPending(() => true, 'NotAllowedError');
    if (event === 'signing-out') await unregisterScripts();
  });
}
