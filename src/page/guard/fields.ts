import type { SecretMatcher } from './secret-matcher.ts';
import { isShown, type TextControl } from './trees.ts';

/** Input types that paint no value; sites carry the password to the server in them. */
const CARRIERS = new Set(['hidden', 'checkbox', 'radio']);
/** Input types whose value is their label. It is an attribute, and is masked as one. */
const BUTTONS = new Set(['button', 'submit', 'reset', 'image']);

export interface FieldKeeper {
  /** The fields that the value went into, and those that it spread to. They stay masked. */
  held: Set<TextControl>;
  holdsValue(field: TextControl): boolean;
  /** Masks or empties what would show the value. `fillEnded`: no field on view may keep it at all. */
  check(fillEnded: boolean, contested: boolean): void;
  empty(field: TextControl): void;
  emptyAll(): void;
}

export function keepFields(
  matcher: SecretMatcher,
  fields: Set<TextControl>,
  isPagesOwn: (field: TextControl) => boolean,
  onCaught: (field: TextControl, how: 'masked' | 'emptied' | 'afterFill') => void,
): FieldKeeper {
  const held = new Set<TextControl>();

  function holdsValue(field: TextControl): boolean {
    const { value } = field;
    if (!value) return false;
    if (held.has(field) || !matcher.ordinary) return matcher.is(value) || matcher.isIn(value);
    return matcher.is(value) && (field.type === 'password' || !isPagesOwn(field));
  }

  function empty(field: TextControl): void {
    field.value = '';
    if (matcher.isIn(field.defaultValue)) field.defaultValue = '';
    // A framework keeps its own copy, and would write it back at the next render.
    field.dispatchEvent(new Event('input', { bubbles: true, composed: true }));
    field.dispatchEvent(new Event('change', { bubbles: true }));
  }

  function checkField(field: TextControl, fillEnded: boolean, contested: boolean): void {
    const holding = holdsValue(field);
    // A held field stays masked while it is empty too, so that it can be filled again.
    if (!holding && !held.has(field)) return;
    const { type } = field;
    if (CARRIERS.has(type) || (BUTTONS.has(type) && !held.has(field))) return;
    if (type === 'textarea') {
      // It cannot be masked. Out of sight it may be a carrier, so it is left until it is shown.
      if (!field.checkVisibility()) return;
      empty(field);
      return onCaught(field, 'emptied');
    }
    if (type !== 'password' && contested) {
      held.delete(field);
      empty(field);
      return onCaught(field, 'emptied');
    }
    held.add(field);
    if (type !== 'password') {
      field.setAttribute('type', 'password');
      if (holding) onCaught(field, 'masked');
    }
    if (!holding) return;
    if (fillEnded && isShown(field)) {
      empty(field);
      onCaught(field, 'afterFill');
    } else if (matcher.isIn(field.getAttribute('value') ?? '')) {
      // React and servers put the value in the markup. Assigning it first keeps it in the field.
      const { value } = field;
      field.value = value;
      field.removeAttribute('value');
    }
  }

  return {
    held,
    holdsValue,
    empty,
    check(fillEnded, contested) {
      for (const field of fields) {
        if (field.isConnected) checkField(field, fillEnded, contested);
        else fields.delete(field);
      }
    },
    emptyAll() {
      for (const field of new Set([...held, ...fields])) if (holdsValue(field)) empty(field);
    },
  };
}
