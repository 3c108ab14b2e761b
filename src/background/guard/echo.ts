// Once a restricted password has been sent, its site may write it into any later page. Each document of those
// origins is then guarded, in every tab, until the browser closes.
import browser from 'webextension-polyfill';
import type { FieldValue } from '../../core/item/secret.ts';
import type { Guarded, GuardOrder } from '../../core/page-protocol.ts';
import {
  ANSWER_TIMEOUT_MS,
  type Frame,
  type FrameId,
  injectScript,
  listFrames,
  withTimeout,
} from '../../platform/frames.ts';
import { dropGuardKey, guardKey } from '../../platform/guard-key.ts';
import { sessionStore } from '../../platform/session-store.ts';
import { decryptForGuard, encryptForGuard, sendToGuard } from '../gate/exits.ts';

const FILE = '/guard.js';
const SCRIPT = { id: 'guard', js: [FILE] };
/** The prefix keeps it in session storage through a lock and a sign-out. */
const WATCHES = 'kept:echoCovers';
const MOST_SUFFIXES = 20;
const LONGEST_SUFFIX = 100;

/** A document, as the browser records it. */
export interface DocumentRef extends FrameId {
  origin: string;
}

/** Which secrets a fill holds. Fills that agree in this have the same values. */
export interface FillSource {
  itemId: string;
  revision: unknown;
  slots: string[];
}

interface EchoWatch {
  source: FillSource;
  origins: string[];
  sent: boolean;
  /**
   * The frame of each fill that may have sent it. A page's word that it did can be lost as the page leaves, so
   * a fill counts until its page says that it did not.
   */
  fills: string[];
  suffixes: string[];
  iv: number[];
  data: number[];
}

const originOf = ({ url }: Frame) => URL.parse(url)?.origin ?? 'null';

const keyOf = ({ tabId, frameId, documentId }: FrameId) => documentId ?? `${tabId}:${frameId}`;

async function readWatches(): Promise<EchoWatch[]> {
  return (await sessionStore.get<EchoWatch[]>(WATCHES)) ?? [];
}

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
    const watches = await change(before);
    if (JSON.stringify(watches) === JSON.stringify(before)) return;
    await sessionStore.set(WATCHES, watches.length > 0 ? watches : undefined);
    if (watches.length !== before.length) await registerFor(watches);
    if (watches.length === 0) await dropGuardKey();
  });
}

async function injectAndOrder(frame: FrameId, message: GuardOrder<FieldValue>): Promise<void> {
  if (await sendToGuard(frame, message)) return;
  await injectScript(frame, FILE);
  await sendToGuard(frame, message);
}

/** Puts the script in the frame to be filled, and starts the guard in others that its page could hand the value to. */
async function guardOpenFrames(
  filled: FrameId,
  origins: string[],
  guarded: Guarded<FieldValue>,
): Promise<void> {
  const frames = await listFrames(filled.tabId);
  const own = frames.filter(({ frameId }) => frameId === filled.frameId).map(originOf);
  const orders = frames.map((frame) => {
    const origin = originOf(frame);
    if (frame.frameId === filled.frameId) return injectAndOrder(filled, { guard: [], origin });
    // A frame of the same origin is in reach of the filled frame's guard.
    const needsOwn = !frame.inherits && origins.includes(origin) && !own.includes(origin);
    return needsOwn && injectAndOrder(frame, { guard: [guarded], origin });
  });
  // Without its guard the fill script writes nothing, so a frame that fails or hangs needs no more.
  await withTimeout(ANSWER_TIMEOUT_MS, Promise.allSettled(orders));
}

/** Call before restricted values are sent to `frame`. `origins` are those that may come to hold them. */
export async function guardFill(
  frame: FrameId,
  origins: string[],
  guarded: Guarded<FieldValue>,
  source: FillSource,
): Promise<void> {
  const isSameFill = (watch: EchoWatch) =>
    watch.source.itemId === source.itemId &&
    watch.source.revision === source.revision &&
    String(watch.source.slots) === String(source.slots) &&
    origins.every((origin) => watch.origins.includes(origin));
  await changeWatches(async (watches) => {
    const same = watches.find(isSameFill);
    if (same?.sent) return watches;
    if (same)
      return [
        ...watches.filter((watch) => watch !== same),
        { ...same, fills: [...same.fills, keyOf(frame)] },
      ];
    const { iv, data } = await encryptForGuard(WATCHES, guarded, await guardKey());
    return [
      ...watches,
      {
        source,
        origins,
        sent: false,
        fills: [keyOf(frame)],
        suffixes: [],
        iv: [...iv],
        data: [...new Uint8Array(data)],
      },
    ];
  });
  await guardOpenFrames(frame, origins, guarded);
}

function valuesFor(origin: string): Promise<Guarded<FieldValue>[]> {
  return navigator.locks.request(WATCHES, async () => {
    const watches = (await readWatches()).filter(({ origins }) => origins.includes(origin));
    return Promise.all(
      watches.map(async ({ iv, data, suffixes }) => {
        const record = { iv: new Uint8Array(iv), data: new Uint8Array(data).buffer };
        return { ...(await decryptForGuard(WATCHES, record, await guardKey())), suffixes };
      }),
    );
  });
}

/** Tells a new document what to guard, if a password may have been sent from its origin or to it. */
export async function resumeGuard(document: DocumentRef): Promise<void> {
  const guard = await valuesFor(document.origin);
  if (guard.length > 0) await sendToGuard(document, { guard, origin: document.origin, echo: true });
}

/** A page has put a password in its field. Pages that were open before then are guarded too. */
export async function noteSent({ origin }: DocumentRef, suffix: string): Promise<void> {
  const fresh = new Set<string>();
  await changeWatches((watches) =>
    watches.map((watch) => {
      if (!watch.origins.includes(origin)) return watch;
      if (!watch.sent) for (const each of watch.origins) fresh.add(each);
      const suffixes = [...new Set([...watch.suffixes, suffix.slice(0, LONGEST_SUFFIX)])]
        .filter(Boolean)
        .slice(-MOST_SUFFIXES);
      return { ...watch, sent: true, suffixes };
    }),
  );
  if (fresh.size === 0) return;
  const tabs = await browser.tabs.query({});
  const frames = (await Promise.all(tabs.map(({ id = -1 }) => listFrames(id)))).flat();
  const guarding = frames
    .filter((frame) => !frame.inherits && fresh.has(originOf(frame)))
    .map(async (frame) =>
      injectAndOrder(frame, { guard: await valuesFor(originOf(frame)), origin: originOf(frame) }),
    );
  await withTimeout(ANSWER_TIMEOUT_MS, Promise.allSettled(guarding));
}

/** Whether a password may have been sent from or to this origin. */
export async function isWatched(origin: string): Promise<boolean> {
  return (await readWatches()).some(({ origins }) => origins.includes(origin));
}

/** A fill has ended with only its decoy in the page. */
export function noteNeverSent(frame: DocumentRef): Promise<void> {
  return changeWatches((watches) => {
    const last = watches.findLast(
      ({ fills, origins }) => fills.includes(keyOf(frame)) && origins.includes(frame.origin),
    );
    return watches
      .map((watch) =>
        watch === last
          ? { ...watch, fills: watch.fills.toSpliced(watch.fills.indexOf(keyOf(frame)), 1) }
          : watch,
      )
      .filter(({ sent, fills }) => sent || fills.length > 0);
  });
}

/** For an item whose password the member may now see. */
export function dropWatchesOf(itemId: string): Promise<void> {
  return changeWatches((watches) => watches.filter(({ source }) => source.itemId !== itemId));
}
