import { nameAt, nameRules } from '../../core/field-name.ts';
import { boxesFitting, isOnView, namedBoxes } from '../find/custom.ts';
import type { Control } from '../find/tree.ts';

/** Ids that a framework draws anew at each load, such as ":r1:", "ion-input-0" or one with a hash in it. */
const GENERATED =
  /^[:«_]r|^(ion|mat|mui|el|ext|v|input|ember|radix|headlessui|react|rc|textfield)\b.*\d|^ember\d|\d{4}|[\da-f]{8}/i;

/**
 * The name for a custom field that finds this box and no other. Bitwarden's clients compare a name with a box's id,
 * name, label and placeholder too. Null for a box that has none of those.
 */
export function nameFor(box: Control): string | null {
  const boxes = namedBoxes(document);
  const texts = boxes.find(({ control }) => control === box)?.texts;
  if (!texts) return null;
  const ids = [...texts.id, ...texts.name];
  const lasting = [...ids.filter((id) => !GENERATED.test(id)), ...texts.label, ...texts.caption];
  const tidy = (names: string[]) => names.map((name) => name.replace(/\s+/g, ' ').trim()).filter(Boolean);
  const found = (name: string) => {
    const lists = nameRules([name]).flatMap((rule) => boxesFitting(rule, boxes));
    return lists.map((list) => list.filter(isOnView));
  };
  const isOwn = (name: string) => {
    const [first, second] = found(name).find((list) => list.length > 0) ?? [];
    return first === box && !second;
  };
  const placed = (name: string) => {
    const fitting = found(name).flat();
    const alike = boxes.filter(({ control }) => fitting.includes(control));
    return nameAt(
      name,
      alike.findIndex(({ control }) => control === box),
    );
  };
  return tidy(lasting).find(isOwn) ?? tidy(lasting).map(placed).find(isOwn) ?? tidy(ids).find(isOwn) ?? null;
}
