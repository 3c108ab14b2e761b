import type { CardControl, CardFields, CardPart } from './find/card.ts';
import { labelsOf } from './find/field.ts';
import { isA } from './find/tree.ts';
import { typeInto } from './typing.ts';

export type CardValues = Partial<Record<Exclude<CardPart, 'expiry'>, string>>;

const MONTHS = 12;
const USUAL_GROUP = 4;
/** Two runs of one letter each, as in "MM / JJ" or "ГГГГ-ММ", or an example such as "12/2030". */
const FORMATS = [
  /(?<![\p{L}\d])((\p{L})\2{1,3})(\s*[/.-]?\s*)((?!\2)(\p{L})\5{1,3})(?![\p{L}\d])/iu,
  /(?<!\d)((\d)\d(?:\d\d)?)(\s*[/.-]\s*)((\d)\d(?:\d\d)?)(?!\d)/,
  /(([月年]))(\s*\/\s*)(([月年]))/,
];
/** The first letter of "month" in the languages that write the year first. */
const MONTH_LETTER = /[mмμhkb月]/i;

function expiryText(input: HTMLInputElement, month: string, year: string): string {
  if (input.type === 'month') return `${year}-${month}`;
  const hints = [input.placeholder, ...labelsOf(input)].join('|');
  const [, first, , separator, second = ''] = FORMATS.map((format) => format.exec(hints)).find(Boolean) ?? [];
  if (first) {
    // In Turkish the year is Y and the month A.
    const yearFirst =
      first.length > 2 || MONTH_LETTER.test(second) || /^y/i.test(first) || Number(first) > MONTHS;
    const digits = year.slice((yearFirst ? first : second).length > 2 ? -4 : -2);
    return yearFirst ? digits + separator + month : month + separator + digits;
  }
  const short = year.slice(-2);
  const byLength: Record<number, string> = { 4: month + short, 6: month + year };
  const forms = [
    byLength[input.maxLength] ?? `${month}/${short}`,
    `${month}/${year}`,
    `${month} / ${short}`,
    month + short,
  ];
  // The browser tries the input's `pattern`, on a copy that the page cannot see.
  const trial = Object.assign(document.createElement('input'), { pattern: input.pattern || '.*' });
  return forms.find((value) => Object.assign(trial, { value }).validity.valid) ?? `${month}/${short}`;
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

/** False, with nothing typed, when the boxes cannot hold the number. */
function typeGroups(boxes: CardControl[], number: string): boolean {
  let at = 0;
  const groups = boxes.map((box) => {
    const length = 'maxLength' in box && box.maxLength > 0 ? box.maxLength : USUAL_GROUP;
    return number.slice(at, (at += length));
  });
  return at >= number.length && boxes.every((box, index) => !groups[index] || typeInto(box, groups[index]));
}

/** Types a card in the form that each field wants. Returns the parts that took a value. */
export function typeCard(fields: CardFields, card: CardValues): CardPart[] {
  const month = card.expMonth?.trim() ? card.expMonth.trim().padStart(2, '0') : '';
  const year = card.expYear?.trim().replace(/^\d\d$/, '20$&') ?? '';

  function valueFor(part: CardPart, control: CardControl): string | undefined {
    const isList = isA(control, HTMLSelectElement);
    if (part === 'expiry') return month && year && !isList ? expiryText(control, month, year) : '';
    if (part === 'number') return card.number?.replace(/[\s-]/g, '');
    if (part !== 'expMonth' && part !== 'expYear') return card[part];
    const value = part === 'expMonth' ? month : year;
    if (isList) return value && optionFor(control, part, value);
    return control.maxLength === 2 || /^(\p{L})\1$/iu.test(control.placeholder) ? value.slice(-2) : value;
  }

  return (Object.keys(fields) as CardPart[]).filter((part) => {
    const [box, ...more] = fields[part] ?? [];
    const value = box && valueFor(part, box);
    return value && (more.length > 0 ? typeGroups([box, ...more], value) : typeInto(box, value));
  });
}
