import {
  CODE,
  type FormTarget,
  PASSWORD,
  type Slot,
  type Survey,
  type Wanted,
} from '../core/page-protocol.ts';
import { type Boxes, findBoxes } from './boxes.ts';
import { formTargetsOf } from './find/form.ts';
import { asksForLogin } from './find/purpose.ts';
import { activeElement, type Control, isA, isInput } from './find/tree.ts';
import { isRendered } from './find/visible.ts';
import { openStandIn } from './typing.ts';

export function isPasswordInput(control: Control | undefined): control is HTMLInputElement {
  return control?.type === 'password';
}

interface Surveyed extends Boxes {
  token: string;
  destinations: string;
}

let latest: Surveyed | undefined;

function forget(): void {
  latest = undefined;
}

/** A form sends no input that lacks a name, so such an input has no destination. */
function destinations({ bySlot }: Boxes): FormTarget[] {
  return [...bySlot].flatMap(([slot, [box]]) =>
    slot !== CODE &&
    isA(box, HTMLInputElement) &&
    box.name &&
    (isPasswordInput(box) || slot === 'card.number')
      ? formTargetsOf(box)
      : [],
  );
}

function findBehindStandIn(wanted: Wanted): Boxes {
  const boxes = findBoxes(wanted);
  if (!boxes.standIn) return boxes;
  openStandIn(boxes.standIn);
  return { ...findBoxes(wanted), standIn: boxes.standIn };
}

function limitsOf({ bySlot }: Boxes): Record<Slot, number> {
  const limits = [...bySlot].flatMap(([slot, [box]]) =>
    slot !== CODE && box && isInput(box) && box.maxLength > 0 && box.type !== 'number'
      ? [[slot, box.maxLength]]
      : [],
  );
  return Object.fromEntries(limits);
}

export function survey(wanted: Wanted): Survey {
  const boxes = findBehindStandIn(wanted);
  const token = crypto.getRandomValues(new Uint32Array(4)).join('-');
  const targets = destinations(boxes);
  const secretSlots = [PASSWORD, ...wanted.custom.filter(({ masked }) => masked).map(({ slot }) => slot)];
  const secretBoxes = secretSlots.flatMap((slot) => boxes.bySlot.get(slot) ?? []).filter(isPasswordInput);
  latest = { ...boxes, token, destinations: JSON.stringify(targets) };
  // A document in the back-forward cache must not take a fill when it returns.
  addEventListener('pagehide', forget);
  return {
    token,
    origin: self.origin,
    // Not `:focus`, which nothing has while the popup is open.
    focused: [...boxes.bySlot.values()].flat().some((box) => box === activeElement(document)),
    slots: [...boxes.bySlot.keys()],
    unmasked: boxes.unmasked,
    sure: boxes.sure,
    destinations: targets,
    savesPassword: secretBoxes.some((box) => !asksForLogin(box)),
    limits: limitsOf(boxes),
    gap: boxes.gap ?? null,
  };
}

/** The boxes that the background judged. Undefined once their form points elsewhere, or the token has lapsed. */
export function surveyed(token: string): Boxes | undefined {
  if (latest?.token !== token) return undefined;
  return JSON.stringify(destinations(latest)) === latest.destinations ? latest : undefined;
}

export function emptySlots(token: string): Slot[] {
  const boxes = latest?.token === token ? [...latest.bySlot] : [];
  return boxes.flatMap(([slot, [box]]) => (box?.value === '' && isRendered(box) ? slot : []));
}
