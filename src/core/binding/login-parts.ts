// Takes a stored login apart, and puts it together: its secrets, its age file, and the rest.
import { decryptText, encryptText } from '../crypto/enc-string.ts';
import type { SymmetricKey } from '../crypto/keys.ts';
import { BOUND_FIELD, BOUND_NOTICE_FIELD, boundPartOf, isBindingField } from '../item/bound-fields.ts';
import { type JsonObject, listOf, objectOf } from '../item/json.ts';
import { isSecretField } from '../item/secret-fields.ts';
import { FieldType } from '../item/types.ts';
import type { LoginSecrets } from './bound-file.ts';

/** A field takes 5,000 characters once it is encrypted. */
const PART_LENGTH = 3500;

const NOTICE = 'The password of this login opens only in Keyveil, on an approved device. Change it there.';

/** Null when there is none, and undefined when it does not decrypt. */
function decrypt(stored: unknown, key: SymmetricKey): string | null | undefined {
  try {
    return stored ? decryptText(stored as string, key) : null;
  } catch {
    return undefined;
  }
}

const encrypt = (text: string | null, key: SymmetricKey) => (text === null ? null : encryptText(text, key));

/** Some clients leave a hidden field's value in place when they turn it into a link. */
const holdsSecret = (field: JsonObject) =>
  isSecretField(field) || (field.type === FieldType.linked && Boolean(field.value));

/** The fields that are the item's own, and not those of its binding. */
function ownFields(item: JsonObject, key: SymmetricKey): JsonObject[] {
  return listOf(item.fields).filter(({ name }) => !isBindingField(decrypt(name, key) ?? ''));
}

/** A secret that does not decrypt is left out, and sets `damaged`. */
export function readSecrets(
  item: JsonObject,
  key: SymmetricKey,
): { secrets: LoginSecrets; damaged: boolean } {
  let damaged = false;
  function read(stored: unknown): string | null {
    const text = decrypt(stored, key);
    damaged ||= text === undefined;
    return text ?? null;
  }
  const login = objectOf(item.login);
  const secrets = {
    password: read(login.password),
    totp: read(login.totp),
    fields: ownFields(item, key).flatMap((field, at) =>
      holdsSecret(field) ? { ...field, at, name: read(field.name), value: read(field.value) } : [],
    ),
    history: listOf(item.passwordHistory).map((entry) => ({ ...entry, password: read(entry.password) })),
  };
  return { secrets, damaged };
}

/** Whether it holds any, which takes no look at a value. */
export function hasSecrets(item: JsonObject, key: SymmetricKey): boolean {
  const { password, totp } = objectOf(item.login);
  return (
    Boolean(password || totp) ||
    listOf(item.passwordHistory).length > 0 ||
    ownFields(item, key).some(holdsSecret)
  );
}

/** Also without the fields of its binding. */
export function withoutSecrets<Item extends JsonObject>(item: Item, key: SymmetricKey): Item {
  return {
    ...item,
    login: { ...objectOf(item.login), password: null, totp: null },
    fields: ownFields(item, key).filter((field) => !holdsSecret(field)),
    passwordHistory: [],
  };
}

/** In place of any that it has. Each field goes back to its position. */
export function withSecrets<Item extends JsonObject>(
  item: Item,
  secrets: LoginSecrets,
  key: SymmetricKey,
): Item {
  const fields = listOf(withoutSecrets(item, key).fields);
  for (const { at, name, value, ...rest } of secrets.fields)
    fields.splice(at, 0, { ...rest, name: encrypt(name, key), value: encrypt(value, key) });
  return {
    ...item,
    login: {
      ...objectOf(item.login),
      password: encrypt(secrets.password, key),
      totp: encrypt(secrets.totp, key),
    },
    fields,
    passwordHistory: secrets.history.map((entry) => ({ ...entry, password: encrypt(entry.password, key) })),
  };
}

/** In place of any that it has, the secrets of `source`, byte for byte. */
export function withSecretsOf(item: JsonObject, source: JsonObject, key: SymmetricKey): JsonObject {
  const { password, totp } = objectOf(source.login);
  return {
    ...item,
    login: { ...objectOf(item.login), password, totp },
    fields: [...listOf(withoutSecrets(item, key).fields), ...ownFields(source, key).filter(holdsSecret)],
    passwordHistory: source.passwordHistory,
  };
}

/** The age file, from its parts in any order. One that is missing or damaged gives a file that does not open. */
export function readFile(item: JsonObject, key: SymmetricKey): string {
  return listOf(item.fields)
    .flatMap(({ name, value }) => {
      const part = boundPartOf(decrypt(name, key) ?? '');
      return part === null ? [] : { part, text: decrypt(value, key) ?? '' };
    })
    .sort((one, other) => one.part - other.part)
    .map(({ text }) => text)
    .join('');
}

export function withFile(item: JsonObject, file: string, key: SymmetricKey): JsonObject {
  const field = (type: number, name: string, value: string) => ({
    type,
    name: encryptText(name, key),
    value: encryptText(value, key),
    linkedId: null,
  });
  const parts = Array.from({ length: Math.ceil(file.length / PART_LENGTH) }, (_, at) =>
    field(
      FieldType.hidden,
      at === 0 ? BOUND_FIELD : `${BOUND_FIELD}-${at + 1}`,
      file.slice(at * PART_LENGTH, (at + 1) * PART_LENGTH),
    ),
  );
  return {
    ...item,
    fields: [...ownFields(item, key), field(FieldType.text, BOUND_NOTICE_FIELD, NOTICE), ...parts],
  };
}
