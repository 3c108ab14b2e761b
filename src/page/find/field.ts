import { FIELD } from '../../core/keywords/patterns.ts';
import { toWords } from '../../core/keywords/words.ts';
import { attribute, type Control, isA, isInput, lineage, tagOf } from './tree.ts';
import { isRendered } from './visible.ts';

/** What the page says about a control, each as words from `toWords`. */
export interface DescribedField<Element extends Control = HTMLInputElement> {
  control: Element;
  /** Its name and id, without the path that frameworks put in front. */
  name: string;
  /** The text that is tied to it: labels, placeholder, title. */
  label: string;
  /** The label, or else the text just before it. */
  caption: string;
  autocomplete: string;
}

const CAPTION_LENGTH = 60;
const TEXT_TYPES = /^(text|email|tel|number|search|url)$/;
const FIELDS = 'input:not([type=hidden],[type=checkbox]),select,textarea';

export function isTextBox(element: Element): element is HTMLInputElement {
  return isInput(element) && TEXT_TYPES.test(element.type);
}

export function isPasswordBox(element: Element): element is HTMLInputElement {
  return isInput(element) && element.type === 'password';
}

/** An empty read-only input counts: sites unlock those on focus, to keep the browser's own filling out. */
export function isEditable(control: Control): boolean {
  const locked = isInput(control) && control.readOnly && control.value !== '' && control.type !== 'password';
  return !locked && !control.matches(':disabled');
}

/** Text without that of links and buttons: "Forgot your password?" often sits inside a label. */
function ownText(node: Node): string {
  if (isA(node, Text)) return node.data;
  if (isA(node, HTMLSlotElement)) return node.assignedNodes({ flatten: true }).map(ownText).join(' ');
  if (!isA(node, HTMLElement) || /^(a|button|select|script|style|form)$/.test(tagOf(node))) return '';
  return isA(node, HTMLImageElement) ? node.alt : [...node.childNodes].map(ownText).join(' ');
}

export function labelsOf(control: Control): string[] {
  const root = control.getRootNode() as Document | ShadowRoot;
  const named = attribute(control, 'aria-labelledby')
    .split(' ')
    .flatMap((id) => (id && root.getElementById(id)) || []);
  // A web component is labelled on its host.
  const holders = isA(root, ShadowRoot) ? [control, root.host] : [control];
  return [
    ...[...(control.labels ?? []), ...named].map(ownText),
    ...holders.flatMap((holder) =>
      ['aria-label', 'label', 'placeholder', 'title'].map((name) => attribute(holder, name)),
    ),
  ].filter((text) => /\p{L}/u.test(text));
}

/** In a table with a row of boxes under a row of captions, the caption of this one. */
function textAbove(control: Control): string {
  const cell = control.closest('td');
  const row = cell?.closest('tr');
  const above = row?.previousElementSibling;
  if (!cell || !row || !isA(above, HTMLTableRowElement) || above.querySelector(FIELDS)) return '';
  const isGrid = row.querySelectorAll(FIELDS).length > 1 && !ownText(row).trim();
  const text = isGrid ? ownText(above.cells[cell.cellIndex] ?? cell).trim() : '';
  return text.length > CAPTION_LENGTH ? '' : text;
}

/** The loose text after a checkbox or radio button, which older pages have in place of a label. */
export function textAfter({ nextSibling }: Control): string {
  return nextSibling ? ownText(nextSibling).trim() : '';
}

/** The loose text before a control, such as the table cell beside or above it. */
export function textBefore(control: Control): string {
  const above = textAbove(control);
  if (above) return above;
  for (const level of lineage(control).slice(0, 5)) {
    if (isA(level, HTMLFormElement)) break;
    for (let node = level.previousSibling; node; node = node.previousSibling) {
      if (isA(node, HTMLFormElement)) return '';
      if (isA(node, Element)) {
        if (!isRendered(node)) continue;
        if (node.matches(FIELDS) || node.querySelector(FIELDS)) return '';
      }
      const text = ownText(node).replace(/\s+/g, ' ').trim();
      if (/\p{L}/u.test(text)) return text.length > CAPTION_LENGTH ? '' : text;
    }
  }
  return '';
}

function lastSegment(path: string): string {
  return path.split(/[$:.[\]]/).findLast((segment) => /\p{L}/u.test(segment)) ?? '';
}

export function describe<Element extends Control>(control: Element): DescribedField<Element> {
  const label = labelsOf(control).join(' ');
  const names = ['name', 'id', 'formcontrolname'].map((name) => lastSegment(attribute(control, name)));
  return {
    control,
    name: toWords(names.join(' ')),
    label: toWords(label),
    caption: toWords(label || textBefore(control)),
    autocomplete: attribute(control, 'autocomplete').toLowerCase(),
  };
}

/** What to call a box in a message. */
export function titleOf(control: Control): string {
  const [label = textBefore(control)] = labelsOf(control);
  const title = label
    .replace(/\s+/g, ' ')
    .replace(/[\s:*]+$/, '')
    .trim();
  return (title || control.name || control.id).slice(0, CAPTION_LENGTH);
}

/** Whether the markup gives away that people are not meant to use the field. */
export function isHoneypot(field: DescribedField): boolean {
  return field.control.tabIndex < 0 || field.control.ariaHidden === 'true' || says(field, FIELD.honeypot);
}

export function says({ name, caption }: DescribedField<Control>, signal: RegExp): boolean {
  return signal.test(caption) || signal.test(name);
}
