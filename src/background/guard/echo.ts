import browser from 'webextension-polyfill';
import type { FieldValue } from '../../core/item/secret.ts';
import type { Guarded, GuardOrder } from '../../core/page-protocol.ts';
import {
  ANSWER_TIMEOUT_MS,
  type FrameId,
  injectScript,
  listFrames,
  withTimeout,
} from '../../platform/frames.ts';
import { dropGuardKey, guardKey } from '../../platform/guard-key.ts';
import { sessionStore } from '../../platform/session-store.ts';
import { decryptForGuard, encryptForGuard, sendToGuard } from '../gate/exits.ts';

/** The guard's minute, and another for a slow server to answer a login sent at the end of it. */
const WATCH_MS = 120_000;
const EMPTY_WAIT_MS = 1000;
const FILE = '/guard.js';
const SCRIPT = { id: 'guard', js: [FILE] };
/** The prefix keeps it in session storage through a lock and a sign-out. */
const WATCHES = 'kept:echoCovers';
export const ECHO_ALARM = 'kept:echo';

/** A document, as the browser records it. */
export interface DocumentRef extends FrameId {
  origin: string;
}

/** A restricted fill whose server may write the password back into a later document. */
interface EchoWatch {
  /** The tab that was filled, and those opened from it: Ctrl with a click sends a form to a new one. */
  tabIds: number[];
  origins: string[];
  /** Which secrets of which item it holds. */
  source: string;
  /** Null once an echo was seen: Reload and Back can bring it again for as long as its tabs are open. */
  until: number | null;
  iv: number[];
  data: number[];
}

async function readWatches(): Promise<EchoWatch[]> {
  return (await sessionStore.get<EchoWatch[]>(WATCHES)) ?? [];
}

const isLive = ({ until }: EchoWatch) => until === null || until > Date.now();
const isFor = (watch: EchoWatch, { tabId, origin }: DocumentRef) =>
  watch.tabIds.includes(tabId) && watch.origins.includes(origin);

async function registerFor(watches: EchoWatch[]): Promise<void> {
  // Firefox takes no port in a match pattern; `resumeGuard` checks the whole origin.
  const pattern = (origin: string) => `${import.meta.env.FIREFOX ? origin.replace(/:\d+$/, '') : origin}/*`;
  const matches = [...new Set(watches.flatMap(({ origins }) => origins.map(pattern)))];
  const ids = [SCRIPT.id];
  const registered = (await browser.scripting.getRegisteredContentScripts({ ids })).length > 0;
  if (matches.length === 0) {
    if (registered) await browser.scripting.unregisterContentScripts({ ids });
  } else if (registered) {
    await browser.scripting.updateContentScripts([{ id: SCRIPT.id, matches, persistAcrossSessions: false }]);
  } else {
    await browser.scripting.registerContentScripts([
      { ...SCRIPT, matches, runAt: 'document_start', allFrames: true, persistAcrossSessions: false },
    ]);
  }
}

function changeWatches(change: (watches: EchoWatch[]) => EchoWatch[] | Promise<EchoWatch[]>): Promise<void> {
  return navigator.locks.request(WATCHES, async () => {
    const before = await readWatches();
    const watches = await change(before.filter(isLive));
    if (before.length + watches.length === 0) return;
    await sessionStore.set(WATCHES, watches.length > 0 ? watches : undefined);
    await registerFor(watches);
    if (watches.length === 0) await dropGuardKey();
    const ends = watches.flatMap(({ until }) => until ?? []);
    if (ends.length > 0) await browser.alarms.create(ECHO_ALARM, { when: Math.min(...ends) });
    else await browser.alarms.clear(ECHO_ALARM);
  });
}

async function injectAndOrder(frame: FrameId, message: GuardOrder<FieldValue>): Promise<void> {
  if (await sendToGuard(frame, message)) return;
  await injectScript(frame, FILE);
  await sendToGuard(frame, message);
}

/** Puts the guard in the frame to be filled, and in the others that its page could hand the value to. */
async function guardOpenFrames(
  filled: FrameId,
  origins: string[],
  guarded: Guarded<FieldValue>,
): Promise<void> {
  const orders = (await listFrames(filled.tabId)).map((frame) => {
    const origin = URL.parse(frame.url)?.origin ?? 'null';
    if (frame.frameId === filled.frameId) return injectAndOrder(filled, { guard: [], origin });
    return !frame.inherits && origins.includes(origin) && injectAndOrder(frame, { guard: [guarded], origin });
  });
  // Without its guard the fill script writes nothing, so a frame that fails or hangs needs no more.
  await withTimeout(ANSWER_TIMEOUT_MS, Promise.allSettled(orders));
}

/**
 * Call before a restricted value is sent to `frame`. `origins` are those in its tab that may be given it.
 * Fills with the same `source` have the same values, and share one watch.
 */
export async function guardFill(
  frame: FrameId,
  origins: string[],
  guarded: Guarded<FieldValue>,
  source: string,
): Promise<void> {
  const isSameFill = (watch: EchoWatch) =>
    watch.source === source && origins.every((origin) => isFor(watch, { ...frame, origin }));
  await changeWatches(async (watches) => {
    const until = Date.now() + WATCH_MS;
    if (watches.some(isSameFill))
      return watches.map((watch) =>
        isSameFill(watch) && watch.until !== null ? { ...watch, until } : watch,
      );
    const { iv, data } = await encryptForGuard(WATCHES, guarded, await guardKey());
    const watch = { tabIds: [frame.tabId], origins, source, until };
    return [...watches, { ...watch, iv: [...iv], data: [...new Uint8Array(data)] }];
  });
  await guardOpenFrames(frame, origins, guarded);
}

/** Tells a new document what to guard, if it is in the tab that was filled and on an origin that the fill allowed. */
export async function resumeGuard(document: DocumentRef): Promise<void> {
  const guard = await navigator.locks.request(WATCHES, async () => {
    const watches = (await readWatches()).filter((watch) => isLive(watch) && isFor(watch, document));
    return Promise.all(
      watches.map(async ({ iv, data }) =>
        decryptForGuard(
          WATCHES,
          { iv: new Uint8Array(iv), data: new Uint8Array(data).buffer },
          await guardKey(),
        ),
      ),
    );
  });
  if (guard.length > 0) await sendToGuard(document, { guard, origin: document.origin, echo: true });
}

/** Takes the values out of the pages that were filled. A page that hangs is not waited for. */
export async function emptyWatchedTabs(): Promise<void> {
  const tabIds = new Set((await readWatches()).flatMap((watch) => watch.tabIds));
  const emptying = [...tabIds].map((tabId) => browser.tabs.sendMessage(tabId, { emptyFields: true }));
  await withTimeout(EMPTY_WAIT_MS, Promise.allSettled(emptying));
}

export function extendEchoWatch(document: DocumentRef): Promise<void> {
  return changeWatches((watches) =>
    watches.map((watch) => (isFor(watch, document) ? { ...watch, until: null } : watch)),
  );
}

/** Changes the tabs of each guarded value. One that has none left, or has run out, is dropped. */
export function changeWatchedTabs(change: (tabIds: number[]) => number[]): Promise<void> {
  return changeWatches((watches) =>
    watches
      .map((watch) => ({ ...watch, tabIds: change(watch.tabIds) }))
      .filter(({ tabIds }) => tabIds.length > 0),
  );
}
