import { type ByteString, utf8 } from '../../core/swap/byte-string.ts';
import type { OutgoingRequest } from '../../core/swap/swap.ts';

/** The parts of the DevTools protocol's Fetch domain that sealed fill uses. */

export interface Header {
  name: string;
  value: string;
}

/** `Fetch.requestPaused`. It has a status or an error reason once the server has answered. */
export interface PausedRequest {
  requestId: string;
  /** The same for every hop of a redirect. */
  networkId?: string;
  redirectedRequestId?: string;
  resourceType?: string;
  request: {
    url: string;
    method: string;
    headers: Record<string, string>;
    hasPostData?: boolean;
    postDataEntries?: { bytes?: string }[];
  };
  responseStatusCode?: number;
  responseStatusText?: string;
  responseErrorReason?: string;
  responseHeaders?: Header[];
}

/** A server's answer, which the page has not seen yet. */
export interface ServerReply {
  status: number;
  phrase: string;
  headers: Header[];
  /** No longer compressed. */
  body(): Promise<ByteString>;
}

/** Sends a command to the target that paused the request. */
export type Command = (method: string, params?: Record<string, unknown>) => Promise<unknown>;

export function isAnswered(paused: PausedRequest): boolean {
  return paused.responseStatusCode !== undefined || paused.responseErrorReason !== undefined;
}

/** Whether the body has a part that the browser does not show, such as a file. */
export function hasHiddenPart({ request: { hasPostData = false, postDataEntries } }: PausedRequest): boolean {
  return postDataEntries?.some(({ bytes }) => bytes === undefined) ?? hasPostData;
}

export function visibleBodyOf({ request }: PausedRequest): ByteString {
  return (request.postDataEntries ?? []).map(({ bytes = '' }) => atob(bytes)).join('');
}

/** A body with a hidden part reads as empty: it cannot be rebuilt. */
export function outgoingOf(paused: PausedRequest): OutgoingRequest {
  const { request } = paused;
  return {
    url: request.url,
    headers: Object.fromEntries(
      Object.entries(request.headers).map(([name, value]) => [name.toLowerCase(), value]),
    ),
    body: hasHiddenPart(paused) ? '' : visibleBodyOf(paused),
  };
}

export function letPass({ requestId }: PausedRequest, command: Command): Promise<unknown> {
  return command('Fetch.continueRequest', { requestId });
}

export function block({ requestId }: PausedRequest, command: Command): Promise<unknown> {
  return command('Fetch.failRequest', { requestId, errorReason: 'BlockedByClient' });
}

/** Unlike `block`, it shows no error page, so a form stays as the member left it. */
export function cancel({ requestId }: PausedRequest, command: Command): Promise<unknown> {
  return command('Fetch.failRequest', { requestId, errorReason: 'Aborted' });
}

/** Sends the request on as `outgoing`, and has the reply paused in its turn. */
export function sendAs(
  paused: PausedRequest,
  { headers, body }: OutgoingRequest,
  command: Command,
): Promise<unknown> {
  return command('Fetch.continueRequest', {
    requestId: paused.requestId,
    interceptResponse: true,
    headers: Object.entries(headers).map(([name, value]) => ({ name, value })),
    ...(body && { postData: btoa(body) }),
  });
}

export function replyOf(paused: PausedRequest, command: Command): ServerReply {
  const { requestId, responseStatusCode = 0, responseStatusText = '', responseHeaders = [] } = paused;
  return {
    status: responseStatusCode,
    phrase: responseStatusText,
    headers: responseHeaders,
    async body() {
      const read = (await command('Fetch.getResponseBody', { requestId })) as {
        body: string;
        base64Encoded: boolean;
      };
      return read.base64Encoded ? atob(read.body) : utf8(read.body);
    },
  };
}

/** Answers in the server's place. */
export function replyWith(
  { requestId }: PausedRequest,
  status: number,
  headers: Header[],
  body: ByteString,
  command: Command,
): Promise<unknown> {
  return command('Fetch.fulfillRequest', {
    requestId,
    responseCode: status,
    // The server's own phrase could be the echo, and the browser has none for an unusual status.
    responsePhrase: status === 200 ? 'OK' : 'Status',
    responseHeaders: headers.filter(({ name }) => !/^content-(length|encoding)$/i.test(name)),
    body: btoa(body),
  });
}

export type Debuggee = chrome.debugger.DebuggerSession;

export function commandFor(target: Debuggee): Command {
  return (method, params) => chrome.debugger.sendCommand(target, method, params);
}

/** Has every request of the target paused before it leaves, and the same for its frames in other processes. */
export async function intercept(target: Debuggee): Promise<void> {
  const command = commandFor(target);
  await Promise.all([
    command('Network.enable', { maxTotalBufferSize: 0, maxResourceBufferSize: 0 }),
    // A service worker would send the login from outside the tab, where the decoy is never swapped.
    command('Network.setBypassServiceWorker', { bypass: true }),
    command('Fetch.enable', { patterns: [{ urlPattern: '*', requestStage: 'Request' }] }),
    command('Target.setAutoAttach', {
      autoAttach: true,
      waitForDebuggerOnStart: false,
      flatten: true,
      filter: [{ type: 'iframe' }],
    }),
  ]);
}

/** Rejects when the browser does not allow it. */
export async function attach(tabId: number): Promise<void> {
  // An earlier worker may have left its session behind.
  await detach(tabId);
  await chrome.debugger.attach({ tabId }, '1.3');
  await intercept({ tabId });
}

export function detach(tabId: number): Promise<void> {
  return chrome.debugger.detach({ tabId }).catch(() => {});
}

/** Ends every request of the tab. It is for a reply that is on its way with nobody left to search it for an echo. */
export async function cutOff(tabId: number): Promise<void> {
  await Promise.allSettled([
    chrome.scripting.executeScript({
      target: { tabId, allFrames: true },
      func: () => stop(),
      injectImmediately: true,
    }),
  ]);
}
