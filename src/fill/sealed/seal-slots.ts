import { recordRefusal } from '../../gate/activity.ts';
import type { FillTicket } from '../../gate/release.ts';
import { type Phrase, Problem } from '../../locales/phrase.ts';
import { type Entry, type Slot, USERNAME } from '../../page/protocol.ts';
import type { Found } from '../choose.ts';
import { ancestorsOf } from '../frames.ts';
import { askScript } from '../ask-page.ts';
import { clearNotice, notify } from '../notices.ts';
import { hostIn, isSafeTransport, type Reach, reaches } from '../trust.ts';
import { noteTrial } from './admin-trials.ts';
import { beginSeal, type SessionTerms } from './sessions.ts';

/** A page that sends by a synchronous request cannot answer until that request is let go. */
const PAGE_ANSWER_MS = 1000;
/** How long after the member sends the form its request may leave, though the form is gone. */
const SUBMIT_GRACE_MS = 5000;

interface Sealing extends Found {
  ticket: FillTicket;
  reach: Reach;
  trial: boolean;
}

/** Tells the member, the activity list and an admin's trial what became of the fill. */
function reporting({ ticket, frame, trial }: Sealing, decoys: string[]) {
  const host = hostIn(frame.url);
  const told = new Set<string>();
  let queue: Promise<unknown> = Promise.resolve();
  const inOrder = (work: () => Promise<unknown>) => void (queue = queue.then(work).catch(() => {}));
  const tell = (phrase: Phrase, state: 'unsuitable' | 'failed') => {
    if (told.has(phrase.key)) return;
    told.add(phrase.key);
    inOrder(async () => {
      await recordRefusal(ticket.id, 'fill', new Problem(phrase.key, phrase.params));
      await notify(frame.tabId, phrase);
      if (trial) await noteTrial(ticket.id, { state, detail: phrase });
    });
  };
  return {
    onRefused: (key, url, field = '') =>
      tell({ key, params: { host, target: hostIn(url), field } }, 'unsuitable'),
    onSent(url) {
      // What was held back before was not the login.
      told.clear();
      inOrder(() => clearNotice(frame.tabId));
      const detail: Phrase = { key: 'fill_trialSent', params: { host: hostIn(url) } };
      if (trial) inOrder(() => noteTrial(ticket.id, { state: 'sent', detail }));
    },
    onEnded(problem) {
      if (problem && told.size === 0) tell(problem, 'failed');
      void askScript(frame, 'dropDecoys', decoys);
    },
  } satisfies Partial<SessionTerms>;
}

/** Starts a sealed fill of these secrets, and returns the decoys to type in their place. */
export async function sealSlots(sealing: Sealing, slots: Slot[]): Promise<Entry[]> {
  const { ticket, reach, frame, survey } = sealing;
  const decoys = await askScript(frame, 'makeDecoys', { token: survey.token, slots });
  if (decoys?.length !== slots.length) throw new Problem('fill_pageChanged');
  let submittedAt = -Infinity;
  const wasSubmitted = () => performance.now() - submittedAt < SUBMIT_GRACE_MS;
  const terms: SessionTerms = {
    frameIds: [frame, ...ancestorsOf(frame)].map(({ frameId }) => frameId),
    secrets: decoys.map(({ slot, value }) => ({
      slot,
      decoy: value,
      names: ticket.fields.flatMap(({ path, linkedTo, name }) =>
        name && [path, linkedTo].includes(slot) ? name : [],
      ),
    })),
    username: ticket.plain(USERNAME),
    allows: (url) => reaches(reach, url) && isSafeTransport(reach, url, frame.url),
    async isHeld(decoy, fieldName) {
      const state = await askScript(frame, 'decoyState', null, PAGE_ANSWER_MS);
      return !state?.strays.includes(fieldName) && (state?.held.includes(decoy) || wasSubmitted());
    },
    async wasSubmitted() {
      // The page's word of a submission can arrive after its request, but not after this answer.
      if (!wasSubmitted()) await askScript(frame, 'decoyState', null, PAGE_ANSWER_MS);
      return wasSubmitted();
    },
    onSubmitted: () => (submittedAt = performance.now()),
    release: (wanted) => ticket.release(wanted, frame.url),
    ...reporting(
      sealing,
      decoys.map(({ value }) => value),
    ),
  };
  try {
    await beginSeal(frame.tabId, terms);
  } catch {
    throw new Problem('fill_sealedNoDebugger', { host: hostIn(frame.url) });
  }
  return decoys.map(({ slot, value }) => ({ slot, value, care: 'decoy' }));
}
