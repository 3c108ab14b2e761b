// The second steps that are answered on a web page. Keyveil cannot ask a security key itself: the servers accept
// only an answer that was made on their own origin.
import browser, { type Runtime } from 'webextension-polyfill';
import { phraseOf, Problem } from '../../core/problem.ts';
import { isSecurityKeyPage, readDuoReturn, securityKeyUrl } from '../../core/server/two-step-page.ts';
import type { PageMethod } from '../../core/server/two-step.ts';
import { t } from '../../locales/t.ts';
import { injectScript } from '../../platform/frames.ts';
import { keepPendingSignIn, readPendingSignIn, requirePendingSignIn } from './pending-sign-in.ts';
import { continueSignIn } from './sign-in.ts';

/** The tab may be gone. */
const closeTab = (tabId: number) => browser.tabs.remove(tabId).catch(() => {});

export async function openTwoStepPage(wanted: { method: PageMethod; remember: boolean }): Promise<void> {
  const { page: earlier, ...request } = await requirePendingSignIn('twoStep');
  // A challenge serves one try, for a few minutes, so each page gets a new one.
  await continueSignIn(request);
  const pending = await readPendingSignIn();
  if (pending?.step !== 'twoStep') return;
  const given = pending.challenge.pages[wanted.method];
  if (!given) throw new Problem('account_methodGone');
  const url =
    wanted.method === 'securityKey'
      ? securityKeyUrl(pending.server.address, given, t('popup_language'), t('account_securityKeyButton'))
      : given;
  const { id: tabId = null } = await browser.tabs.create({ url });
  await keepPendingSignIn({ ...pending, page: { ...wanted, tabId } });
  // By now the member may be using that tab for something else.
  const left = earlier?.tabId ? await browser.tabs.get(earlier.tabId).catch(() => null) : null;
  if (left?.id && isSecurityKeyPage(pending.server.address, left.url ?? '')) await closeTab(left.id);
}

/** The sign-in that waits for this tab, if any. */
async function awaiting(tabId: number | undefined) {
  const pending = await readPendingSignIn();
  if (pending?.step !== 'twoStep' || !pending.page || pending.page.tabId !== tabId) return null;
  const { page, ...request } = pending;
  return { request, page, tabId };
}

type Awaiting = NonNullable<Awaited<ReturnType<typeof awaiting>>>;

async function answer(
  { request, page, tabId }: Awaiting,
  code: string | null,
  wanted: boolean,
): Promise<void> {
  try {
    if (!code) throw new Problem('account_stepRefused');
    await continueSignIn(request, { kind: page.method, code, remember: wanted && request.master !== null });
  } catch (error) {
    await keepPendingSignIn({ ...request, page: { ...page, tabId: null, problem: phraseOf(error) } });
  }
  await closeTab(tabId);
  // A courtesy: a browser may not let its popup be opened.
  browser.action.openPopup().catch(() => {});
}

export async function finishDuo(tabId: number, url: string): Promise<void> {
  const waiting = await awaiting(tabId);
  if (!waiting || waiting.page.method === 'securityKey') return;
  const returned = readDuoReturn(waiting.request.server.address, url);
  if (returned) await answer(waiting, returned.token, waiting.page.remember);
}

async function awaitingSecurityKey(tabId: number | undefined, url: string) {
  const waiting = await awaiting(tabId);
  const expected = waiting?.page.method === 'securityKey';
  return expected && isSecurityKeyPage(waiting.request.server.address, url) ? waiting : null;
}

/** The page posts the key's answer to its own window, where only a script in it can hear. */
export async function listenForSecurityKey(tabId: number, url: string): Promise<void> {
  const waiting = await awaitingSecurityKey(tabId, url);
  if (!waiting) return;
  const { request, page } = waiting;
  const { protocol, hostname, host } = new URL(url);
  // Chrome would hold the script until the member allows the site, and with it every step of the account.
  if (await browser.permissions.contains({ origins: [`${protocol}//${hostname}/*`] }))
    injectScript({ tabId, frameId: 0, documentId: undefined }, '/security-key.js').catch(() => {});
  else
    await keepPendingSignIn({
      ...request,
      page: { ...page, problem: { key: 'fill_noSiteAccess', params: { host } } },
    });
}

export async function finishSecurityKey(
  { tab, frameId, url = '' }: Runtime.MessageSender,
  { token, remember }: { token: string; remember: boolean },
): Promise<void> {
  const waiting = frameId === 0 && (await awaitingSecurityKey(tab?.id, url));
  if (waiting) await answer(waiting, token, remember);
}
