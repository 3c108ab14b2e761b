import { FIELD } from '../../core/keywords/patterns.ts';
import { contextOf, loginEvidence } from './context.ts';
import {
  describe,
  type DescribedField,
  isEditable,
  isHoneypot,
  isPasswordBox,
  isTextBox,
  says,
} from './field.ts';
import { formOf, isSubmitButton } from './form.ts';
import { asksForPasscode, currentAmong, freshness, isMarked, passwordRoleOf } from './password.ts';
import { activeElement, allElements, attribute, isA, isInput, lineage } from './tree.ts';
import { maskedUsernames, MAX_NEIGHBOURS, rankUsernames, rankUsernameSteps } from './username.ts';
import { isRendered, isVisible } from './visible.ts';

export interface LoginFields {
  username: HTMLInputElement | null;
  /** Always of type password. Null on a step that asks for the username alone. */
  password: HTMLInputElement | null;
  /** False for a lone box with no sign of being a login's. */
  sure: boolean;
}

/** Masked boxes that belong together, such as old, new and repeat, with the text boxes around them. */
interface Group {
  boxes: [DescribedField, ...DescribedField[]];
  before: HTMLInputElement[];
  after: HTMLInputElement[];
}

interface Candidate {
  password: HTMLInputElement;
  usernames: HTMLInputElement[];
  score: number;
}

// Bounds on the work for a page with thousands of inputs.
const MAX_PASSWORDS = 30;
const MAX_STEP_BOXES = 40;
// Most lone password boxes are a login's, so it takes evidence to turn one down.
export const TURNED_DOWN = -1.5;

function groupBoxes(elements: Element[], inputs: Set<Element>, ids: Set<Element>): Group[] {
  const groups: Group[] = [];
  let texts: HTMLInputElement[] = [];
  let open: Group | undefined;
  for (const element of elements) {
    if (isSubmitButton(element) && attribute(element, 'type') && isRendered(element)) open = undefined;
    if (!isInput(element) || !inputs.has(element)) continue;
    if (element.type !== 'password' || ids.has(element)) {
      texts.push(element);
      open?.after.push(element);
      continue;
    }
    const box = describe(element);
    const role = passwordRoleOf(box);
    if (role === 'other') continue;
    const last = groups.at(-1);
    const continues =
      role === 'repeat' ||
      (open && (texts.length === 0 || (role === 'fresh' && passwordRoleOf(open.boxes[0]) === 'current')));
    if (last && continues && formOf(last.boxes[0].control) === formOf(element)) last.boxes.push(box);
    else {
      if (last) last.after = last.after.filter((input) => formOf(input) !== formOf(element));
      groups.push({ boxes: [box], before: texts.slice(-MAX_NEIGHBOURS), after: [] });
    }
    open = groups.at(-1);
    texts = [];
  }
  return groups;
}

function isLoginPin(box: DescribedField, usernames: DescribedField[], evidence: number): boolean {
  const [username] = usernames;
  if (!username) return evidence > 0 && says(box, FIELD.pin);
  return evidence > 0 || (evidence === 0 && usernames.length <= 2 && says(username, FIELD.username));
}

/** A decoy counts only where its form has no other masked box: some first steps take the password early. */
function withoutDecoys(passwords: HTMLInputElement[]): HTMLInputElement[] {
  const real = passwords.filter((input) => !isHoneypot(describe(input)));
  return passwords.filter(
    (input) => real.includes(input) || !real.some((other) => formOf(other) === formOf(input)),
  );
}

