import { FIELD, FORM } from '../../core/keywords/patterns.ts';
import { toWords } from '../../core/keywords/words.ts';
import { contextOf, loginEvidence } from './context.ts';
import { describe, type DescribedField, isHoneypot, isPasswordBox, isTextBox, says } from './field.ts';
import { formOf } from './form.ts';
import { asksForPasscode, wordedRoleOf } from './password.ts';
import { attribute, lineage } from './tree.ts';

export const MAX_NEIGHBOURS = 6;
const NEVER = -Infinity;
const NAMES_A_PERSON = 2;
const MASKED_STEP = /^ (user|e ?mail|login id|customer|member)/;
const ENDS_AS_USERNAME = /(user|id|name|mail|login) $/;

const namesUser = (field: DescribedField) =>
  says(field, FIELD.username) || says(field, FIELD.email) || field.autocomplete.includes('username');

/** Whether the box's value is the word "Password", by which older pages do without a placeholder. */
export function holdsPrompt({ value, defaultValue }: HTMLInputElement): boolean {
  return value === defaultValue && !/[\d@]/.test(value) && FIELD.password.test(toWords(value));
}

/** A text box that says "password": one whose eye button is on, or a stand-in that a script swaps for the real one. */
export function isPasswordInText({ control, name, label, caption, autocomplete }: DescribedField): boolean {
  if (autocomplete.includes('username') || FIELD.username.test(label) || FIELD.email.test(label))
    return false;
  const namedPassword = FIELD.password.test(name) && !ENDS_AS_USERNAME.test(name);
  return (
    FIELD.password.test(label) || holdsPrompt(control) || (namedPassword && !FIELD.username.test(caption))
  );
}

const namesOwnUser = (field: DescribedField) =>
  says(field, FIELD.ownName) || says(field, FIELD.email) || field.autocomplete.includes('username');

const namesSecret = (field: DescribedField) =>
  [FIELD.password, FIELD.pin, FIELD.oneTimeCode, FIELD.otherSecret].some((signal) => says(field, signal));

/** `next` is the masked box that follows it, and `texts` are the text boxes just before it. */
function isMaskedUsername(
  box: DescribedField,
  next: DescribedField | undefined,
  texts: DescribedField[],
): boolean {
  if (namesSecret(box) || texts.some((text) => namesUser(text) && !says(text, FIELD.tenant))) return false;
  // Alone, it takes a label such as "User ID" and no more to be a first step, and not the password's.
  if (!next) {
    const isBrief = box.label.trim().split(' ').length <= 2 && !/password/.test(box.autocomplete);
    return texts.length === 0 && isBrief && MASKED_STEP.test(box.label) && !says(box, FIELD.code);
  }
  if (wordedRoleOf(next) === 'repeat') return false;
  if (namesUser(box) || says(box, FIELD.accountNumber)) return namesSecret(next) || !namesUser(next);
  // Whatever its label means, it is no password when the next box is.
  const isPasswordNext =
    (says(next, FIELD.password) || says(next, FIELD.pin)) &&
    wordedRoleOf(next) === null &&
    !asksForPasscode(next);
  return (
    texts.length === 0 &&
    box.caption.trim() !== '' &&
    !says(box, FIELD.code) &&
    !says(box, FIELD.passcode) &&
    isPasswordNext &&
    !says(next, FIELD.oneTimeCode)
  );
}

/** The password inputs that take a username, as at some banks. `inputs` are a page's text and password inputs. */
export function maskedUsernames(inputs: HTMLInputElement[]): Set<HTMLInputElement> {
  return new Set(
    inputs.filter((input, at) => {
      if (!isPasswordBox(input)) return false;
      const near = (from: number, to: number) =>
        inputs.slice(Math.max(0, from), to).filter((other) => formOf(other) === formOf(input));
      const next = near(at + 1, at + 3).find(isPasswordBox);
      const before = near(at - 2, at);
      return (
        !before.some(isPasswordBox) &&
        isMaskedUsername(describe(input), next && describe(next), before.map(describe))
      );
    }),
  );
}

