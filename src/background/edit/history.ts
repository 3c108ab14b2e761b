import { decryptText, encryptText } from '../../core/crypto/enc-string.ts';
import type { SymmetricKey } from '../../core/crypto/keys.ts';
import { type JsonObject, listOf, objectOf } from '../../core/item/content.ts';
import type { ItemChanges } from '../../core/item/form.ts';
import { FieldType } from '../../core/item/types.ts';

/** As in Bitwarden's own clients. */
const KEPT = 5;

/** Empty for a value that is absent or damaged: there is nothing of it to keep. */
function openOrEmpty(stored: unknown, key: SymmetricKey): string {
  try {
    return typeof stored === 'string' ? decryptText(stored, key) : '';
  } catch {
    return '';
  }
}

function replacedHiddenFields(
  stored: JsonObject,
  { put, remove }: ItemChanges['fields'],
  key: SymmetricKey,
): string[] {
  return listOf(stored.fields).flatMap((field, at) => {
    const typed = remove.includes(at) ? '' : put.find((row) => row.at === at)?.value;
    if (field.type !== FieldType.hidden || typed == null) return [];
    const old = openOrEmpty(field.value, key);
    return old && old !== typed ? [`${openOrEmpty(field.name, key)}: ${old}`] : [];
  });
}

/** The servers keep no history: the client that replaces a password or a hidden field writes it. */
export function withHistory(
  edited: JsonObject,
  stored: JsonObject,
  changes: ItemChanges,
  key: SymmetricKey,
): JsonObject {
  const now = new Date().toISOString();
  const typed = changes.values['login.password'];
  const old = typed === undefined ? '' : openOrEmpty(objectOf(stored.login).password, key);
  const passwords = old && old !== typed ? [old] : [];
  const replaced = [...passwords, ...replacedHiddenFields(stored, changes.fields, key)];
  if (replaced.length === 0) return edited;

  const entries = replaced.map((text) => ({ password: encryptText(text, key), lastUsedDate: now }));
  return {
    ...edited,
    ...(passwords.length > 0 && { login: { ...objectOf(edited.login), passwordRevisionDate: now } }),
    passwordHistory: [...entries, ...listOf(stored.passwordHistory)].slice(0, Math.max(KEPT, entries.length)),
  };
}
