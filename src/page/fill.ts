import { CODE, type FillEntry, type PageFill, PASSWORD, type Slot, USERNAME } from '../core/page-protocol.ts';
import type { Boxes } from './boxes.ts';
import { typeCard } from './card.ts';
import { isTextBox } from './find/field.ts';
import { activeElement, type Control, isA } from './find/tree.ts';
import { isRendered, isVisible } from './find/visible.ts';
import { world } from './guard/handle.ts';
import { guardedFillFor } from './guarded-fill/calls.ts';
import type { GuardedFill } from './guarded-fill/guarded-fill.ts';
import { keepOutOfUrl } from './keep-out-of-url.ts';
import { showNotice, textOf } from './notice.ts';
import { submitFrom } from './submit.ts';
import { isPasswordInput, surveyed } from './survey.ts';
import { leave, openStandIn, typeCode, typeInto } from './typing.ts';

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

function putCard({ bySlot }: Boxes, fill: PageFill): Slot[] {
  const isPart = (slot: Slot) => slot.startsWith('card.');
  const part = (slot: Slot) => slot.slice('card.'.length);
  const boxes = [...bySlot]
    .filter(([slot]) => isPart(slot))
    .map(([slot, controls]) => [part(slot), controls]);
  const values = Object.fromEntries(fill.entries.map(({ slot, value }) => [part(slot), value]));
  const parts = typeCard(Object.fromEntries(boxes), values).map((name) => `card.${name}`);
  const custom = fill.entries.filter(
    (entry) => !isPart(entry.slot) && putEntry(bySlot.get(entry.slot) ?? [], entry, fill),
  );
  return [...parts, ...custom.map(({ slot }) => slot)];
}

function putLogin({ bySlot, standIn }: Boxes, fill: PageFill): Slot[] {
  // A page may start its form over when a realm is picked from a list or a row of radio buttons.
  const isChoice = ({ slot }: FillEntry) => Number(/^(radio|select)/.test(bySlot.get(slot)?.[0]?.type ?? ''));
  return fill.entries
    .toSorted((one, other) => isChoice(other) - isChoice(one))
    .filter((entry) => {
      // The stand-in came back when the focus went to the username.
      if (entry.slot === PASSWORD && standIn && isTextBox(standIn) && isRendered(standIn))
        openStandIn(standIn);
      return putEntry(bySlot.get(entry.slot) ?? [], entry, fill);
    })
    .map(({ slot }) => slot);
}

async function signIn(from: HTMLInputElement, token: string): Promise<void> {
  if (waiting?.send() === false) return;
  if (!(await submitFrom(from, () => surveyed(token) !== undefined))) waiting?.putDecoysBack();
}

export function put(fill: PageFill): Slot[] {
  const boxes = surveyed(fill.token);
  if (!boxes) return [];
  const isCard = [...boxes.bySlot.keys()].some((slot) => slot.startsWith('card.'));
  const written = isCard ? putCard(boxes, fill) : putLogin(boxes, fill);
  // Some pages take a value only when its box is left. A guarded fill leaves its own as the login is sent.
  const focused = activeElement(document);
  const isGuarded = fill.entries.some(({ care }) => care === 'guarded');
  if (written.length > 0 && focused && !isGuarded) queueMicrotask(() => leave(focused));
  const last = [PASSWORD, CODE, USERNAME, ...written].find((slot) => written.includes(slot));
  const from = last && boxes.bySlot.get(last)?.at(-1);
  if (fill.submit && written.length === fill.entries.length && isA(from, HTMLInputElement)) {
    // In a later task, so that the reply leaves before the page does.
    setTimeout(() => void signIn(from, fill.token));
  }
  return written;
}
