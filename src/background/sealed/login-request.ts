import type { FieldValue } from '../../core/item/secret.ts';
import type { Slot } from '../../core/page-protocol.ts';
import type { Scrub } from '../../core/swap/scrub.ts';
import { findDecoy, holdsDecoy, type OutgoingRequest, resemblesLogin } from '../../core/swap/swap.ts';
import type { TextKey } from '../../locales/keys.ts';
import { swapIntoRequest } from '../gate/exits.ts';
import {
  block,
  type Command,
  letPass,
  outgoingOf,
  type PausedRequest,
  replyWith,
  sendAs,
  type ServerReply,
} from './devtools.ts';
import { type BasicLogin, isRejection, sendWithPassword, wantsPassword } from './each-request.ts';
import { stopSaving } from './leftover-decoys.ts';
import { relay } from './relay.ts';
import { scrubReply } from './reply.ts';

export interface SealedSecret {
  slot: Slot;
  decoy: string;
  /** The names of the item's custom fields that hold or link to this secret. */
  names: string[];
}

/** Why a request went without the password. */
export type Refusal = Extract<TextKey, `fill_sealed${string}` | 'ways_basicRejected'>;

/** What one sealed fill may do, and whom it tells. It holds no secret until `release`. */
export interface SealedFillRules {
  secrets: SealedSecret[];
  username: string;
  /** The address of the document that holds the decoys, or of the server that asks for HTTP Basic. */
  pageUrl: string;
  /** Set once the password is known to go in the Authorization header. */
  basic?: BasicLogin;
  /** Whether the item matches this destination, and the way there is safe. */
  allows(url: string): boolean;
  /** Whether the password input holds this decoy, and no text box named as the request's field does. */
  isHeld(decoy: string, fieldName: string): Promise<boolean>;
  /** Whether the member has only just sent the form. */
  wasSubmitted(): Promise<boolean>;
  release(slots: Slot[]): Promise<Record<Slot, FieldValue>>;
  onRefused(refusal: Refusal, url: string, fieldName?: string): void;
  onSent(url: string): void;
}

/** The one request that carries the secrets, followed through its redirects. */
export interface LoginRequest {
  requestId: string;
  networkId: string | undefined;
  /** Puts the secrets in the place of the decoys. */
  swap(request: OutgoingRequest): OutgoingRequest;
  scrub: Scrub;
  /** Whether a secret is in the Authorization header, which the browser keeps on a redirect within an origin. */
  inHeader: boolean;
  /** Whether the hop that is under way carries the secrets. */
  carries: boolean;
  /** Whether every hop so far went to the page's own origin. */
  sameOrigin: boolean;
  /** Whether the browser may have stored the reply to this hop as it came. */
  mayBeCached: boolean;
}

export interface SealedFill extends SealedFillRules {
  tabId: number;
  /** Aborts when the sealed fill ends. */
  signal: AbortSignal;
  /** Set at the moment a request is chosen, so that no second one is. */
  used: boolean;
  login: LoginRequest | null;
  /** The address of a reply that gave the page a decoy in the password's place. */
  echoedAt?: string;
  /** Whether the page has sent a decoy over a WebSocket. */
  overSocket?: boolean;
}

/** Whether the sealed fill has more to do after this request. */
export type Next = 'stay' | 'end';

/** Null when the secrets in `present` may go into this request. */
async function objection(
  fill: SealedFill,
  request: OutgoingRequest,
  present: SealedSecret[],
): Promise<{ refusal: Refusal; name?: string } | null> {
  if (!fill.allows(request.url)) return { refusal: 'fill_sealedForeign' };
  for (const { decoy, names } of present) {
    const found = findDecoy(request, decoy, names, fill.username);
    if (!found) continue;
    if (found.refusal) return found;
    if (!(await fill.isHeld(decoy, found.name))) return { refusal: 'fill_sealedNotHeld' };
  }
  return null;
}

async function beginLoginRequest(
  fill: SealedFill,
  paused: PausedRequest,
  present: SealedSecret[],
): Promise<LoginRequest> {
  const values = await fill.release(present.map(({ slot }) => slot));
  const swaps = present.map(({ decoy, names, slot }) => ({ decoy, names, value: values[slot] ?? '' }));
  const { swap, scrub } = swapIntoRequest(swaps, fill.username);
  const request = outgoingOf(paused);
  return {
    requestId: paused.requestId,
    networkId: paused.networkId,
    swap,
    scrub,
    inHeader: swap(request).headers.authorization !== request.headers.authorization,
    carries: true,
    sameOrigin: true,
    mayBeCached: false,
  };
}

/**
 * The cache stores a reply before the debugger can change it. Chromium keeps a request with `If-Range` away
 * from its cache (`kPassThroughHeaders` in http_cache_transaction.cc), and a server must ignore that header
 * where there is no `Range` (RFC 9110, 13.1.5). On a script's request to another origin it would fail CORS.
 */
