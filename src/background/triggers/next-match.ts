import browser from 'webextension-polyfill';
import { phraseOf, Problem } from '../../core/problem.ts';
import { listFrames } from '../../platform/frames.ts';
import { tabState } from '../../platform/tab-state.ts';
import { getSession, noteActivity } from '../account/session.ts';
import { fillItem } from '../fill/fill.ts';
import { matchesFor } from '../fill/matches.ts';
import { notify } from '../fill/notices.ts';

/** A press later than this starts again from the closest match. */
const AGAIN_MS = 30_000;

/** The items already tried on one document. Not a position: each fill changes the order of the matches. */
const rounds = tabState<{ document: string; tried: string[]; at: number }>('round');

async function takeNextMatch(tabId: number): Promise<string> {
  const [matches, [top], round] = await Promise.all([
    matchesFor(tabId),
    listFrames(tabId),
    rounds.read(tabId),
  ]);
  const ids = matches.map(({ id }) => id);
  const document = top?.documentId ?? top?.url ?? '';
  const goesOn = round?.document === document && Date.now() - round.at < AGAIN_MS;
  const tried = goesOn ? round.tried.filter((id) => ids.includes(id)) : [];
  const next = ids.find((id) => !tried.includes(id)) ?? tried[0];
  if (!next) throw new Problem('ways_noMatch');
  await rounds.write(tabId, {
    document,
    tried: [...tried.filter((id) => id !== next), next],
    at: Date.now(),
  });
  return next;
}

/** Fills the closest match, or the next one when asked again. Whatever needs the member opens the popup. */
export async function fillNextMatch(tabId: number): Promise<void> {
  try {
    if (await getSession()) {
      noteActivity();
      const id = await navigator.locks.request(`round:${tabId}`, () => takeNextMatch(tabId));
      if ((await fillItem(id, tabId)).status === 'filled') return;
      throw new Problem('ways_needsAnswer');
    }
  } catch (error) {
    const phrase = phraseOf(error);
    await notify(tabId, phrase.key === 'gate_reprompt' ? { key: 'ways_needsAnswer' } : phrase);
  }
  // It fails when the window is not in front; the notice is in the page as well.
  await browser.action.openPopup().catch(() => {});
}
