import { isSameSite } from '../../core/address/site.ts';
import type { FillEntry, Slot } from '../../core/page-protocol.ts';
import { type Phrase, Problem } from '../../core/problem.ts';
import type { Frame } from '../../platform/frames.ts';
import { type FillTicket, hasOwnOrigin, hostIn, sendsByGet } from '../gate/fill-conditions.ts';
import { noteRestrictedFill } from './capture.ts';
import { ancestorAddresses, type SurveyedFrame, surveyFrames } from './choose-frame.ts';
import type { FillResult } from './messages.ts';
import { askScript } from './page-script.ts';

const CARD_PROPER = ['card.number', 'card.code', 'card.expiry', 'card.expMonth'];

const pathsFor = (slots: Slot[]) =>
  slots.flatMap((slot) => (slot === 'card.expiry' ? ['card.expMonth', 'card.expYear'] : slot));

async function objection({ frame, survey }: SurveyedFrame): Promise<Problem | null> {
  if (!hasOwnOrigin({ url: frame.url, origin: survey.origin })) return new Problem('fill_sandboxed');
  const pages = [frame.url, ...(await ancestorAddresses(frame))];
  const plain =
    pages.find((url) => !url.startsWith('https:')) ??
    survey.destinations.find(({ action }) => action.startsWith('http:'))?.action;
  if (plain !== undefined) return new Problem('fill_cardNeedsHttps', { host: hostIn(plain) });
  return sendsByGet(survey.destinations) ? new Problem('fill_getForm') : null;
}

async function putCard(ticket: FillTicket, targets: SurveyedFrame[], page: Frame): Promise<boolean> {
  const values = await ticket.release(
    [...new Set(targets.flatMap(({ survey }) => pathsFor(survey.slots)))],
    page.url,
  );
  if (ticket.restricted)
    await noteRestrictedFill(
      page.tabId,
      targets.map(({ frame }) => frame.url),
    );
  let filled = false;
  for (const { frame, survey } of targets) {
    // Each frame gets only the parts that it has a box for.
    const entries = pathsFor(survey.slots).flatMap((slot): FillEntry[] => {
      const value = values[slot];
      return value ? [{ slot, value, care: 'plain' }] : [];
    });
    const written = await askScript(frame, 'put', {
      token: survey.token,
      entries,
      username: '',
      submit: false,
    });
    if (written?.length) filled = true;
  }
  return filled;
}

/** A card has no address to match. It fills on https, and in another site's frames once the member agrees. */
export async function fillCard(ticket: FillTicket, frames: Frame[], confirmed: string): Promise<FillResult> {
  const [page] = frames;
  const found = await surveyFrames(frames, { slots: CARD_PROPER, custom: [], sure: false });
  const objections = await Promise.all(found.map(objection));
  const targets = found.filter((_, index) => !objections[index]);
  if (!page || !targets.some(({ survey }) => survey.slots.some((slot) => CARD_PROPER.includes(slot)))) {
    throw objections.find(Boolean) ?? new Problem('fill_noCard');
  }
  const foreign = targets.filter(({ frame }) => !isSameSite(frame.url, page.url));
  if (foreign.length > 0) {
    const hosts = [...new Set(foreign.map(({ frame }) => hostIn(frame.url)))].sort().join(', ');
    const question: Phrase = { key: 'fill_askCardFrames', params: { host: hostIn(page.url), hosts } };
    const token = JSON.stringify(question);
    if (confirmed !== token) return { status: 'confirm', question, token };
  }
  if (!(await putCard(ticket, targets, page))) throw new Problem('fill_pageChanged');
  return { status: 'filled', method: 'plain' };
}
