import { FIELD } from '../../core/keywords/patterns.ts';
import { describe, type DescribedField, isEditable, isPasswordBox, isTextBox, says } from './field.ts';
import { formOf } from './form.ts';
import { allElements, lineage, tagOf } from './tree.ts';
import { isRendered, isVisible } from './visible.ts';

const MAX_BOXES = 60;
const FEW_BOXES = 3;
const LARGEST_ICON = 48;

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

/** A "code" beside a picture is a captcha's. */
function isBesidePicture(input: HTMLInputElement): boolean {
  const around = lineage(input)
    .slice(1, 3)
    .filter((node) => !/^(form|body|html)$/.test(tagOf(node)));
  return around.some((node) =>
    [...node.querySelectorAll('img,canvas')].some((each) => each.clientWidth > LARGEST_ICON),
  );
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
      !isBesidePicture(control) &&
      !says(field, FIELD.tenant) &&
      !FIELD.username.test(caption) &&
      !autocomplete.includes('cc-'),
  );
}

/** Whether the box asks for a one-time code in so many words, and not just for a "code". */
export function asksForCode(input: HTMLInputElement): boolean {
  return codeScore(describe(input)) > 1;
}

/** Where a one-time code goes: one box, a box for each character, or nowhere. */
export function findCodeBoxes(
  root: Document,
  isFree: (input: HTMLInputElement) => boolean = () => true,
): HTMLInputElement[] {
  const inputs = allElements(root)
    .filter((element) => isTextBox(element) || isPasswordBox(element))
    .filter(isRendered)
    .slice(0, MAX_BOXES)
    .filter(isFree);
  // Some pages enable each box only once the one before it is filled.
  const digits = digitBoxes(inputs);
  if (digits[0] && isEditable(digits[0]) && isVisible(digits[0])) return digits;
  const box = inputs
    .filter(isEditable)
    .map((input) => ({ input, score: codeScore(describe(input)) }))
    .sort((one, other) => other.score - one.score)
    // A mere "code" among many boxes is part of an address or an order.
    .filter(
      ({ input, score }) =>
        score > 1 || inputs.filter((other) => formOf(other) === formOf(input)).length <= FEW_BOXES,
    )
    .find(({ input, score }) => score > 0 && isVisible(input));
  return box ? [box.input] : [];
}
