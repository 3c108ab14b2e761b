import { CODE, type FillEntry, type PageFill, PASSWORD, type Slot, USERNAME } from '../core/page-protocol.ts';
import { typeCard } from './card.ts';
import { type Control, isA } from './find/tree.ts';
import { isVisible } from './find/visible.ts';
import { world } from './guard/handle.ts';
import { guardedFillFor } from './guarded-fill/calls.ts';
import type { GuardedFill } from './guarded-fill/guarded-fill.ts';
import { keepOutOfUrl } from './keep-out-of-url.ts';
import { showNotice, textOf } from './notice.ts';
import { submitFrom } from './submit.ts';
import { type Boxes, isPasswordInput, surveyed } from './survey.ts';
import { typeCode, typeInto } from './typing.ts';

let tookRestricted = false;
let waiting: GuardedFill | undefined;

/** Whether a restricted secret was ever put into this document. */
export function holdsRestricted(): boolean {
  return tookRestricted;
}

/** Asked after the page's focus handlers have run, with no page script between it and the write. */
const takesSecret =
  (box: Control, { token }: PageFill) =>
  () =>
    isPasswordInput(box) && isVisible(box) && surveyed(token) !== undefined;

function putGuarded(box: Control, { slot, value }: FillEntry, fill: PageFill): boolean {
  const guarded = isPasswordInput(box) && guardedFillFor(box, fill.username);
  if (!guarded) return false;
  tookRestricted = true;
  const decoy = guarded.add(slot, box, value);
  // A page that signs in as soon as its field is full must not hear of a decoy that is about to be replaced.
  if (!typeInto(box, fill.submit ? '' : decoy, takesSecret(box, fill))) return false;
  if (fill.submit) box.value = decoy;
  else showNotice(textOf('guard_decoy'), 'decoy');
  waiting = guarded;
  return true;
}

function putSecret(box: Control, entry: FillEntry, fill: PageFill): boolean {
  if (entry.care === 'guarded') return putGuarded(box, entry, fill);
  if (entry.care === 'masked' && isPasswordInput(box)) {
    // A grant that was just raised must not meet the old guard of the same value.
    world.keyveilGuard?.running().get(entry.value)?.stop();
    keepOutOfUrl(box, entry.value);
  }
  return typeInto(box, entry.value, takesSecret(box, fill));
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

async function signIn(from: HTMLInputElement, token: string): Promise<void> {
  if (waiting?.send() === false) return;
  if (!(await submitFrom(from, () => surveyed(token) !== undefined))) waiting?.putDecoysBack();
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
    setTimeout(() => void signIn(from, fill.token));
  }
  return written;
}