function judge(elements: Element[], group: Group, focused: Element | null): Candidate | null {
  const masked = group.boxes.filter((box) => passwordRoleOf(box) !== 'pin');
  // A token's passcode beside a password is a second factor.
  const worded = masked.some((box) => says(box, FIELD.password) && !asksForPasscode(box));
  const passwords = masked.filter((box) => !worded || !asksForPasscode(box));
  const [first = group.boxes[0], ...others] = passwords;
  const [before = [], after = []] = [group.before, group.after.slice(0, 2)].map((inputs) =>
    inputs.map(describe),
  );
  const ranked = rankUsernames(first.control, before, after);
  const usernames = ranked.map(({ control }) => control);
  const opening = usernames.find((input) => group.before.includes(input)) ?? first.control;
  const context = contextOf(elements, opening, (others.at(-1) ?? first).control);
  const evidence = loginEvidence(context);
  const box = others.length > 0 ? currentAmong(passwords, evidence) : first;
  if (!box) return null;

  const role = passwordRoleOf(box);
  if (role === 'pin' && !isLoginPin(box, ranked, evidence)) return null;
  const form = formOf(box.control);
  const personal = [...before, ...after].filter(
    (field) => formOf(field.control) === form && says(field, FIELD.personal),
  );
  let score = evidence + (isMarked(box, 'current') ? 2 : 0) + (usernames.length > 0 ? 0.5 : 0);
  // A change of password is worth filling, but less so than a login on the same page.
  if (others.length > 0 || role === 'current') score = Math.max(score, 0);
  else score += freshness(box) * (usernames.length > 0 ? 1 : 2) - Math.min(personal.length, 3) * 1.25;
  if (score <= TURNED_DOWN) return null;

  const hasFocus = [box.control, ...usernames].some((input) => input === focused);
  // A focus that the page gave says less than one that the member did.
  const wasClicked = hasFocus && !focused?.hasAttribute('autofocus');
  if (hasFocus) score += wasClicked ? 6 : 2;
  if (
    lineage(box.control).some(
      (node) => isA(node, HTMLDialogElement) || attribute(node, 'aria-modal') === 'true',
    )
  )
    score += 2;
  if (role === 'pin') score -= 3;
  // A token's login is filled when the page has no other, or the member has clicked in it.
  if (!wasClicked && asksForPasscode(box)) score = Math.min(score, TURNED_DOWN - 1);
  else if (FIELD.passcode.test(box.caption + context.heading + context.button + context.markup)) score -= 2;
  return { password: box.control, usernames, score };
}

/**
 * The inputs that a login goes into, or null when the page shows none. The password's is never one
 * that asks for a new password or another secret. Of several logins, the one with `focused` wins.
 */
export function findLogin(
  root: Document,
  isSeen: (input: HTMLInputElement) => boolean = isVisible,
  focused = activeElement(root),
): LoginFields | null {
  const elements = allElements(root);
  const usable = (input: HTMLInputElement) => isEditable(input) && isRendered(input);
  const texts = elements.filter(isTextBox).filter(usable);
  const passwords = elements.filter(isPasswordBox).filter(usable).slice(0, MAX_PASSWORDS).filter(isSeen);
  const usableInputs = new Set<Element>([...texts, ...withoutDecoys(passwords)]);
  const ids = maskedUsernames(elements.filter(isInput).filter((input) => usableInputs.has(input)));
  const groups = groupBoxes(elements, usableInputs, ids);

  const candidates = groups.flatMap((group) => judge(elements, group, focused) ?? []);
  // Pages repeat one login in a header and a body. Unless a later one is clearly better, take the first.
  const best = candidates.reduce<Candidate | undefined>(
    (held, next) => (!held || next.score > held.score + 1 ? next : held),
    undefined,
  );
  if (best) return { username: best.usernames.find(isSeen) ?? null, password: best.password, sure: true };

  // Text boxes that go with a new password are a sign-up's.
  const taken = new Set(
    groups.flatMap(({ boxes, before, after }) =>
      [...before, ...after].filter((input) => formOf(input) === formOf(boxes[0].control)),
    ),
  );
  const free = [...ids, ...texts].filter(
    (input, index) => !taken.has(input) && (index < MAX_STEP_BOXES || input === focused),
  );
  const step = rankUsernameSteps(elements, free, focused).find(({ input }) => isSeen(input));
  return step ? { username: step.input, password: null, sure: step.sure } : null;
}
