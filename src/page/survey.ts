import {
  CODE,
  type FormTarget,
  PASSWORD,
  type Slot,
  type Survey,
  USERNAME,
  type Wanted,
} from '../core/page-protocol.ts';
import { findCard } from './find/card.ts';
import { findCodeBoxes } from './find/code.ts';
import { findCustom } from './find/custom.ts';
import { formTargetsOf } from './find/form.ts';
import { findLogin } from './find/login.ts';
import { asksForLogin } from './find/purpose.ts';
import { type Control, isA } from './find/tree.ts';

export interface Boxes {
  /** One control for each slot, but for a one-time code with a box for each digit. */
  bySlot: Map<Slot, Control[]>;
  unmasked: string[];
  sure: boolean;
}

export function isPasswordInput(control: Control | undefined): control is HTMLInputElement {
  return control?.type === 'password';
}

function cardBoxes(): Boxes {
  const parts = Object.entries(findCard(document));
  return { bySlot: new Map(parts.map(([part, box]) => [`card.${part}`, [box]])), unmasked: [], sure: true };
}

/** Whether a lone box belongs to a custom field, as on a step that asks for a PIN or a company number. */
function isCustomStep(box: HTMLInputElement, { custom }: Wanted): boolean {
  const names = custom.filter(({ ownStep }) => ownStep).map(({ name }) => name);
  return findCustom(document, names, []).includes(box);
}

export function findBoxes(wanted: Wanted): Boxes {
  if (wanted.slots.includes('card.number')) return cardBoxes();
  const bySlot = new Map<Slot, Control[]>();
  const login = findLogin(document);
  const code = wanted.slots.includes(CODE) ? findCodeBoxes(document) : [];
  let { username = null, password = null } = login ?? {};
  if (password && !username && isCustomStep(password, wanted)) password = null;
  if (username && !login?.sure && (wanted.sure || code.length > 0 || isCustomStep(username, wanted))) {
    username = null;
  }
  if (username && wanted.slots.includes(USERNAME)) bySlot.set(USERNAME, [username]);
  if (password && wanted.slots.includes(PASSWORD)) bySlot.set(PASSWORD, [password]);
  if (code.length > 0) bySlot.set(CODE, code);

  const taken = [username, password, ...code].filter((box) => box !== null);
  const names = wanted.custom.map(({ name }) => name);
  const boxes = names.length > 0 ? findCustom(document, names, taken) : [];
  const unmasked: string[] = [];
  wanted.custom.forEach(({ slot, name, masked }, index) => {
    const box = boxes[index];
    if (box && masked && !isPasswordInput(box)) unmasked.push(name);
    else if (box) bySlot.set(slot, [box]);
  });
  return { bySlot, unmasked, sure: login?.sure === true || !bySlot.has(USERNAME) };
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

export function survey(wanted: Wanted): Survey {
  const boxes = findBoxes(wanted);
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
    focused: document.hasFocus() && [...boxes.bySlot.values()].flat().some((box) => box.matches(':focus')),
    slots: [...boxes.bySlot.keys()],
    unmasked: boxes.unmasked,
    sure: boxes.sure,
    destinations: targets,
    savesPassword: secretBoxes.some((box) => !asksForLogin(box)),
  };
}

/** The boxes that the background judged. Undefined once their form points elsewhere, or the token has lapsed. */
export function surveyed(token: string): Boxes | undefined {
  if (latest?.token !== token) return undefined;
  return JSON.stringify(destinations(latest)) === latest.destinations ? latest : undefined;
}
