import type { Phrase } from '../../core/problem.ts';
import { say } from '../../locales/t.ts';
import { announce } from '../../platform/announcements.ts';
import { listFrames } from '../../platform/frames.ts';
import { askFrame } from '../../platform/page-script.ts';
import { tabState } from '../../platform/tab-state.ts';

const KEPT_FOR_POPUP_MS = 5 * 60_000;
/** A login that fails loads a new page, which takes the notice with it. */
const REPEATED_IN_PAGE_MS = 5000;

const notices = tabState<{ phrase: Phrase; at: number }>('notice');

/** The item of the tab's last guarded fill, for which the popup offers "Sign in". */
export const decoyed = tabState<string>('decoyed');

/** The tab's last fill, if it was refused or left something undone. The popup then offers a report. */
const failures = tabState<{ itemId: string; cause: Phrase; at: number }>('failure');

export async function noteOutcome(tabId: number, itemId: string, cause?: Phrase): Promise<void> {
  await (cause ? failures.write(tabId, { itemId, cause, at: Date.now() }) : failures.clear(tabId));
  announce('fill');
}

export async function failureIn(tabId: number) {
  const failure = await failures.read(tabId);
  return failure && Date.now() - failure.at < KEPT_FOR_POPUP_MS ? failure : null;
}

export async function noticeFor(tabId: number, maxAge = KEPT_FOR_POPUP_MS): Promise<Phrase | null> {
  const notice = await notices.read(tabId);
  return notice && Date.now() - notice.at < maxAge ? notice.phrase : null;
}

/** Shows the tab's notice in its page, if it is a recent one. */
export async function showRecentNotice(tabId: number): Promise<void> {
  const phrase = await noticeFor(tabId, REPEATED_IN_PAGE_MS);
  const [top] = phrase ? await listFrames(tabId) : [];
  if (phrase && top) await askFrame(top, 'notify', say(phrase));
}

/** Tells the member what became of a fill when no popup is waiting for the answer. */
export async function notify(tabId: number, { key, params }: Phrase): Promise<void> {
  await notices.write(tabId, { phrase: { key, params }, at: Date.now() });
  announce('fill');
  void showRecentNotice(tabId);
}

export function clearNotice(tabId: number): Promise<void> {
  return notices.clear(tabId);
}
