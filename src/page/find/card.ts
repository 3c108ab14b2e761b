import { CARD } from '../../core/keywords/patterns.ts';
import { describe, type DescribedField, isEditable, isPasswordBox, isTextBox, says } from './field.ts';
import { allControls, isA } from './tree.ts';
import { isRendered, isVisible } from './visible.ts';

export type CardPart = 'cardholderName' | 'number' | 'expMonth' | 'expYear' | 'expiry' | 'code' | 'brand';
type CardControl = HTMLInputElement | HTMLSelectElement;
export type CardFields = Partial<Record<CardPart, CardControl>>;

const MAX_CONTROLS = 200;

/** Each part's autocomplete token. Wording is tried in this order, so the narrower come first. */
const TOKENS: Record<CardPart, string> = {
  code: 'cc-csc',
  cardholderName: 'cc-name',
  expMonth: 'cc-exp-month',
  expYear: 'cc-exp-year',
  expiry: 'cc-exp',
  brand: 'cc-type',
  number: 'cc-number',
};

function partOf(field: DescribedField<CardControl>): CardPart | undefined {
  const parts = Object.keys(TOKENS) as CardPart[];
  const declared = parts.find((part) => field.autocomplete.split(' ').includes(TOKENS[part]));
  if (declared || says(field, CARD.notACard)) return declared;
  const partIn = (words: string) =>
    CARD.monthAndYear.test(words) ? 'expiry' : parts.find((part) => CARD[part].test(words));
  // A month and a year often share one label, so the name tells them apart best.
  return partIn(field.name) ?? partIn(field.caption);
}

/** The visible fields of a payment card. A provider's frame often holds just one of them. */
export function findCard(root: Document): CardFields {
  const controls = allControls(root)
    .filter(
      (control) =>
        isA(control, HTMLSelectElement) ||
        isTextBox(control) ||
        isPasswordBox(control) ||
        control.type === 'month',
    )
    .filter((control) => isEditable(control) && isRendered(control))
    .slice(0, MAX_CONTROLS) as CardControl[];
  const fields: CardFields = {};
  for (const control of controls) {
    let part = partOf(describe(control));
    // Two lists under "Expiry date" are its month and its year.
    if (part === 'expiry' && isA(control, HTMLSelectElement)) part = fields.expMonth ? 'expYear' : 'expMonth';
    if (part && !fields[part] && isVisible(control)) fields[part] = control;
  }
  return fields;
}
