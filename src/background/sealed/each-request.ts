import { Problem } from '../../core/problem.ts';
import { holdsDecoy, type OutgoingRequest } from '../../core/swap/swap.ts';
import { swapIntoRequest } from '../gate/exits.ts';
import { block, type Command, hasHiddenPart, type PausedRequest, replyWith } from './devtools.ts';
import type { Next, SealedFill, SealedSecret } from './login-request.ts';
import { relay } from './relay.ts';
import { scrubReply } from './reply.ts';

// HTTP Basic wants the password with each request. Only the Authorization header is ever served twice: a
// server checks that and does not store it, whereas a body field is one that a member can paste the decoy into.

const UNAUTHORIZED = 401;
const FORBIDDEN = 403;

export interface BasicLogin {
  /** The one server that gets the password. */
  origin: string;
  /** The header, with the decoy as its password. */
  authorization: string;
  secret: SealedSecret;
  /** Whether the server asked through the browser's own box, so that no request brings the header itself. */
  byChallenge: boolean;
  /** Whether a request has been served this way. From then on it lasts while the tab stays on the site. */
  inUse: boolean;
}

export const isRejection = (status = 0): boolean => status === UNAUTHORIZED || status === FORBIDDEN;

/** Whether this request is one that the login is for. */
export function wantsPassword(basic: BasicLogin, { url, headers }: OutgoingRequest): boolean {
  const isOwn = (address: string) => URL.parse(address)?.origin === basic.origin;
  if (!isOwn(url)) return false;
  if (!basic.byChallenge) return headers.authorization === basic.authorization;
  // The worker's request has no `Origin` of the page's, so the server could not tell a forged one.
  return !headers.authorization && isOwn(headers.origin ?? url) && isOwn(headers.referer ?? url);
}

/** Sends one request with the password, from the worker, and gives the page the scrubbed reply. */
export async function sendWithPassword(
  fill: SealedFill,
  basic: BasicLogin,
  paused: PausedRequest,
  { url, headers: { range: _range, ...headers }, body }: OutgoingRequest,
  command: Command,
): Promise<Next> {
  const { slot, decoy } = basic.secret;
  const { method } = paused.request;
  const isFirst = basic.byChallenge && !basic.inUse;
  basic.inUse = true;
  if (holdsDecoy({ headers: {}, body }, decoy)) fill.onRefused('fill_sealedAgain', url);
  try {
    if (hasHiddenPart(paused)) throw new Problem('fill_sealedNotRelayed');
    // For each request, so that a lock or a withdrawn grant ends it.
    const { [slot]: value = '' } = await fill.release([slot]);
    const { swap, scrub } = swapIntoRequest([{ decoy, names: [], value }], fill.username);
    const { authorization = '' } = swap({
      url: '',
      headers: { authorization: basic.authorization },
      body: '',
    }).headers;
    const request = { url, headers: { ...headers, authorization }, body };
    const reply = await relay(request, method, fill.tabId, fill.signal);
    const clean = await scrubReply(reply, url, scrub, command);
    if (clean.hadEcho && clean.body) fill.echoedAt = url;
    const rejected = isFirst && reply.status === UNAUTHORIZED;
    if (rejected) fill.onRefused('ways_basicRejected', url);
    if (reply.status === FORBIDDEN && method !== 'GET') fill.onRefused('fill_sealedForbidden', url);
    await replyWith(paused, reply.status, clean.headers, clean.body, command);
    return rejected ? 'end' : 'stay';
  } catch (error) {
    await block(paused, command).catch(() => {});
    // Any other error is the network's, or the page has dropped the request.
    if (!(error instanceof Problem)) return 'stay';
    if (error.key !== 'fill_sealedNotRelayed') throw error;
    fill.onRefused(error.key, url);
    return 'stay';
  }
}
