// Which box each of an item's custom fields names.
import { BOX_TEXTS, type BoxText, type NameRule, nameRules } from '../../core/field-name.ts';
import type { NamedField } from '../../core/page-protocol.ts';
import { isEditable, isPasswordBox, isTextBox, labelsOf, textAfter, textBefore } from './field.ts';
import { formOf } from './form.ts';
import { allControls, attribute, type Control, isA } from './tree.ts';
import { isRendered, isVisible, MIN_OPACITY, opacityOf } from './visible.ts';

const MAX_CONTROLS = 500;
const NOT_FILLED = /^(hidden|submit|image|button|reset|file)$/;

export interface NamedBox {
  control: Control;
  texts: Record<BoxText, string[]>;
}

export const isToggle = ({ type }: Control) => type === 'checkbox' || type === 'radio';

/** A styled checkbox or radio button is out of sight itself, and its label stands for it. */
export function isOnView(control: Control): boolean {
  const labels = isToggle(control) ? [...(control.labels ?? [])] : [];
  return labels.some((label) => isRendered(label) && opacityOf(label) >= MIN_OPACITY) || isVisible(control);
}

export function namedBoxes(root: Document): NamedBox[] {
  return allControls(root)
    .filter((control) => !NOT_FILLED.test(control.type) && isEditable(control))
    .filter((control) => isRendered(control) || isToggle(control))
    .slice(0, MAX_CONTROLS)
    .map((control) => {
      // A web component has its id and name on its host.
      const tree = control.getRootNode();
      const holders = isA(tree, ShadowRoot) ? [control, tree.host] : [control];
      const own = (name: string) => holders.map((holder) => attribute(holder, name));
      const legend = control.type === 'radio' && control.closest('fieldset')?.querySelector('legend');
      const caption = legend ? legend.textContent : isToggle(control) ? '' : textBefore(control);
      const label = [...labelsOf(control), ...(isToggle(control) ? [textAfter(control)] : [])].map((text) =>
        text.trim(),
      );
      return { control, texts: { id: own('id'), name: own('name'), label, caption: [caption.trim()] } };
    });
}

/** The boxes on view that a name fits, by its weightiest text: `BOX_TEXTS` gives the order of the lists. */
export function boxesFitting({ fits, position }: NameRule, boxes: NamedBox[]): Control[][] {
  const lists = BOX_TEXTS.map((kind) =>
    boxes.filter(({ texts }) => texts[kind].some((text) => fits(kind, text))).map(({ control }) => control),
  );
  if (position === undefined) return lists;
  const all = boxes.map(({ control }) => control).filter((control) => lists.flat().includes(control));
  const shown = all.filter(isOnView);
  // A later step, or the page after a failed login, may show only the one.
  return [shown.length === 1 ? shown : shown.slice(position, position + 1)];
}

/**
 * The box of each field that has one on view. No box is given twice: a linked field has the first pick, and then
 * an id beats a name, and a name a label, across all fields. Of equal boxes, one in the form of `near` wins.
 */
export function findCustom(
  root: Document,
  fields: NamedField[],
  near?: Control | null,
): Map<NamedField, Control> {
  const found = new Map<NamedField, Control>();
  if (fields.length === 0) return found;
  const boxes = namedBoxes(root);
  // Secrets first, so that a field which a restricted member can add never takes their box or their budget.
  const ordered = fields.toSorted((one, other) => Number(other.secret) - Number(one.secret));
  const fitting = nameRules(ordered.map(({ name }) => name)).map((rule) => boxesFitting(rule, boxes));
  const used = new Set<Control>();

  function give(field: NamedField, controls: Control[] = []): void {
    const merit = (control: Control) =>
      2 * Number(field.secret && isPasswordBox(control)) + Number(!!near && formOf(control) === formOf(near));
    const box = controls
      .filter(
        (control) =>
          !used.has(control) &&
          (!field.link?.startsWith('login.') || isTextBox(control) || isPasswordBox(control)),
      )
      .toSorted((one, other) => merit(other) - merit(one))
      .find(isOnView);
    if (!box) return;
    found.set(field, box);
    used.add(box);
  }

  for (const linked of [true, false]) {
    for (const weight of BOX_TEXTS.keys()) {
      for (const [at, field] of ordered.entries())
        if (Boolean(field.link) === linked && !found.has(field)) give(field, fitting[at]?.[weight]);
    }
  }
  return new Map([...found].toSorted(([one], [other]) => fields.indexOf(one) - fields.indexOf(other)));
}
