// The boxes that a fill of this document would write to.
import { FIELD } from '../core/keywords/patterns.ts';
import {
  CODE,
  type Gap,
  type NamedField,
  PASSWORD,
  type Slot,
  USERNAME,
  type Wanted,
} from '../core/page-protocol.ts';
import { assignLogin } from './find/assign.ts';
import { declaredPart, findCard } from './find/card.ts';
import { findCustom } from './find/custom.ts';
import { describe, isPasswordBox, isTextBox, says, titleOf } from './find/field.ts';
import { gapOf } from './find/gap.ts';
import { wordedRoleOf } from './find/password.ts';
import { inputsWith, purposeOf } from './find/purpose.ts';
import { findStandIn } from './find/stand-in.ts';
import type { Control } from './find/tree.ts';
import { usernameScore } from './find/username.ts';
import { wasFilled } from './typing.ts';

export interface Boxes {
  /** One control for each slot, but for a one-time code or a card number that is spread over several. */
  bySlot: Map<Slot, Control[]>;
  unmasked: string[];
  sure: boolean;
  gap?: Gap | null;
  /** The text box that may give way to the password's input. */
  standIn?: HTMLInputElement;
}

function cardBoxes({ custom }: Wanted): Boxes {
  const card = findCard(document);
  const bySlot = new Map<Slot, Control[]>(
    Object.entries(card).map(([part, boxes]) => [`card.${part}`, boxes]),
  );
  const declared: Control[] = Object.values(card).flatMap((boxes) => (boxes.some(declaredPart) ? boxes : []));
  const unmasked: string[] = [];
  for (const [{ slot, name, link, masked }, box] of findCustom(document, custom, card.number?.[0])) {
    const [guessed] = [...bySlot].find(([, boxes]) => boxes.includes(box)) ?? [];
    if (link ? link === guessed : declared.includes(box)) continue;
    if (masked) {
      if (!guessed) unmasked.push(name);
      continue;
    }
    if (guessed) bySlot.delete(guessed);
    bySlot.set(link ?? slot, [box]);
  }
  return { bySlot, unmasked, sure: card.number?.some(declaredPart) ?? false };
}

const holdsSitesValue = (box: Control) => box.value !== '' && !wasFilled(box);

/** A login's box may hold the name of another account. On a profile page, the same box is the member's address. */
function takesUsername(box: HTMLInputElement, hasPassword: boolean): boolean {
  const purpose = purposeOf(box);
  const field = describe(box);
  const score = usernameScore(field);
  // Below zero is a domain or a company, which a login may come with.
  if (purpose === 'login') return score >= 0 || !holdsSitesValue(box);
  if (FIELD.fresh.test(field.label)) return false;
  const inputs = inputsWith(box);
  const texts = inputs.filter(isTextBox).length;
  if (holdsSitesValue(box))
    return purpose === 'unknown' && texts <= (hasPassword ? 2 : 1) && (score === 0 || score >= 3);
  if (purpose === 'unknown') return true;
  // Some forms for a change of password ask whose it is.
  const roles = inputs.filter(isPasswordBox).map((input) => wordedRoleOf(describe(input)));
  const isNewAddress = says(field, FIELD.email) && roles.includes('current') && !roles.includes('fresh');
  return texts <= 2 && score > 0 && !isNewAddress;
}

function takesCustom(box: Control, { secret }: NamedField): boolean {
  return (secret && isPasswordBox(box)) || !holdsSitesValue(box) || purposeOf(box) !== 'details';
}

function loginBoxes(wanted: Wanted): Boxes {
  const { slots, done = [] } = wanted;
  const assigned = assignLogin(wanted);
  const { username, password, code, stated, sure } = assigned;
  const isWanted = (slot: Slot) => slots.includes(slot) && !done.includes(slot);
  const bySlot = new Map<Slot, Control[]>();
  const wantsUsername = username && isWanted(USERNAME) && (sure || !wanted.sure);
  if (wantsUsername && takesUsername(username, password !== null)) bySlot.set(USERNAME, [username]);
  const isKept =
    wantsUsername &&
    password &&
    !bySlot.has(USERNAME) &&
    holdsSitesValue(username) &&
    purposeOf(username) !== 'details';
  const gap: Gap | null = isKept ? { kind: 'keptBox', name: titleOf(username) } : null;
  if (password && isWanted(PASSWORD)) bySlot.set(PASSWORD, [password]);
  if (code.length > 0 && isWanted(CODE)) bySlot.set(CODE, code);
  const unmasked: string[] = [];
  for (const [field, box] of stated) {
    if (done.includes(field.slot) || !takesCustom(box, field)) continue;
    if (field.masked && !isPasswordBox(box)) unmasked.push(field.name);
    else bySlot.set(field.slot, [box]);
  }
  return {
    bySlot,
    unmasked,
    sure: sure || !bySlot.has(USERNAME),
    gap: bySlot.size > 0 && !done.includes(PASSWORD) ? (gapOf(assigned, slots) ?? gap) : null,
    standIn: !password && isWanted(PASSWORD) ? findStandIn(document) : undefined,
  };
}

/** Looks only, and leaves the page as it is. */
export function findBoxes(wanted: Wanted): Boxes {
  return wanted.slots.includes('card.number') ? cardBoxes(wanted) : loginBoxes(wanted);
}
