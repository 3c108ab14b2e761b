import type { FieldValue } from '../../core/item/secret.ts';
import type { FillEntry, Slot } from '../../core/page-protocol.ts';
import { type Phrase, Problem } from '../../core/problem.ts';
import type { Frame } from '../../platform/frames.ts';
import { allowedFrames } from '../../platform/site-access.ts';
import { noteRestrictedFill } from '../gate/capture.ts';
import { typeIntoPage } from '../gate/exits.ts';
import { cardRefusal, type FillTicket, permitCard } from '../gate/fill-conditions.ts';
import { type SurveyedFrame, surveyFrames } from './choose-frame.ts';
import type { FillResult } from './messages.ts';
import { notify } from './notices.ts';
import { nounOf } from './shortfall.ts';
import { namedFields } from './steps.ts';

const NUMBER = 'card.number';
const CARD_PROPER = [NUMBER, 'card.code', 'card.expiry', 'card.expMonth'];

const pathsFor = (slots: Slot[]) =>
  slots.flatMap((slot) => (slot === 'card.expiry' ? ['card.expMonth', 'card.expYear'] : slot));

/** The frames that get a part of the card. A number's box that is marked as such outranks a guess in another frame. */
function withCardBoxes(found: SurveyedFrame[]): SurveyedFrame[] {
  const isDeclared = found.some(({ survey }) => survey.sure);
  return (
    found
      .map((each) => {
        const slots = each.survey.slots.filter((slot) => slot !== NUMBER || each.survey.sure || !isDeclared);
        return { ...each, survey: { ...each.survey, slots } };
      })
      // A custom field's name alone must not bring in another frame.
      .filter(({ frame, survey }) => !frame.parent || survey.slots.some((slot) => slot.startsWith('card.')))
  );
}

/** What the member must still see to, if anything. */
function shortfall(
  ticket: FillTicket,
  forms: SurveyedFrame[],
  values: Record<Slot, FieldValue>,
  written: Slot[],
): Phrase | undefined {
  const slots = forms.flatMap(({ survey }) => survey.slots);
  const open = slots.find((slot) => !written.includes(slot) && slot !== 'card.brand');
  if (open !== undefined) {
    const key = pathsFor([open]).every((path) => values[path]) ? 'fill_notTaken' : 'fill_itemLacks';
    return { key, params: { field: nounOf(ticket, open) } };
  }
  const [name] = forms.flatMap(({ survey }) => survey.unmasked);
  if (name !== undefined) return { key: 'fill_cardFieldHidden', params: { name } };
  // A saved card is often confirmed by its code alone.
  const isWholeCard = slots.some((slot) => slot.startsWith('card.exp'));
  return isWholeCard && !slots.includes(NUMBER) ? { key: 'fill_noNumberBox' } : undefined;
}

/** A checkout may spread a card over several frames. Each gets only the parts that it has a box for. */
export async function fillCard(ticket: FillTicket, frames: Frame[], confirmed: string): Promise<FillResult> {
  const [page] = frames;
  // A card fills on any site, the member's own too, so a restricted card's hidden field is never typed.
  const custom = namedFields(ticket).map((field) => ({ ...field, masked: field.masked && !field.link }));
  const found = await surveyFrames(await allowedFrames(frames), { slots: CARD_PROPER, custom, sure: false });
  const refusals = found.map(({ target }) => cardRefusal(target));
  const forms = withCardBoxes(found.filter((_, index) => !refusals[index]));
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
  const missing = shortfall(ticket, forms, values, written);
  if (written.length === 0) throw new Problem(missing?.key ?? 'fill_pageChanged', missing?.params);
  if (missing) await notify(page.tabId, missing);
  return { status: 'filled', method: permit.method, missing };
}
