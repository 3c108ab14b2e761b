// A custom field's name says which box it is for. The prefixes are those of Bitwarden's clients.
import { patternTest } from './address/pattern.ts';

/** What of a box a name is compared with, the weightiest first. A caption is loose text before the box. */
export const BOX_TEXTS = ['id', 'name', 'label', 'caption'] as const;
export type BoxText = (typeof BOX_TEXTS)[number];

export interface NameRule {
  fits(kind: BoxText, text: string): boolean;
  /** Which of the boxes that fit it means, from 0. Undefined when it does not say. */
  position?: number;
}

/** Anyone who may edit an item can add a field, so the work that its expressions cause has a bound. */
const MAX_EXPRESSIONS = 10;

const PREFIXED: Record<string, readonly BoxText[]> = {
  id: ['id'],
  name: ['name'],
  label: ['label', 'caption'],
  placeholder: ['label'],
};

export const simplify = (text: string) =>
  text
    .toLowerCase()
    .replace(/[\s:：*]+/g, ' ')
    .trim();

/** For one of several boxes with the same name. Other clients find no box named "#2", and fill each that has the name. */
export const nameAt = (name: string, position: number) => `csv=${name},#${position + 1}`;

/** The rule of each of an item's field names. */
export function nameRules(names: string[]): NameRule[] {
  let expressions = 0;
  return names.map((name) => {
    const [, prefix = '', form = '', rest = ''] =
      /^(?:(id|name|label|placeholder)=)?(?:(regex|csv)=)?(.*)$/is.exec(name.trim()) ?? [];
    const kinds = PREFIXED[prefix.toLowerCase()] ?? BOX_TEXTS;
    const where = (test: (text: string) => boolean) => (kind: BoxText, text: string) =>
      kinds.includes(kind) && text !== '' && test(text);
    if (/regex/i.test(form))
      return { fits: where(rest && ++expressions <= MAX_EXPRESSIONS ? patternTest(rest) : () => false) };
    const options = new Set((form ? rest.split(',') : [rest]).map(simplify).filter(Boolean));
    const place = form && /,#([1-9]\d*)$/.exec(rest)?.[1];
    return {
      fits: where((text) => options.has(simplify(text))),
      ...(place && { position: Number(place) - 1 }),
    };
  });
}
