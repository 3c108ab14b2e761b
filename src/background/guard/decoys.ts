// The background's part while a decoy waits in a page: it shows the page's script which requests leave, and
// helps the member when a login has left with the decoy.
import browser, { type WebRequest } from 'webextension-polyfill';
import { fromBase64 } from '../../core/crypto/base64.ts';
import { type FrameId, listFrames, withTimeout } from '../../platform/frames.ts';
import { askScript } from '../../platform/page-script.ts';
import { sessionStore } from '../../platform/session-store.ts';
import { notify } from '../fill/notices.ts';
import type { DocumentRef } from './echo.ts';

/** The page's script asks again before this has passed, which also keeps the worker awake. */
const WATCH_MS = 30_000;
const LONGEST_CONTENT = 100_000;
const END_WAIT_MS = 1000;
const MISSED_ORIGINS = 'guard.missedOrigins';

const watching = new Map<string, () => void>();

function bodyOf({ requestBody }: WebRequest.OnBeforeRequestDetailsType): string {
  if (requestBody?.formData) return Object.values(requestBody.formData).flat().join('\n');
  const parts = (requestBody?.raw ?? []).flatMap(({ bytes }) => (bytes ? (bytes as ArrayBuffer) : []));
  return parts.map((bytes) => new TextDecoder().decode(bytes.slice(0, LONGEST_CONTENT))).join('');
}

function basicCredentialsOf({
  requestHeaders = [],
}: WebRequest.OnSendHeadersDetailsType): string | undefined {
  const header = requestHeaders.find(({ name }) => name.toLowerCase() === 'authorization')?.value ?? '';
  const [, encoded] = /^Basic ([\w+/]+=*)$/.exec(header) ?? [];
  try {
    return encoded && new TextDecoder().decode(fromBase64(encoded));
  } catch {
    return undefined;
  }
}

/**
 * Hands a document what its own scripts send, and keeps none of it. The script there knows the password and
 * the decoy, and so can tell when the login has left, and with which.
 */
export function watchRequests(frame: FrameId): void {
  const key = `${frame.tabId}:${frame.frameId}`;
  watching.get(key)?.();
  const pass = (
    { frameId, requestId }: { frameId: number; requestId: string },
    content: string | null | undefined,
  ) => {
    if (frameId === frame.frameId && content !== undefined)
      void askScript(frame, 'hearRequest', { id: requestId, content });
  };
  const onStart = (request: WebRequest.OnBeforeRequestDetailsType) => pass(request, bodyOf(request));
  const onHeaders = (request: WebRequest.OnSendHeadersDetailsType) =>
    pass(request, basicCredentialsOf(request));
  const onEnd = (request: { frameId: number; requestId: string }) => pass(request, null);

  const { onBeforeRequest, onSendHeaders, onCompleted, onErrorOccurred } = browser.webRequest;
  const filter = {
    urls: ['http://*/*', 'https://*/*'],
    tabId: frame.tabId,
    types: ['xmlhttprequest' as const],
  };
  onBeforeRequest.addListener(onStart, filter, ['requestBody']);
  onSendHeaders.addListener(onHeaders, filter, ['requestHeaders']);
  for (const event of [onCompleted, onErrorOccurred]) event.addListener(onEnd, filter);

  const timer = setTimeout(stop, WATCH_MS);
  function stop(): void {
    clearTimeout(timer);
    watching.delete(key);
    onBeforeRequest.removeListener(onStart);
    onSendHeaders.removeListener(onHeaders);
    for (const event of [onCompleted, onErrorOccurred]) event.removeListener(onEnd);
  }
  watching.set(key, stop);
}

export async function hasSentDecoy(origin: string): Promise<boolean> {
  return ((await sessionStore.get<string[]>(MISSED_ORIGINS)) ?? []).includes(origin);
}

export async function noteDecoyLeft({ tabId, origin }: DocumentRef): Promise<void> {
  await notify(tabId, { key: 'guard_decoyLeft' });
  const missed = (await sessionStore.get<string[]>(MISSED_ORIGINS)) ?? [];
  if (!missed.includes(origin)) await sessionStore.set(MISSED_ORIGINS, [...missed, origin]);
}

/** Has every page forget the password behind its decoy. A page that hangs is not waited for. */
export async function endGuardedFills(): Promise<void> {
  const tabs = await browser.tabs.query({});
  const frames = (await Promise.all(tabs.map(({ id = -1 }) => listFrames(id)))).flat();
  await withTimeout(
    END_WAIT_MS,
    Promise.all(frames.map((frame) => askScript(frame, 'endGuardedFill', null))),
  );
}