function keepOutOfCache(
  fill: SealedFill,
  login: LoginRequest,
  paused: PausedRequest,
  { url, headers }: OutgoingRequest,
): void {
  login.sameOrigin &&= URL.parse(url)?.origin === URL.parse(fill.pageUrl)?.origin;
  const isPage = paused.resourceType === 'Document';
  const cacheable = isPage || paused.request.method === 'GET';
  login.mayBeCached = cacheable && !isPage && !login.sameOrigin;
  if (cacheable && !login.mayBeCached) headers['if-range'] = new Date(0).toUTCString();
  else delete headers['if-range'];
}

/** Sends one hop of the login. A redirect's destination was checked before the browser was let follow it. */
async function sendHop(
  fill: SealedFill,
  login: LoginRequest,
  paused: PausedRequest,
  command: Command,
): Promise<Next> {
  login.requestId = paused.requestId;
  const request = login.carries ? login.swap(outgoingOf(paused)) : outgoingOf(paused);
  // A range of the reply could hold a piece of an echo, too short to be recognised.
  delete request.headers.range;
  if (login.carries && login.inHeader) {
    const reply = await relay(request, paused.request.method, fill.tabId, fill.signal);
    return onReply(fill, login, paused, reply, command);
  }
  keepOutOfCache(fill, login, paused, request);
  await sendAs(paused, request, command);
  return 'stay';
}

/** The login has left without the decoy, so the page must have turned it into something else. */
async function noticeTransformed(fill: SealedFill, request: OutgoingRequest): Promise<Next> {
  const likeness = fill.allows(request.url) && resemblesLogin(request, fill.username);
  if (!likeness || !(await fill.wasSubmitted()) || fill.used) return 'stay';
  fill.onRefused('fill_sealedTransformed', request.url);
  return likeness === 'surely' ? 'end' : 'stay';
}

/** Decides on a request that is about to leave the tab. Any but the login goes on as it is. */
export async function onRequest(fill: SealedFill, paused: PausedRequest, command: Command): Promise<Next> {
  if (fill.login && paused.redirectedRequestId === fill.login.requestId)
    return sendHop(fill, fill.login, paused, command);
  const request = outgoingOf(paused);
  const decoys = fill.secrets.map(({ decoy }) => decoy);
  if (fill.echoedAt && (await stopSaving(fill.tabId, decoys, paused, command))) return 'stay';
  const present = fill.secrets.filter(({ decoy, names }) => findDecoy(request, decoy, names));
  const heldBack = present.length > 0 && !fill.used ? await objection(fill, request, present) : null;
  if (fill.basic && wantsPassword(fill.basic, request) && fill.allows(request.url))
    return sendWithPassword(fill, fill.basic, paused, request, command);
  if (present.length === 0 || heldBack || fill.used) {
    if (heldBack) fill.onRefused(heldBack.refusal, request.url, heldBack.name);
    else if (fill.allows(request.url) && decoys.some((decoy) => holdsDecoy(request, decoy)))
      fill.onRefused('fill_sealedAgain', request.url);
    await letPass(paused, command);
    return present.length === 0 && !fill.used ? noticeTransformed(fill, request) : 'stay';
  }
  fill.used = true;
  const { authorization = '' } = request.headers;
  const secret = present.find(({ decoy }) => holdsDecoy({ headers: { authorization }, body: '' }, decoy));
  if (secret)
    fill.basic = {
      origin: new URL(request.url).origin,
      authorization,
      secret,
      byChallenge: false,
      inUse: false,
    };
  fill.login = await beginLoginRequest(fill, paused, present);
  fill.onSent(request.url);
  return sendHop(fill, fill.login, paused, command);
}

/** Whether the browser, following this redirect, sends the login again. */
function resends(login: LoginRequest, { request }: PausedRequest, status: number, target: string): boolean {
  if (!login.carries) return false;
  if (login.inHeader && URL.parse(target)?.origin === URL.parse(request.url)?.origin) return true;
  const keepsBody = status >= 307 || (status !== 303 && request.method !== 'POST');
  return keepsBody && request.postDataEntries !== undefined;
}

/** Decides on the server's answer to the request that carried the secrets, before the page sees any of it. */
export async function onReply(
  fill: SealedFill,
  login: LoginRequest,
  paused: PausedRequest,
  reply: ServerReply,
  command: Command,
): Promise<Next> {
  const { url } = paused.request;
  const { headers, body, location, hadEcho } = await scrubReply(reply, url, login.scrub, command);
  if (hadEcho && login.mayBeCached) await command('Network.clearBrowserCache');
  if (hadEcho && body) fill.echoedAt = url;
  if (location !== undefined) {
    const target = URL.parse(location, url)?.href ?? '';
    login.carries = resends(login, paused, reply.status, target);
    // Here and not at the next hop: the browser keeps the swapped body, and would send it if the debugger left.
    if (login.carries && !fill.allows(target)) {
      fill.onRefused('fill_sealedForeign', target);
      await block(paused, command);
      return 'end';
    }
  }
  const asItCame = paused.responseStatusCode !== undefined && !hadEcho;
  await (asItCame ? letPass(paused, command) : replyWith(paused, reply.status, headers, body, command));
  if (location !== undefined) return 'stay';
  if (!fill.basic || isRejection(reply.status)) return 'end';
  fill.login = null;
  return 'stay';
}
