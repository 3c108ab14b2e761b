// The one definition of what is secret: what "except passwords" hides, in the popup, the editor, a fill and
// the admin page alike. It reads no value, so any part of Keyveil may import it.
import { FieldType, LINKED_PATHS, sectionOf, type SectionPath } from './types.ts';

/** No field is read by this path: a passkey's private key is decrypted only to sign with. */
export const PASSKEYS_PATH = 'login.fido2Credentials';

const SECRET_TYPE_FIELDS: ReadonlySet<string> = new Set<SectionPath | typeof PASSKEYS_PATH>([
  'login.password',
  'login.totp',
  PASSKEYS_PATH,
  'card.number',
  'card.code',
  'sshKey.privateKey',
  'bankAccount.accountNumber',
  'bankAccount.pin',
]);

/** For any path but a custom field's: a field of the item's type, `notes`, or an old password in `history.<n>`. */
export function isSecretPath(path: string): boolean {
  return SECRET_TYPE_FIELDS.has(path) || path.startsWith('history.');
}

/** Bitwarden's clients mask these and log each use, but "except passwords" does not hide them. */
const MASKED_PLAIN_FIELDS: ReadonlySet<string> = new Set<SectionPath>([
  'bankAccount.iban',
  'bankAccount.swiftCode',
  'driversLicense.licenseNumber',
  'passport.passportNumber',
  'passport.nationalIdentificationNumber',
]);

/** Whether the value is shown only when the member asks for it. */
export function isMaskedPath(path: string): boolean {
  return isSecretPath(path) || MASKED_PLAIN_FIELDS.has(path);
}

/** Whether a custom field holds a secret or links to one. A kind or link that Keyveil does not know might. */
export function isSecretField({ type, linkedId }: { type?: unknown; linkedId?: unknown }): boolean {
  if (type !== FieldType.linked) return type !== FieldType.text && type !== FieldType.boolean;
  const target = LINKED_PATHS.get(linkedId as number);
  return target === undefined || isSecretPath(target);
}

const SECTIONS_WITH_SECRETS = new Set([...SECRET_TYPE_FIELDS].map((path) => path.split('.')[0]));

/** False for a note or an identity, where "except passwords" hides nothing but custom fields. */
export function typeHasSecrets(type: number): boolean {
  return SECTIONS_WITH_SECRETS.has(sectionOf(type) ?? '');
}
