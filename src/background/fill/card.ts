import type { FieldValue } from '../../core/item/secret.ts';
import type { FillEntry, Slot } from '../../core/page-protocol.ts';
import { Problem } from '../../core/problem.ts';
import type { Frame } from '../../platform/frames.ts';
import { allowedFrames } from '../../platform/site-access.ts';
import { noteRestrictedFill } from '../gate/capture.ts';
import { typeIntoPage } from '../gate/exits.ts';
import { cardRefusal, type FillTicket, permitCard } from '../gate/fill-conditions.ts';
import { surveyFrames } from './choose-frame.ts';
import type { FillResult } from './messages.ts';

const CARD_PROPER = ['card.number', 'card.code', 'card.expiry', 'card.expMonth'];

const pathsFor = (slots: Slot[]) =>
  slots.flatMap((slot) => (slot === 'card.expiry' ? ['card.expMonth', 'card.expYear'] : slot));

/** A checkout may spread a card over several frames. Each gets only the parts that it has a box for. */
export async function fillCard(ticket: FillTicket, frames: Frame[], confirmed: string): Promise<FillResult> {
  const [page] = frames;
  const found = await surveyFrames(await allowedFrames(frames), {
    slots: CARD_PROPER,
    custom: [],
    sure: false,
  });
  const refusals = found.map(({ target }) => cardRefusal(target));
  const forms = found.filter((_, index) => !refusals[index]);
  const slots = forms.flatMap(({ survey }) => survey.slots);
  if (!page || !slots.some((slot) => CARD_PROPER.includes(slot)))
    throw refusals.find(Boolean) ?? new Problem('fill_noCard');
  const targets = forms.map(({ target }) => target);
  const permit = permitCard(ticket, page.url, targets, confirmed);
  if ('question' in permit) return permit;

  const values = await permit.release([...new Set(pathsFor(slots))]);
  const urls = targets.map(({ url }) => url);
  if (ticket.restricted) await noteRestrictedFill(page.tabId, urls);
  const written: Slot[] = [];
  for (const { frame, survey } of forms) {
    const entries = pathsFor(survey.slots).flatMap((slot): FillEntry<FieldValue>[] => {
      const value = values[slot];
      return value ? [{ slot, value, care: 'plain' }] : [];
    });
    written.push(
      ...(await typeIntoPage(frame, { token: survey.token, entries, username: '', submit: false })),
    );
  }
  if (written.length === 0) throw new Problem('fill_pageChanged');
  return { status: 'filled', method: permit.method };
}
