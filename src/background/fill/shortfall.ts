// What a fill left undone, in words. "Filled" is said only when there is none.
import { CODE, type Gap, PASSWORD, type Slot, type Survey, USERNAME } from '../../core/page-protocol.ts';
import type { Phrase } from '../../core/problem.ts';
import { t } from '../../locales/t.ts';
import { cutToLength } from '../gate/exits.ts';
import type { FillPermit, FillTicket } from '../gate/fill-conditions.ts';
import { isSecretSlot } from './steps.ts';

/** The guard cannot tell a shorter start of a password from a page's own text. */
const SHORTEST_RESTRICTED_CUT = 8;

const NOUNS = {
  [USERNAME]: 'fill_username',
  [PASSWORD]: 'fill_password',
  [CODE]: 'fill_code',
  'card.number': 'fill_cardNumber',
  'card.code': 'fill_cardCode',
  'card.cardholderName': 'fill_cardholder',
  'card.brand': 'fill_cardBrand',
  'card.expiry': 'fill_cardExpiry',
  'card.expMonth': 'fill_cardExpiry',
  'card.expYear': 'fill_cardExpiry',
} as const;

export function nounOf({ fields }: FillTicket, slot: Slot): string {
  if (slot in NOUNS) return t(NOUNS[slot as keyof typeof NOUNS]);
  return t('fill_customField', { name: fields.find(({ path }) => path === slot)?.name ?? '' });
}

export function phraseForGap(gap: Gap): Phrase {
  if (gap.kind === 'otherBox') return { key: 'fill_otherBox', params: { name: gap.name } };
  if (gap.kind === 'keptBox') return { key: 'fill_keptBox', params: { name: gap.name } };
  if (gap.kind === 'passwordBox') return { key: 'fill_noPasswordBox' };
  return {
    key: 'fill_itemLacks',
    params: { field: t(gap.kind === 'noUsername' ? 'fill_username' : 'fill_password') },
  };
}

/**
 * A permit whose values fit their boxes' `maxlength`, as typed or pasted ones would: a site with such a limit
 * stored the same start at sign-up. `onTooLong` hears of each value that does not fit.
 */
export function withinLimits(
  ticket: FillTicket,
  permit: FillPermit,
  { limits }: Survey,
  onTooLong: (phrase: Phrase) => unknown,
): FillPermit {
  async function release(slots: Slot[]) {
    const values = await permit.release(slots);
    for (const [slot, value] of Object.entries(values)) {
      const length = limits[slot];
      const cut = length && cutToLength(value, length);
      if (!cut) continue;
      const mayCut = length >= SHORTEST_RESTRICTED_CUT || !(ticket.restricted && isSecretSlot(ticket, slot));
      if (mayCut) values[slot] = cut;
      await onTooLong({
        key: mayCut ? 'fill_cut' : 'fill_tooLong',
        params: { field: nounOf(ticket, slot), length },
      });
    }
    return values;
  }
  return { method: permit.method, release };
}
