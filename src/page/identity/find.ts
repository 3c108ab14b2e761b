// Which boxes of a page take a person's name, address and contact details.
import { CONTACT_KEYWORDS, NOT_CONTACT } from '../../core/keywords/contact.ts';
import { FIELD } from '../../core/keywords/patterns.ts';
import { anyOf } from '../../core/keywords/words.ts';
import { describe, type DescribedField, isEditable, isTextBox, says } from '../find/field.ts';
import { formOf } from '../find/form.ts';
import { activeElement, allControls, type Control, isInput } from '../find/tree.ts';
import { isRendered, isVisible } from '../find/visible.ts';

/** `address` is every line of it in one box. */
export type Part = keyof typeof CONTACT_KEYWORDS | 'address';

export interface ContactBox {
  control: Control;
  part: Part;
}

const MAX_CONTROLS = 300;
const WORDS = Object.entries(CONTACT_KEYWORDS).map(
  ([part, keywords]) => [part as Part, anyOf(keywords)] as const,
);
const OTHER = anyOf(NOT_CONTACT);

/** https://html.spec.whatwg.org/multipage/form-control-infrastructure.html#autofill-field */
const TOKENS = new Map<string, Part>([
  ['name', 'fullName'],
  ['honorific-prefix', 'title'],
  ['given-name', 'firstName'],
  ['additional-name', 'middleName'],
  ['family-name', 'lastName'],
  ['organization', 'company'],
  ['email', 'email'],
  ['tel', 'phone'],
  ['tel-national', 'phone'],
  ['street-address', 'address'],
  ['address-line1', 'address1'],
  ['address-line2', 'address2'],
  ['address-line3', 'address3'],
  ['address-level2', 'city'],
  ['address-level1', 'state'],
  ['postal-code', 'postalCode'],
  ['country', 'country'],
  ['country-name', 'country'],
]);
const OTHER_TOKENS = /\b(cc-|bday|tel-|one-time-code)/;
const IN_LISTS: Part[] = ['title', 'country', 'state', 'city'];

const partIn = (words: string) => WORDS.find(([, pattern]) => pattern.test(words))?.[0];

function wordedPart(field: DescribedField<Control>): Part | undefined {
  const { control, name, caption } = field;
  if (says(field, OTHER) || control.type === 'search') return undefined;
  if (control.type === 'email') return 'email';
  const [named, labelled] = [partIn(name), partIn(caption)];
  // Boxes often share one label, "Name" or "Address", and then their own names tell them apart.
  const part = labelled === 'name' || labelled === 'address1' ? (named ?? labelled) : (labelled ?? named);
  // Sites also use that type for a postal code, to get a keypad.
  return part ?? (control.type === 'tel' && !caption.trim() ? 'phone' : undefined);
}

function partOf(control: Control): Part | undefined {
  const field = describe(control);
  const declared = TOKENS.get(field.autocomplete.split(' ').at(-1) ?? '');
  if (!declared && OTHER_TOKENS.test(field.autocomplete)) return undefined;
  const worded = wordedPart(field);
  // The standard has no token for a house number, so sites give it an address line's.
  const part = worded === 'houseNumber' ? worded : (declared ?? worded);
  if (control.localName === 'select') return IN_LISTS.find((each) => each === part);
  if (control.localName === 'textarea')
    return part === 'address' || part === 'address1' ? 'address' : undefined;
  return part;
}

/** A form can ask for two people, or for two addresses. The second starts where a part comes again. */
function sectionsOf(boxes: ContactBox[]): ContactBox[][] {
  const sections: ContactBox[][] = [];
  for (const box of boxes) {
    const section = sections.at(-1);
    const before = section?.at(-1);
    if (before?.part === 'address1' && box.part === 'address1') box.part = 'address2';
    const isConfirmation = before?.part === box.part && says(describe(box.control), FIELD.repeat);
    const isAgain = section?.some(({ part }) => part === box.part) && !isConfirmation;
    // A second phone number does not make a second person.
    if (isAgain && (box.part === 'phone' || before?.part === box.part)) continue;
    if (section && !isAgain) section.push(box);
    else sections.push([box]);
  }
  return sections;
}

/** The visible boxes of one person's details: where the focus is, or else the first of the form with the most. */
export function findContact(root: Document): { boxes: ContactBox[]; focused: boolean } {
  const boxes = allControls(root)
    .filter(
      (control) => (!isInput(control) || isTextBox(control)) && isEditable(control) && isRendered(control),
    )
    .slice(0, MAX_CONTROLS)
    .flatMap((control) => {
      const part = partOf(control);
      return part && isVisible(control) ? { control, part } : [];
    });
  const forms = [...Map.groupBy(boxes, ({ control }) => formOf(control)).values()]
    .toSorted((one, other) => other.length - one.length)
    .map(sectionsOf);
  const focus = activeElement(root);
  const focused = forms.flat().find((section) => section.some(({ control }) => control === focus));
  return { boxes: focused ?? forms[0]?.[0] ?? [], focused: focused !== undefined };
}
