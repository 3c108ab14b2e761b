import { hostIn } from '../../core/address/site.ts';
import type { FillEntry, Slot } from '../../core/page-protocol.ts';
import { type Phrase, Problem } from '../../core/problem.ts';
import { ancestorsOf } from '../../platform/frames.ts';
import { askScript } from '../../platform/page-script.ts';
import { recordFillRefusal } from '../activity/activity.ts';
import type { SurveyedFrame } from '../fill/choose-frame.ts';
import { clearNotice, notify } from '../fill/notices.ts';
import { type FillPermit, type FillTicket, mayReceive } from '../gate/fill-conditions.ts';
import { noteDryRun } from './dry-run.ts';
import { beginInterception, type InterceptionRules } from './interception.ts';

/** A page that sends by a synchronous request cannot answer until that request is let go. */
const PAGE_ANSWER_MS = 1000;
/** How long after the member sends the form its request may leave, though the form is gone. */
const SUBMIT_GRACE_MS = 5000;

interface SealedFillRequest extends SurveyedFrame {
  ticket: FillTicket;
  permit: FillPermit;
  dryRun: boolean;
}

/** Tells the member, the activity list and an admin's dry run what became of the fill. */
function reporting({ ticket, frame, dryRun }: SealedFillRequest, decoys: string[]) {
  const host = hostIn(frame.url);
  const told = new Set<string>();
  const inOrder = (work: () => Promise<unknown>) =>
    void navigator.locks.request(`sealed:${frame.tabId}`, work).catch(() => {});
  const tell = (phrase: Phrase, state: 'unsuitable' | 'failed') => {
    if (told.has(phrase.key)) return;
    told.add(phrase.key);
    inOrder(async () => {
      await recordFillRefusal(ticket, phrase);
      await notify(frame.tabId, phrase);
      if (dryRun) await noteDryRun(ticket.id, { state, detail: phrase });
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
      if (dryRun) inOrder(() => noteDryRun(ticket.id, { state: 'sent', detail }));
    },
    onEnded(problem) {
      if (problem && told.size === 0) tell(problem, 'failed');
      void askScript(frame, 'dropDecoys', decoys);
    },
  } satisfies Partial<InterceptionRules>;
}

/** Starts a sealed fill of these secrets, and returns the decoys to type in their place. */
export async function beginSealedFill(request: SealedFillRequest, slots: Slot[]): Promise<FillEntry[]> {
  const { ticket, permit, frame, survey } = request;
  const decoys = await askScript(frame, 'makeDecoys', { token: survey.token, slots });
  if (decoys?.length !== slots.length) throw new Problem('fill_pageChanged');
  let submittedAt = -Infinity;
  const wasSubmitted = () => performance.now() - submittedAt < SUBMIT_GRACE_MS;
  const rules: InterceptionRules = {
    frameIds: [frame, ...ancestorsOf(frame)].map(({ frameId }) => frameId),
    secrets: decoys.map(({ slot, value }) => ({
      slot,
      decoy: value,
      names: ticket.fields.flatMap(({ path, linkedTo, name }) =>
        name && [path, linkedTo].includes(slot) ? name : [],
      ),
    })),
    username: ticket.username(),
    allows: (url) => mayReceive(ticket.addresses, url, frame.url),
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
    release: permit.release,
    ...reporting(
      request,
      decoys.map(({ value }) => value),
    ),
  };
  try {
    await beginInterception(frame.tabId, rules);
  } catch {
    throw new Problem('fill_sealedNoDebugger', { host: hostIn(frame.url) });
  }
  return decoys.map(({ slot, value }) => ({ slot, value, care: 'decoy' }));
}