function isSomethingElse(field: DescribedField): boolean {
  const { control, name, label, caption, autocomplete } = field;
  if (control.maxLength >= 0 && control.maxLength < 3) return true;
  if (autocomplete.includes('username')) return false;
  if (FIELD.username.test(label) || FIELD.email.test(label)) return FIELD.search.test(label);
  const isSearch =
    control.type === 'search' || lineage(control).some((node) => attribute(node, 'role') === 'search');
  const named = FIELD.username.test(name) || FIELD.email.test(name);
  if ((isSearch && !named) || isPasswordInText(field)) return true;
  return [FIELD.search, FIELD.captcha, FIELD.oneTimeCode].some((signal) =>
    signal.test(named ? name : name + caption),
  );
}

/** How much a text box looks like the username. Zero when nothing is known of it. */
export function usernameScore(field: DescribedField): number {
  if (isSomethingElse(field)) return NEVER;
  const { control, autocomplete } = field;
  let score = 0;
  if (
    says(field, FIELD.username) ||
    says(field, FIELD.email) ||
    control.type === 'email' ||
    autocomplete.includes('email')
  )
    score = 3;
  else if (says(field, FIELD.phone)) score = NAMES_A_PERSON;
  if (autocomplete.includes('username')) score += 3;
  if (says(field, FIELD.tenant) || says(field, FIELD.personal)) score -= 2;
  if (isHoneypot(field) || FIELD.oneTimeCode.test(field.label)) score -= 4;
  return score;
}

/** The boxes that may hold the username for a password, best first. `before` ends with the nearest. */
export function rankUsernames(
  password: HTMLInputElement,
  before: DescribedField[],
  after: DescribedField[],
): DescribedField[] {
  const form = formOf(password);
  const inForm = (field: DescribedField) => formOf(field.control) === form;
  const own = before.filter(inForm).reverse();
  const hasOwnName = own.some((field) => namesOwnUser(field) && usernameScore(field) >= 3);
  const ranked = own.map((field, distance) => ({
    field,
    score: usernameScore(field) - distance * 0.6 - (hasOwnName && !namesOwnUser(field) ? 1.3 : 0),
  }));
  // Only a box that says what it is can follow the password, or stand outside its form.
  const strays = [
    ...after.filter(inForm),
    ...(own.length > 0 ? [] : before.slice(-1).filter((field) => says(field, FIELD.username))),
  ];
  for (const field of strays) if (usernameScore(field) >= 3) ranked.push({ field, score: -0.5 });
  return ranked
    .filter(({ score }) => score > NEVER)
    .sort((one, other) => other.score - one.score)
    .map(({ field }) => field);
}

/** The boxes that may hold the username for any password input, best first. `inputs` are the page's usable ones. */
export function usernamesFor(password: HTMLInputElement, inputs: HTMLInputElement[]): HTMLInputElement[] {
  const ids = maskedUsernames(inputs);
  const isText = (input: HTMLInputElement) => isTextBox(input) || ids.has(input);
  const at = inputs.indexOf(password);
  const before = inputs.slice(0, at).filter(isText).slice(-MAX_NEIGHBOURS);
  const after = inputs.slice(at + 1, at + 3).filter(isText);
  return rankUsernames(password, before.map(describe), after.map(describe)).map(({ control }) => control);
}

export interface UsernameStep {
  input: HTMLInputElement;
  sure: boolean;
}

/** The boxes that may be the first step of a login, best first. */
export function rankUsernameSteps(
  elements: Element[],
  boxes: HTMLInputElement[],
  focused: Element | null,
): UsernameStep[] {
  const steps = boxes.flatMap((input) => {
    const field = describe(input);
    const own = usernameScore(field);
    const siblings = boxes.filter((box) => formOf(box) === formOf(input)).length;
    if (own < 0 || (own === 0 && siblings > 2)) return [];
    const context = contextOf(elements, input, input);
    const elsewhere = FORM.notLogin.test(context.button + context.markup + field.name + field.label)
      ? 4
      : FORM.notLogin.test(context.heading)
        ? 2
        : 0;
    const evidence = loginEvidence(context) - elsewhere;
    if (evidence <= -3 || (own === 0 && evidence <= 0 && boxes.length > 1)) return [];
    const sure = !elsewhere && own >= NAMES_A_PERSON && (evidence > 0 || (evidence === 0 && own > 3));
    return [{ input, sure, score: own + evidence + (input === focused ? 2 : 0) }];
  });
  return steps.sort((one, other) => other.score - one.score);
}
