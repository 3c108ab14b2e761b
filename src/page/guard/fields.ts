import { hideRevealControl } from './browser-controls.ts';
import { SENDING_MARK } from './handle.ts';
import type { MemberInput } from './member-input.ts';
import type { SecretMatcher } from './secret-matcher.ts';
import { type TextControl, veil } from './trees.ts';

/** Input types that paint no value; sites carry the password to the server in them. */
const CARRIERS = new Set(['hidden', 'checkbox', 'radio']);
/** Input types whose value is their label. It is an attribute, and is masked as one. */
const BUTTONS = new Set(['button', 'submit', 'reset', 'image']);

/**
 * Masks the fields that hold the value, and never changes what they hold, so a form is saved as it was. They
 * are inert too: on Linux, selecting a password input's dots is enough to paste its text elsewhere.
 */
export interface FieldKeeper {
  holdsValue(field: TextControl): boolean;
  /** `contested`: the page undoes each correction. */
  check(contested: boolean): void;
  /** Whether a login is being sent from one of its fields. */
  isSending(): boolean;
  release(field: TextControl): void;
  releaseAll(): void;
}

/** What was done to a field, so that it can be undone. */
interface Masking {
  type: string;
  madeInert?: boolean;
  veil?: Animation;
  told?: boolean;
}

interface FieldKeeperOptions {
  fields: Set<TextControl>;
  member: MemberInput;
  isPagesOwn(field: TextControl): boolean;
  /** The guard has changed the field, which the page may undo. */
  onCorrected(): void;
  /** A field that the member cannot use has come into view. */
  onKept(): void;
}

const identityOf = ({ name, id, placeholder }: TextControl) => [name, id, placeholder].join();

export function keepFields(matcher: SecretMatcher, options: FieldKeeperOptions): FieldKeeper {
  const { fields, member } = options;
  const masked = new Map<TextControl, Masking>();
  const passwordInputs = new Set<string>();

  /** An ordinary word in a text box is the page's own, unless the box doubles or replaces a password input. */
  function standsForPassword(field: TextControl): boolean {
    if (options.isPagesOwn(field) || !matcher.is(field.value)) return false;
    return passwordInputs.has(identityOf(field)) || isSending();
  }

  function holdsValue(field: TextControl): boolean {
    const { value } = field;
    if (!matcher.isPartOf(value)) return false;
    if (masked.has(field) || field.hasAttribute(SENDING_MARK)) return true;
    if (member.typedInto(field)) return false;
    if (field.type === 'password') return true;
    return !member.supplied(value) && (!matcher.ordinary || standsForPassword(field));
  }

  function isSending(): boolean {
    return [...masked.keys()].some((field) => field.isConnected && field.hasAttribute(SENDING_MARK));
  }

  function release(field: TextControl): void {
    const masking = masked.get(field);
    if (!masking) return;
    masked.delete(field);
    masking.veil?.cancel();
    if (masking.madeInert) field.inert = false;
    if (field.type !== masking.type) field.setAttribute('type', masking.type);
  }

  function mask(field: TextControl, contested: boolean): void {
    const isNew = !masked.has(field);
    const masking = masked.get(field) ?? { type: field.type };
    masked.set(field, masking);
    const isLocked = field.inert;
    if (field.type === 'textarea' || (contested && !(isLocked && field.type === 'password')))
      masking.veil ??= veil(field);
    if (masking.veil) return;
    if (!isLocked) field.inert = masking.madeInert = true;
    if (field.type !== 'password') field.setAttribute('type', 'password');
    else if (isNew) {
      if (identityOf(field) !== ',,') passwordInputs.add(identityOf(field));
      hideRevealControl(field as HTMLInputElement);
    } else if (isLocked) return;
    options.onCorrected();
  }

  function checkField(field: TextControl, contested: boolean): void {
    if (!holdsValue(field)) {
      // With a letter less the guard no longer knows the value, but a reader would.
      if (masked.has(field) && !matcher.resembles(field.value)) release(field);
      return;
    }
    if (CARRIERS.has(field.type) || (BUTTONS.has(field.type) && !masked.has(field))) return;
    mask(field, contested);
    const { value } = field;
    if (matcher.isPartOf(field.getAttribute('value') ?? '')) {
      // React and servers put the value in the markup. Assigning it first keeps it in the field.
      field.value = value;
      field.removeAttribute('value');
    }
    const masking = masked.get(field);
    if (!masking || masking.told || field.hasAttribute(SENDING_MARK) || !field.checkVisibility()) return;
    masking.told = true;
    options.onKept();
  }

  return {
    holdsValue,
    isSending,
    release,
    releaseAll: () => [...masked.keys()].forEach(release),
    check(contested) {
      for (const field of fields) {
        if (field.isConnected) checkField(field, contested);
        else fields.delete(field);
      }
    },
  };
}
