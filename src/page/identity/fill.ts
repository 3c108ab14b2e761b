import type { Contact } from '../../core/identity-protocol.ts';
import { type Control, isA, isInput } from '../find/tree.ts';
import { typeInto } from '../typing.ts';
import { type ContactBox, findContact, type Part } from './find.ts';
import { countrySpellings, optionFor, stateSpellings } from './places.ts';

/** A form draws its address boxes anew for another country. */
const REDRAW_MS = 400;

/** What an earlier fill wrote, which the next identity may replace. */
const written = new WeakMap<Control, string>();

const joined = (parts: (string | undefined)[], separator = ' ') => parts.filter(Boolean).join(separator);

/** "Main Street" and "12", from either order. A line without a number is all street. */
function splitStreet(line = ''): { street: string; number: string } {
  const match =
    /^(?<street>.*?\p{L}\.?),? (?<number>\d[\w /-]{0,7})$/u.exec(line) ??
    /^(?<number>\d+\w?),? (?<street>.+)$/u.exec(line);
  return { street: match?.groups?.street ?? line, number: match?.groups?.number ?? '' };
}

/** What a part holds depends on which others the form has. */
function valueFor(
  { control, part }: ContactBox,
  contact: Contact,
  has: (part: Part) => boolean,
): string | undefined {
  const { firstName, middleName, lastName, address1, address2, address3 } = contact;
  const line = has('houseNumber') ? splitStreet(address1).street : address1;
  switch (part) {
    case 'name':
      if (has('firstName') !== has('lastName')) return has('firstName') ? lastName : firstName;
      return has('firstName') || has('fullName') ? undefined : joined([firstName, middleName, lastName]);
    case 'fullName':
      return joined([firstName, middleName, lastName]);
    case 'middleName':
      return isInput(control) && control.maxLength === 1 ? middleName?.[0] : middleName;
    case 'houseNumber':
      return splitStreet(address1).number;
    case 'address':
    case 'address1':
    case 'streetAndNumber':
      return has('address2') ? line : joined([line, address2, address3], isInput(control) ? ', ' : '\n');
    case 'address2':
      return has('address3') ? address2 : joined([address2, address3], ', ');
    default:
      return contact[part];
  }
}

function spellingsOf(part: Part, value: string): string[] {
  if (part === 'country') return countrySpellings(value);
  return part === 'state' ? stateSpellings(value) : [value];
}

function put({ control, part }: ContactBox, value: string): boolean {
  if (isA(control, HTMLSelectElement)) {
    const option = optionFor(control, spellingsOf(part, value));
    return option !== undefined && (option.selected || typeInto(control, option.text));
  }
  // What the member typed stays. A mask or a dialling code, such as "(___)" or "+31", is not theirs.
  const isFree =
    !/\p{L}|\d/u.test(control.value.replace(/^\+\d{1,3}/, '')) || written.get(control) === control.value;
  const fits = (text: string) => control.maxLength < 0 || text.length <= control.maxLength;
  const shorter = () => [
    ...spellingsOf(part, value),
    ...(/phone|postalCode/.test(part) ? [value.replace(/[\s().-]/g, '')] : []),
  ];
  const text = fits(value) ? value : shorter().find(fits);
  if (!isFree || !text || !typeInto(control, text)) return control.value === value;
  written.set(control, control.value);
  return true;
}

/** Resolves to how many boxes hold the identity's value. `isCurrent` is asked again after the wait for a redraw. */
export async function fillContact(contact: Contact, isCurrent: () => boolean): Promise<number> {
  let { boxes } = findContact(document);
  const country = boxes.find(({ part }) => part === 'country');
  const before = country?.control.value;
  if (country && contact.country && put(country, contact.country) && country.control.value !== before) {
    await new Promise((resolve) => setTimeout(resolve, REDRAW_MS));
    if (!isCurrent()) return 0;
    ({ boxes } = findContact(document));
  }
  const has = (wanted: Part) => boxes.some(({ part }) => part === wanted);
  return boxes.filter((box) => {
    const value = valueFor(box, contact, has);
    return value && put(box, value);
  }).length;
}
