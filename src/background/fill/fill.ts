import { matchesItem } from '../../core/address/match.ts';
import { Match, openableUrl } from '../../core/address/saved.ts';
import { hostIn } from '../../core/address/site.ts';
import { ItemType } from '../../core/item/types.ts';
import { phraseOf, Problem } from '../../core/problem.ts';
import { type Frame, isWebFrame, listFrames } from '../../platform/frames.ts';
import { allowedFrames } from '../../platform/site-access.ts';
import { withTabLock } from '../../platform/tab-state.ts';
import { recordFillRefusal } from '../activity/activity.ts';
import { authoriseFill, type FillTicket } from '../gate/fill-conditions.ts';
import { noteDryRun } from '../sealed/dry-run.ts';
import { answerChallenge } from './basic-auth.ts';
import { fillCard } from './card.ts';
import { fillIdentity } from './identity.ts';
import { fillStep } from './login.ts';
import type { FillResult } from './messages.ts';
import { clearNotice, noteOutcome, notify } from './notices.ts';
import { endSteps, openWaiting, type Progress, waitingFill } from './steps.ts';

type Wishes = Pick<Progress, 'confirmed' | 'signIn'>;

/** The pauses between looks at a page whose form is still loading or fading in. */
const PATIENCE_MS = [100, 200, 400, 600, 800, 900];

/** Puts what `work` refuses on the activity list. The gate records its own refusals. */
async function recording<Result>(ticket: FillTicket, work: Promise<Result>): Promise<Result> {
  try {
    return await work;
  } catch (error) {
    if (error instanceof Problem && !error.key.startsWith('rule_')) await recordFillRefusal(ticket, error);
    throw error;
  }
}

/** The tab's frames now. Throws unless its page is still the document that the member was looking at. */
async function framesOf(top: Frame): Promise<Frame[]> {
  const frames = await listFrames(top.tabId);
  const same = top.documentId ? frames[0]?.documentId === top.documentId : frames[0]?.url === top.url;
  if (!same) throw new Problem('fill_pageChanged');
  return frames;
}

async function fillLogin(ticket: FillTicket, top: Frame, wishes: Wishes): Promise<FillResult> {
  const progress = { id: ticket.id, done: [], dryRun: false, ...wishes };
  for (const pause of [0, ...PATIENCE_MS]) {
    if (pause) await new Promise((resolve) => setTimeout(resolve, pause));
    const frames = await framesOf(top);
    const matching = frames.filter(({ url }) => matchesItem(ticket.addresses, url));
    if (matching.length === 0) throw new Problem('fill_noMatch', { host: hostIn(top.url) });
    const result = await fillStep(ticket, await allowedFrames(frames, matching), progress, true);
    if (result) return result;
  }
  throw new Problem('fill_noLogin');
}

async function fillTab(
  ticket: FillTicket,
  tabId: number,
  top: Frame | undefined,
  wishes: Wishes,
): Promise<FillResult> {
  await Promise.all([endSteps(tabId), clearNotice(tabId)]);
  const answered = await answerChallenge(ticket, tabId);
  if (answered) return answered;
  if (!top || !isWebFrame(top)) throw new Problem('fill_notWebPage');
  if (ticket.type === ItemType.login) return fillLogin(ticket, top, wishes);
  if (ticket.type === ItemType.card) return fillCard(ticket, await framesOf(top), wishes.confirmed);
  if (ticket.type === ItemType.identity) return fillIdentity(ticket, await framesOf(top), wishes.confirmed);
  throw new Problem('fill_wrongType');
}

/** The one way into a fill that the member asks for. Throws a `Problem` that names any refusal. */
export async function fillItem(
  id: string,
  tabId: number,
  { confirmed = '', signIn = false }: Partial<Wishes> = {},
): Promise<FillResult> {
  // Before the gate, which may wait for a sync: the fill belongs to the page that was there at the click.
  const [top] = await listFrames(tabId);
  const ticket = await authoriseFill(id, tabId);
  return withTabLock(tabId, async () => {
    try {
      const result = await recording(ticket, fillTab(ticket, tabId, top, { confirmed, signIn }));
      await noteOutcome(tabId, id, result.status === 'filled' ? result.missing : undefined);
      return result;
    } catch (error) {
      await noteOutcome(tabId, id, phraseOf(error));
      throw error;
    }
  });
}

/** Carries on a fill that the member started. With none waiting in this tab, nothing happens. */
export function continueFill(tabId: number): Promise<void> {
  return withTabLock(tabId, async () => {
    const fill = await waitingFill(tabId);
    if (!fill) return;
    const { id, done, confirmed, dryRun, signIn } = fill;
    try {
      const ticket = await authoriseFill(id, tabId);
      const step = fillStep(ticket, await listFrames(tabId), { id, done, confirmed, dryRun, signIn }, false);
      if ((await recording(ticket, step))?.status === 'confirm') throw new Problem('fill_stepNeedsAnswer');
    } catch (error) {
      await endSteps(tabId);
      await notify(tabId, phraseOf(error));
      if (dryRun) await noteDryRun(id, { state: 'failed', detail: phraseOf(error) });
    }
  });
}

/** Opens the login's first web address in a new tab, where the fill waits for a form. */
export async function openAndFill(id: string, { dryRun = false } = {}): Promise<void> {
  const ticket = await authoriseFill(id);
  if (ticket.type !== ItemType.login) throw new Problem('fill_wrongType');
  const [url] = ticket.addresses.uris.flatMap((saved) =>
    saved.match === Match.never ? [] : (openableUrl(saved) ?? []),
  );
  if (!url) throw new Problem('fill_noAddress');
  await openWaiting(url, ticket, dryRun);
}
