import type { SymmetricKey } from '../../core/crypto/keys.ts';
import type { ItemChanges } from '../../core/item/form.ts';
import { type JsonObject, listOf, objectOf } from '../../core/item/json.ts';
import type { FieldValue } from '../../core/item/secret.ts';
import { FieldType } from '../../core/item/types.ts';
import { PASSWORD } from '../../core/page-protocol.ts';
import { Problem } from '../../core/problem.ts';
import type { OpenItem } from '../gate/authorise.ts';
import { encryptForHistory } from '../gate/exits.ts';
import { readField } from '../gate/read-field.ts';

/** As in Bitwarden's own clients. */
const KEPT = 5;

/** '' for a value that is absent or damaged: there is nothing of it to keep. */
function oldValue(item: OpenItem, path: string): FieldValue {
  try {
    return readField(item, 'editSecret', path);
  } catch (error) {
    if (error instanceof Problem && ['gate_noSuchField', 'gate_fieldDamaged'].includes(error.key)) return '';
    throw error;
  }
}

function replacedHiddenFields(
  item: OpenItem,
  { put, remove }: ItemChanges['fields'],
  key: SymmetricKey,
): string[] {
  return (item.content?.customFields() ?? []).flatMap(({ path, type, name }, at) => {
    const typed = remove.includes(at) ? '' : put.find((row) => row.at === at)?.value;
    if (type !== FieldType.hidden || typed == null) return [];
    return encryptForHistory(`${name}: `, oldValue(item, path), typed, key) ?? [];
  });
}

/** The servers keep no history: the client that replaces a password or a hidden field writes it. */
export function withHistory(
  edited: JsonObject,
  item: OpenItem,
  changes: ItemChanges,
  key: SymmetricKey,
): JsonObject {
  const now = new Date().toISOString();
  const typed = changes.values[PASSWORD];
  const password = typed === undefined ? null : encryptForHistory('', oldValue(item, PASSWORD), typed, key);
  const replaced = [...(password ? [password] : []), ...replacedHiddenFields(item, changes.fields, key)];
  if (replaced.length === 0) return edited;
  const entries = replaced.map((encrypted) => ({ password: encrypted, lastUsedDate: now }));
  return {
    ...edited,
    ...(password && { login: { ...objectOf(edited.login), passwordRevisionDate: now } }),
    passwordHistory: [...entries, ...listOf(edited.passwordHistory)].slice(0, Math.max(KEPT, entries.length)),
  };
}
