import { FIELD } from '../../core/keywords/patterns.ts';
import { describe, type DescribedField, isEditable, isPasswordBox, isTextBox, says } from './field.ts';
import { formOf } from './form.ts';
import { allElements } from './tree.ts';
import { isRendered, isVisible } from './visible.ts';

const MAX_BOXES = 60;

/** Four to ten boxes in a row that each take one character. */
function digitBoxes(inputs: HTMLInputElement[]): HTMLInputElement[] {
  const isDigit = (input: HTMLInputElement) => {
    const { width, height } = input.getBoundingClientRect();
    return input.maxLength === 1 || (width > 0 && width < height * 2 && input.maxLength < 11);
  };
  let run: HTMLInputElement[] = [];
  for (const input of inputs) {
    const previous = run.at(-1);
    if (isDigit(input) && (!previous || formOf(previous) === formOf(input))) run.push(input);
    else if (run.length >= 4) break;
    else run = isDigit(input) ? [input] : [];
  }
  return run.length >= 4 && run.length <= 10 ? run : [];
}

function codeScore(field: DescribedField): number {
  const { control, caption, autocomplete } = field;
  if (control.maxLength >= 0 && control.maxLength < 5) return 0;
  if (says(field, FIELD.otherCode) || says(field, FIELD.otherSecret) || says(field, FIELD.search)) return 0;
  if (FIELD.oneTimeCode.test(caption)) return 3;
  if (FIELD.password.test(caption) && !FIELD.code.test(caption)) return 0;
  if (autocomplete.includes('one-time-code') || says(field, FIELD.oneTimeCode)) return 2;
  return Number(
    says(field, FIELD.code) &&
      !says(field, FIELD.tenant) &&
      !FIELD.username.test(caption) &&
      !autocomplete.includes('cc-'),
  );
}

/** Where a one-time code goes: one box, a box for each character, or nowhere. */
export function findCodeBoxes(root: Document): HTMLInputElement[] {
  const inputs = allElements(root)
    .filter((element) => isTextBox(element) || isPasswordBox(element))
    .filter(isRendered)
    .slice(0, MAX_BOXES);
  // Some pages enable each box only once the one before it is filled.
  const digits = digitBoxes(inputs);
  if (digits[0] && isEditable(digits[0]) && isVisible(digits[0])) return digits;
  const box = inputs
    .filter(isEditable)
    .map((input) => ({ input, score: codeScore(describe(input)) }))
    .sort((one, other) => other.score - one.score)
    .find(({ input, score }) => score > 0 && isVisible(input));
  return box ? [box.input] : [];
}
