// The requests that wait for the member, one for each tab. They are in session memory, since the worker may stop
// while the member reads.
import browser from 'webextension-polyfill';
import {
  isConditional,
  type PasskeyAnswer,
  type PasskeyOutcome,
  type PasskeyRequest,
} from '../../core/passkey/request.ts';
import { Problem } from '../../core/problem.ts';
import { announce } from '../../platform/announcements.ts';
import { sendToFrame } from '../../platform/frames.ts';
import { sessionStore } from '../../platform/session-store.ts';
import type { PasskeyPlace } from '../gate/passkey-conditions.ts';

export interface Pending {
  /** The window names it, so that consent for one request cannot serve the page's next. */
  requestId: string;
  /** The page's name for it. */
  call: string;
  place: PasskeyPlace;
  request: PasskeyRequest;
  /** The tab of its passkey.html. */
  consentTabId?: number;
}

const PENDING = 'passkeys.pending';

export async function listPending(): Promise<Pending[]> {
  return (await sessionStore.get<Pending[]>(PENDING)) ?? [];
}

/** Waits for a change that is under way, such as the one that opens the window which asks. */
export function findPending(requestId: string): Promise<Pending | undefined> {
  return navigator.locks.request(PENDING, async () =>
    (await listPending()).find((each) => each.requestId === requestId),
  );
}

export async function requirePending(requestId: string): Promise<Pending> {
  const pending = await findPending(requestId);
  if (!pending) throw new Problem('passkey_requestGone');
  return pending;
}

function changePending(change: (all: Pending[]) => Promise<Pending[]>): Promise<void> {
  return navigator.locks.request(PENDING, async () => {
    const before = await listPending();
    const after = await change(before);
    if (JSON.stringify(after) === JSON.stringify(before)) return;
    await sessionStore.set(PENDING, after.length > 0 ? after : undefined);
    announce('fill');
  });
}

/** The window and the page may both be gone already. */
async function answer({ call, place, consentTabId }: Pending, outcome: PasskeyOutcome): Promise<void> {
  if (consentTabId !== undefined) await browser.tabs.remove(consentTabId).catch(() => {});
  const message: PasskeyAnswer = { passkeyCall: call, origin: place.origin, outcome };
  // Not awaited: a page that shows an alert takes no message.
  sendToFrame(place, message).catch(() => {});
}

async function withWindow(pending: Pending): Promise<Pending> {
  // A page in a background tab must not take the keyboard from the one that the member is typing in.
  const { active } = await browser.tabs.get(pending.place.tabId);
  const url = browser.runtime.getURL(`/passkey.html?request=${pending.requestId}`);
  const { tabs } = await browser.windows.create({
    url,
    type: 'popup',
    width: 420,
    height: 620,
    focused: active,
  });
  return { ...pending, consentTabId: tabs?.[0]?.id };
}

/** Takes the place of the tab's earlier request. A conditional one gets no window until the member asks. */
export function addPending(pending: Pending): Promise<void> {
  return changePending(async (all) => {
    const added = isConditional(pending.request) ? pending : await withWindow(pending);
    const earlier = all.find(({ place }) => place.tabId === pending.place.tabId);
    if (earlier) await answer(earlier, 'NotAllowedError');
    return [...all.filter((each) => each !== earlier), added];
  });
}

export function openWindowFor(tabId: number): Promise<void> {
  return changePending(async (all) => {
    const pending = all.find(({ place }) => place.tabId === tabId);
    if (!pending) throw new Problem('passkey_requestGone');
    if (pending.consentTabId !== undefined) await browser.tabs.remove(pending.consentTabId).catch(() => {});
    return all.with(all.indexOf(pending), await withWindow(pending));
  });
}

/** Gives these requests their outcome, and closes their windows. */
export function endPending(ends: (pending: Pending) => boolean, outcome: PasskeyOutcome): Promise<void> {
  return changePending(async (all) => {
    await Promise.all(all.filter(ends).map((pending) => answer(pending, outcome)));
    return all.filter((pending) => !ends(pending));
  });
}
