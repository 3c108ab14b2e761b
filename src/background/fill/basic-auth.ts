import browser, { type WebRequest } from 'webextension-polyfill';
import { ItemType } from '../../core/item/types.ts';
import { PASSWORD } from '../../core/page-protocol.ts';
import { phraseOf, Problem } from '../../core/problem.ts';
import { tabState } from '../../platform/tab-state.ts';
import { answerBasicAuth } from '../gate/exits.ts';
import { authoriseFill, type FillTicket, permitBasicAuth } from '../gate/fill-conditions.ts';
import { beginSealedBasic } from '../sealed/sealed-fill.ts';
import { challenges } from './challenge.ts';
import type { FillResult } from './messages.ts';
import { notify } from './notices.ts';
import { endSteps, waitingFill } from './steps.ts';

const PICK_MS = 30_000;

/** The member's choice of item, good for one answer to one origin. `requestId` is set once it is spent. */
const picks = tabState<{ id: string; origin: string; until: number; requestId?: string }>('pick');

/** Without its fragment, or the browser would only scroll. */
const askAgain = (tabId: number, url: string) => browser.tabs.update(tabId, { url: url.replace(/#.*/s, '') });

/** Takes the member's pick for a tab that is at a Basic challenge, and asks again. Null for any other tab. */
export async function answerChallenge(ticket: FillTicket, tabId: number): Promise<FillResult | null> {
  const url = await challenges.read(tabId);
  if (!url || ticket.type !== ItemType.login) return null;
  const permit = await permitBasicAuth(ticket, url);
  if (import.meta.env.MODE === 'managed' && permit.method === 'sealed')
    await beginSealedBasic(ticket, permit, tabId, url);
  else await picks.write(tabId, { id: ticket.id, origin: new URL(url).origin, until: Date.now() + PICK_MS });
  await askAgain(tabId, url);
  return { status: 'filled', method: permit.method };
}

/** The item that the member picked for this request. It is given out once, so a wrong password cannot loop. */
async function takePick(tabId: number, url: string, requestId: string): Promise<string | undefined> {
  const { origin, host } = new URL(url);
  const pick = await picks.read(tabId);
  if (pick?.requestId === requestId) {
    await picks.clear(tabId);
    throw new Problem('ways_basicRejected', { host });
  }
  let id = pick && !pick.requestId && pick.origin === origin && Date.now() < pick.until ? pick.id : undefined;
  // "Open and fill" is a pick too.
  const opened = id ? undefined : await waitingFill(tabId);
  if (opened && opened.done.length === 0 && !opened.dryRun) {
    id = opened.id;
    await endSteps(tabId);
  }
  if (id) await picks.write(tabId, { id, origin, until: 0, requestId });
  return id;
}

/** The answer to a request for credentials. An empty one leaves it to the browser's own dialog. */
export async function credentialsFor(
  request: Pick<WebRequest.OnAuthRequiredDetailsType, 'tabId' | 'url' | 'requestId' | 'isProxy' | 'scheme'>,
): Promise<WebRequest.BlockingResponse> {
  const { tabId, url, requestId } = request;
  // A proxy's challenge carries the address of the site behind it.
  if (request.isProxy || request.scheme.toLowerCase() !== 'basic' || tabId < 0) return {};
  try {
    await challenges.write(tabId, url);
    const id = await takePick(tabId, url, requestId);
    if (!id) return {};
    const ticket = await authoriseFill(id, tabId);
    const permit = await permitBasicAuth(ticket, url);
    if (import.meta.env.MODE === 'managed' && permit.method === 'sealed') {
      await beginSealedBasic(ticket, permit, tabId, url);
      await askAgain(tabId, url);
      return {};
    }
    const values = await permit.release(ticket.hasPassword ? [PASSWORD] : []);
    return answerBasicAuth(ticket.username(), values[PASSWORD] ?? '');
  } catch (error) {
    await notify(tabId, phraseOf(error)).catch(() => {});
    return {};
  }
}
