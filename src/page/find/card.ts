import { CARD } from '../../core/keywords/patterns.ts';
import { describe, type DescribedField, isEditable, isPasswordBox, isTextBox, says } from './field.ts';
import { formOf } from './form.ts';
import { allControls, isA, isInput } from './tree.ts';
import { isRendered, isVisible } from './visible.ts';

export type CardPart = 'cardholderName' | 'number' | 'expMonth' | 'expYear' | 'expiry' | 'code' | 'brand';
export type CardControl = HTMLInputElement | HTMLSelectElement;
/** One control for each part, but for a number with a box for each group of digits. */
export type CardFields = Partial<Record<CardPart, CardControl[]>>;

interface Candidate {
  control: CardControl;
  part: CardPart | undefined;
  declared: boolean;
}

const MAX_CONTROLS = 200;
const LONGEST_GROUP = 6;
const WIDEST_GROUP = 90;
const MOST_GROUPS = 5;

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
const PARTS = Object.keys(TOKENS) as CardPart[];
const OTHER_TOKENS = /\b(bday|tel|email|username|postal-code|address-|street-|one-time-code)/;

export function declaredPart(control: CardControl): CardPart | undefined {
  const tokens = (control.getAttribute('autocomplete') ?? '').toLowerCase().split(' ');
  return PARTS.find((part) => tokens.includes(TOKENS[part]));
}

function wordedPart(field: DescribedField<CardControl>): CardPart | undefined {
  if (says(field, CARD.notACard) || OTHER_TOKENS.test(field.autocomplete)) return undefined;
  const partIn = (words: string) =>
    CARD.monthAndYear.test(words) ? 'expiry' : PARTS.find((part) => CARD[part].test(words));
  // A month and a year often share one label, so the name tells them apart best.
  const part = partIn(field.name) ?? partIn(field.caption);
  // A short number that came with the page is a membership card's or the like.
  const isOthers =
    part === 'number' && isInput(field.control) && /^\d{5,11}$/.test(field.control.defaultValue);
  return isOthers ? undefined : part;
}

/** Two lists or two short boxes under "Expiry date" are its month and its year. */
function splitExpiry(candidates: Candidate[]): void {
  const isHalf = ({ control }: Candidate) =>
    isA(control, HTMLSelectElement) || control.maxLength === 2 || /^(\p{L})\1+$/u.test(control.placeholder);
  for (const [at, first] of candidates.entries()) {
    const second = candidates[at + 1];
    if (first.part !== 'expiry' || !isHalf(first)) continue;
    const isYear = ({ control }: Candidate) =>
      isA(control, HTMLSelectElement)
        ? [...control.options].some(({ text }) => Number(/\d+/.exec(text)?.[0]) > 12)
        : /^[yj年]|^\p{L}{4}$/iu.test(control.placeholder);
    const afterMonth = candidates[at - 1]?.part === 'expMonth';
    first.part = isYear(first) || afterMonth ? 'expYear' : 'expMonth';
    if (second && !afterMonth && (second.part ?? 'expiry') === 'expiry' && (second.part || isHalf(second)))
      second.part = first.part === 'expYear' ? 'expMonth' : 'expYear';
  }
}

const isShort = ({ maxLength, size, offsetWidth }: HTMLInputElement) =>
  maxLength > 0 ? maxLength <= LONGEST_GROUP : size <= LONGEST_GROUP || offsetWidth <= WIDEST_GROUP;

/** The boxes of a number that starts at `first`: three to five short ones in a row, or that one alone. */
function groupsFrom(first: Candidate, candidates: Candidate[]): CardControl[] {
  const isGroup = ({ control, part = 'number' }: Candidate) =>
    isInput(control) && part === 'number' && formOf(control) === formOf(first.control) && isShort(control);
  const row = candidates.slice(candidates.indexOf(first)).slice(0, MOST_GROUPS);
  // Four boxes in a row for the number leave no doubt, however wide they are.
  const four = row
    .slice(0, 4)
    .filter(({ part, control }) => part === 'number' && !('maxLength' in control && control.maxLength > 0));
  if (four.length === 4 && row[4]?.part !== 'number') return four.map(({ control }) => control);
  const end = row.findIndex((each) => !isGroup(each));
  const groups = end < 0 ? row : row.slice(0, end);
  return (groups.length >= 3 ? groups : [first]).map(({ control }) => control);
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
  const candidates = controls.map((control): Candidate => {
    const declared = declaredPart(control);
    return { control, part: declared ?? wordedPart(describe(control)), declared: declared !== undefined };
  });
  splitExpiry(candidates);

  // What `autocomplete` declares outranks a label. Of two labels, the one nearer the card's other boxes wins.
  const anchor = candidates.findIndex(({ part, declared }) => declared || part === 'code');
  const distance = (each: Candidate) =>
    anchor < 0 || each.declared ? 0 : Math.abs(candidates.indexOf(each) - anchor) + 1;
  const isPrefilled = ({ control, declared }: Candidate) =>
    Number(!declared && Boolean(control.getAttribute('value')));
  const isLaterGroup = (each: Candidate) => {
    const before = candidates[candidates.indexOf(each) - 1];
    return before?.part === 'number' && isInput(before.control) && isShort(before.control);
  };
  const best = (part: CardPart) =>
    candidates
      .filter((each) => each.part === part && !(part === 'number' && isLaterGroup(each)))
      .toSorted((one, other) => isPrefilled(one) - isPrefilled(other) || distance(one) - distance(other))
      .find(({ control }) => isVisible(control));
  const chosen = new Map(PARTS.map((part) => [part, best(part)]));
  // A date has one box or two, so the other kind is some other date.
  const [whole, month, year] = (['expiry', 'expMonth', 'expYear'] as const).map((part) => chosen.get(part));
  if (whole && (whole.declared || !month || !year) && !month?.declared) {
    chosen.delete('expMonth');
    chosen.delete('expYear');
  } else if (!whole?.declared) chosen.delete('expiry');

  const fields: CardFields = {};
  for (const [part, found] of chosen)
    if (found) fields[part] = part === 'number' ? groupsFrom(found, candidates) : [found.control];
  return fields;
}
