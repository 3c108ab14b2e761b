import { hostIn } from '../../core/address/site.ts';
import { holdsDecoy } from '../../core/swap/swap.ts';
import { OUTLIVES_SIGN_OUT, sessionStore } from '../../platform/session-store.ts';
import { notify } from '../fill/notices.ts';
import { attach, cancel, type Command, detach, type PausedRequest, visibleBodyOf } from './devtools.ts';

// What becomes of a decoy that a page still has once its login has left. Nothing here holds a secret.

/** A reply repeated the password, so the page at `url` has a decoy in a place where the site keeps the password. */
interface Echo {
  decoys: string[];
  url: string;
}

const LISTENING_MS = 10 * 60_000;

// The page is as open to damage after a lock as before.
const keyOf = (tabId: number) => `${OUTLIVES_SIGN_OUT}decoyEcho:${tabId}`;

export const echoIn = (tabId: number) => sessionStore.get<Echo>(keyOf(tabId));
export const noteEcho = (tabId: number, echo: Echo) => sessionStore.set(keyOf(tabId), echo);
export const forgetEcho = (tabId: number) => sessionStore.remove(keyOf(tabId));

/** Stops a request that would have the site save a decoy, and says why. False for any other request. */
export async function stopSaving(
  tabId: number,
  decoys: string[],
  paused: PausedRequest,
  command: Command,
): Promise<boolean> {
  const body = visibleBodyOf(paused);
  if (!decoys.some((decoy) => holdsDecoy({ headers: {}, body }, decoy))) return false;
  await cancel(paused, command);
  await notify(tabId, { key: 'fill_sealedDecoyStopped', params: { host: hostIn(paused.request.url) } });
  return true;
}

/** Keeps the debugger on the tab only while it shows the page with the echo. Back can bring that page again. */
export async function followEcho(tabId: number, url: string, byHistory: boolean): Promise<void> {
  const echo = await echoIn(tabId);
  if (!echo) return;
  if (byHistory && URL.parse(url)?.origin === URL.parse(echo.url)?.origin) await attach(tabId);
  else if (url.split('#')[0] !== echo.url) await detach(tabId);
}

const listeners = new Map<number, () => void>();

export function stopListening(tabId: number): void {
  listeners.get(tabId)?.();
}

/** Calls `onSent` for each request of the tab that leaves with a decoy. It needs no debugger, and can stop nothing. */
export function listenForDecoys(tabId: number, decoys: string[], onSent: (url: string) => void): void {
  const check = (url: string, body: string, headers = {}): undefined => {
    if (decoys.some((decoy) => holdsDecoy({ headers, body }, decoy))) onSent(url);
  };
  const inBody = ({
    url,
    requestBody: { formData = {}, raw = [] } = {},
  }: chrome.webRequest.OnBeforeRequestDetails) =>
    check(
      url,
      [...Object.values(formData), ...raw.map(({ bytes }) => new TextDecoder().decode(bytes))].join(),
    );
  const inHeader = ({ url, requestHeaders = [] }: chrome.webRequest.OnSendHeadersDetails) =>
    check(url, '', {
      authorization: requestHeaders.find(({ name }) => /^authorization$/i.test(name))?.value,
    });
  const { onBeforeRequest, onSendHeaders } = chrome.webRequest;
  stopListening(tabId);
  onBeforeRequest.addListener(inBody, { urls: ['*://*/*'], tabId }, ['requestBody']);
  onSendHeaders.addListener(inHeader, { urls: ['*://*/*'], tabId }, ['requestHeaders']);
  const timer = setTimeout(() => stopListening(tabId), LISTENING_MS);
  listeners.set(tabId, () => {
    listeners.delete(tabId);
    clearTimeout(timer);
    onBeforeRequest.removeListener(inBody);
    onSendHeaders.removeListener(inHeader);
  });
}
