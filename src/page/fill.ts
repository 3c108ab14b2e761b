import { CODE, type FillEntry, type PageFill, PASSWORD, type Slot, USERNAME } from '../core/page-protocol.ts';
import { typeCard } from './card.ts';
import { type Control, isA } from './find/tree.ts';
import { isVisible } from './find/visible.ts';
import { guardHandle } from './guard/handle.ts';
import { keepOutOfUrl } from './keep-out-of-url.ts';
import { submitFrom } from './submit.ts';
import { type Boxes, isPasswordInput, surveyed } from './survey.ts';
import { typeCode, typeInto } from './typing.ts';

let tookRestricted = false;

/** Whether a restricted secret was ever put into this document. */
export function holdsRestricted(): boolean {
  return tookRestricted;
}

function putSecret(box: Control, { value, care }: FillEntry, { token, username }: PageFill): boolean {
  // Asked after the page's focus handlers have run, with no page script between it and the write.
  return typeInto(box, value, () => {
    if (!isPasswordInput(box) || !isVisible(box) || !surveyed(token)) return false;
    if (care === 'guarded') {
      if (!guardHandle.keyveilStartGuard) return false;
      tookRestricted = true;
      guardHandle.keyveilStartGuard(value, { username }).watch(box);
    }
    // A grant that was just raised must not meet the old guard of the same value.
    if (care === 'masked') guardHandle.keyveilEndGuard?.(value);
    if (care !== 'decoy') keepOutOfUrl(box, value);
    return true;
  });
}

function putEntry(controls: Control[], entry: FillEntry, fill: PageFill): boolean {
  const [box] = controls;
  if (!box?.isConnected) return false;
  // Typing it again could make the page start over.
  if (entry.slot === USERNAME && box.value === entry.value) return true;
  if (entry.care !== 'plain') return putSecret(box, entry, fill);
  return entry.slot === CODE
    ? typeCode(controls as HTMLInputElement[], entry.value)
    : typeInto(box, entry.value);
}

function putCard({ bySlot }: Boxes, entries: FillEntry[]): Slot[] {
  const part = (slot: Slot) => slot.slice('card.'.length);
  const boxes = Object.fromEntries([...bySlot].map(([slot, [box]]) => [part(slot), box]));
  const values = Object.fromEntries(entries.map(({ slot, value }) => [part(slot), value]));
  return typeCard(boxes, values) > 0 ? [...bySlot.keys()] : [];
}

export function put(fill: PageFill): Slot[] {
  const boxes = surveyed(fill.token);
  if (!boxes) return [];
  if (fill.entries.some(({ slot }) => slot.startsWith('card.'))) return putCard(boxes, fill.entries);
  const written = fill.entries
    .filter((entry) => putEntry(boxes.bySlot.get(entry.slot) ?? [], entry, fill))
    .map(({ slot }) => slot);
  const last = [PASSWORD, CODE, USERNAME, ...written].find((slot) => written.includes(slot));
  const from = last && boxes.bySlot.get(last)?.at(-1);
  if (fill.submit && written.length === fill.entries.length && isA(from, HTMLInputElement)) {
    // In a later task, so that the reply leaves before the page does.
    setTimeout(() => void submitFrom(from, () => surveyed(fill.token) !== undefined));
  }
  return written;
}
