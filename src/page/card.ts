import type { CardFields, CardPart } from './find/card.ts';
import { labelsOf } from './find/field.ts';
import { isA } from './find/tree.ts';
import { typeInto } from './typing.ts';

export type CardValues = Partial<Record<Exclude<CardPart, 'expiry'>, string>>;

const MONTHS = 12;

function expiryText(input: HTMLInputElement, month: string, year: string): string {
  if (input.type === 'month') return `${year}-${month}`;
  const [, separator, digits] = /mm(\s*[/.-]?\s*)([yaj]{2,4})/i.exec(labelsOf(input).join(' ')) ?? [];
  if (digits) return month + separator + year.slice(-digits.length);
  return month + (input.maxLength === 4 ? '' : '/') + year.slice(-2);
}

/** The value of the option that stands for a month or a year, however the list spells it. */
function optionFor(list: HTMLSelectElement, part: 'expMonth' | 'expYear', wanted: string): string {
  const options = [...list.options];
  const same = (text: string) => Number(/\d+/.exec(text)?.[0]) % 100 === Number(wanted) % 100;
  const named =
    part === 'expMonth' && options.length >= MONTHS ? options.slice(-MONTHS)[Number(wanted) - 1] : undefined;
  return (
    (options.find(({ text }) => same(text)) ?? named ?? options.find(({ value }) => same(value)))?.value ??
    wanted
  );
}

/** Types a card in the form that each field wants. Returns how many fields took a value. */
export function typeCard(fields: CardFields, card: CardValues): number {
  const month = card.expMonth?.trim() ? card.expMonth.trim().padStart(2, '0') : '';
  const year = card.expYear?.trim().replace(/^\d\d$/, '20$&') ?? '';

  function valueFor(part: CardPart, control: HTMLInputElement | HTMLSelectElement): string | undefined {
    const isList = isA(control, HTMLSelectElement);
    if (part === 'expiry') return month && year && !isList ? expiryText(control, month, year) : '';
    if (part === 'number') return card.number?.replace(/[\s-]/g, '');
    if (part !== 'expMonth' && part !== 'expYear') return card[part];
    const value = part === 'expMonth' ? month : year;
    if (isList) return value && optionFor(control, part, value);
    return control.maxLength === 2 || /^(yy|aa|jj)$/i.test(control.placeholder) ? value.slice(-2) : value;
  }

  return Object.entries(fields).filter(([part, control]) => {
    const value = valueFor(part as CardPart, control);
    return value && typeInto(control, value);
  }).length;
}
