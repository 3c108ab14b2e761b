import browser from 'webextension-polyfill';
import type { FillTicket } from '../gate/release.ts';
import { Problem } from '../locales/phrase.ts';
import type { FillResult } from '../messages/fill.ts';
import { PASSWORD, type Slot, USERNAME, type Wanted } from '../page/protocol.ts';
import { chooseFrame, openQuestion } from './choose.ts';
import { deliver } from './deliver.ts';
import { type Frame, isWebFrame, listFrames } from './frames.ts';
import { askFrame, askScript } from './ask-page.ts';
import { reachOf } from './matches.ts';
import { notify } from './notices.ts';
import { isSecretSlot, stillWanted, wantsNothing } from './plan.ts';
import { tabState } from './tab-state.ts';
import { type Reach, reaches } from './trust.ts';

/** How long a fill waits for the login's next step. */
const STEP_MS = 60_000;

/** How far one fill has come. */
interface Progress {
  id: string;
  done: Slot[];
  /** The questions that the member has answered. */
  confirmed: string;
  trial: boolean;
}

interface Waiting extends Progress {
  wanted: Wanted;
  /** Only for choosing the frames to watch: each step is judged by the item as it is then. */
  uris: Reach['uris'];
  restricted: boolean;
  until: number;
}

const waiting = /* @__PURE__ */ tabState<Waiting>('steps');

// A new tab's first reply can come before the worker has learnt the tab's id.
let opening: Promise<unknown> | undefined;

export async function waitingFill(tabId: number): Promise<Waiting | undefined> {
  await opening;
  const fill = await waiting.read(tabId);
  return fill && Date.now() < fill.until ? fill : undefined;
}

/** Has each frame that the waiting fill's item matches look out for the next step. */
export async function watchForStep(tabId: number): Promise<void> {
  const fill = await waitingFill(tabId);
  if (!fill) return;
  const reach = await reachOf(fill);
  const watch = { wanted: fill.wanted, ms: Math.max(0, fill.until - Date.now()) };
  const frames = (await listFrames(tabId)).filter(
    (frame) =>
      isWebFrame(frame) &&
      (reaches(reach, frame.url) || fill.confirmed.includes(`"${new URL(frame.url).host}"`)),
  );
  await Promise.all(frames.map((frame) => askFrame(frame, 'watchSteps', watch)));
}

export async function endSteps(tabId: number): Promise<void> {
  if (!(await waiting.read(tabId))) return;
  await waiting.clear(tabId);
  for (const frame of await listFrames(tabId)) void askScript(frame, 'watchSteps', null);
}

async function awaitStep(tabId: number, ticket: FillTicket, progress: Progress): Promise<void> {
  const wanted = stillWanted(ticket, progress.done, true);
  if (wantsNothing(wanted)) return endSteps(tabId);
  const { uris, restricted } = ticket;
  await waiting.write(tabId, { ...progress, wanted, uris, restricted, until: Date.now() + STEP_MS });
  watchForStep(tabId).catch(() => endSteps(tabId));
}

/** Opens a tab in which a fill waits for its first step. */
export async function openWaiting(url: string, ticket: FillTicket, trial: boolean): Promise<void> {
  const progress = { id: ticket.id, done: [], confirmed: '', trial };
  const opened = browser.tabs.create({ url }).then(({ id = -1 }) => awaitStep(id, ticket, progress));
  opening = opened.catch(() => {});
  await opened;
}

/** Fills the step that these frames show, with every check. Null when they show none. `again` is for a second try. */
export async function fillStep(
  ticket: FillTicket,
  frames: Frame[],
  progress: Progress,
  byHand: boolean,
  again?: Frame,
): Promise<FillResult | null> {
  const reach = await reachOf(ticket);
  // A password step often has a box for the username again.
  const done = progress.done.filter((slot) => slot !== USERNAME);
  const choice = await chooseFrame(again ? [again] : frames, reach, stillWanted(ticket, done, !byHand));
  if (again && !choice?.survey.slots.some((slot) => isSecretSlot(ticket, slot)))
    throw new Problem('fill_pageChanged');
  if (!choice) return null;
  const { frame, survey } = choice;
  const [unmasked] = survey.unmasked;
  if (survey.slots.every((slot) => progress.done.includes(slot))) {
    if (unmasked !== undefined) throw new Problem('fill_fieldUnmasked', { name: unmasked });
    return null;
  }
  const asking = openQuestion(choice, ticket.restricted, progress.confirmed);
  if (asking) return { status: 'confirm', ...asking };

  const delivered = await deliver({ ticket, reach, frames, frame, survey, trial: progress.trial });
  if (!delivered && again) throw new Problem('fill_pageChanged');
  // Some forms draw their password input anew, or pick their destination, once they have the username.
  if (!delivered) return fillStep(ticket, frames, progress, byHand, frame);
  const { method, written } = delivered;
  // A lone text box may have been the wrong one, so the real username step is still to come.
  const filled = written.filter((slot) => survey.sure || slot !== USERNAME);
  const lastStep = progress.trial && written.includes(PASSWORD);
  if (lastStep) await endSteps(frame.tabId);
  else await awaitStep(frame.tabId, ticket, { ...progress, done: [...progress.done, ...filled] });
  if (unmasked !== undefined)
    await notify(frame.tabId, { key: 'fill_fieldUnmasked', params: { name: unmasked } });
  return { status: 'filled', method };
}
