import { hostIn } from '../../core/address/site.ts';
import { type FillEntry, PASSWORD, type Slot } from '../../core/page-protocol.ts';
import { type Phrase, Problem } from '../../core/problem.ts';
import { utf8 } from '../../core/swap/byte-string.ts';
import { makeDecoy } from '../../core/swap/decoy.ts';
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
function reporting(ticket: FillTicket, frame: { tabId: number; url: string }, dryRun: boolean) {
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
      if (problem && told.size === 0)
        tell({ key: problem.key, params: { host, ...problem.params } }, 'failed');
    },
  } satisfies Partial<InterceptionRules>;
}

async function begin(tabId: number, rules: InterceptionRules): Promise<void> {
  try {
    await beginInterception(tabId, rules);
  } catch {
    throw new Problem('fill_sealedNoDebugger', { host: hostIn(rules.pageUrl) });
  }
}

/**
 * Serves a server that asks through the browser's own sign-in box. The browser never gets the answer: it
 * would keep it, and show it to DevTools with each request.
 */
export function beginSealedBasic(
  ticket: FillTicket,
  permit: FillPermit,
  tabId: number,
  url: string,
): Promise<void> {
  const username = ticket.username();
  const decoy = makeDecoy({ minLength: -1, maxLength: -1, pattern: '' });
  const secret = { slot: PASSWORD, decoy, names: [] };
  const authorization = `Basic ${btoa(utf8(`${username}:${decoy}`))}`;
  return begin(tabId, {
    frameIds: [],
    pageUrl: url,
    topUrl: url,
    secrets: [secret],
    username,
    basic: { origin: new URL(url).origin, authorization, secret, byChallenge: true, inUse: false },
    allows: (address) => mayReceive(ticket.addresses, address, url),
    isHeld: async () => false,
    wasSubmitted: async () => false,
    onSubmitted() {},
    release: permit.release,
    ...reporting(ticket, { tabId, url }, false),
  });
}

/** Starts a sealed fill of these secrets, and returns the decoys to type in their place. */
export async function beginSealedFill(request: SealedFillRequest, slots: Slot[]): Promise<FillEntry[]> {
  const { ticket, permit, frame, survey } = request;
  const decoys = await askScript(frame, 'makeDecoys', { token: survey.token, slots });
  if (decoys?.length !== slots.length) throw new Problem('fill_pageChanged');
  let submittedAt = -Infinity;
  const wasSubmitted = () => performance.now() - submittedAt < SUBMIT_GRACE_MS;
  const report = reporting(ticket, frame, request.dryRun);
  await begin(frame.tabId, {
    frameIds: [frame, ...ancestorsOf(frame)].map(({ frameId }) => frameId),
    pageUrl: frame.url,
    topUrl: (ancestorsOf(frame).at(-1) ?? frame).url,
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
    ...report,
    onEnded(problem, echoed) {
      report.onEnded(problem);
      // An echo may be in a settings form by now, which would be saved with its password emptied.
      if (!echoed)
        void askScript(
          frame,
          'dropDecoys',
          decoys.map(({ value }) => value),
        );
    },
  });
  return decoys.map(({ slot, value }) => ({ slot, value, care: 'decoy' }));
}
