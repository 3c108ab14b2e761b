import type { ItemAction } from '../../core/access/model.ts';
import { encryptText } from '../../core/crypto/enc-string.ts';
import type { SymmetricKey } from '../../core/crypto/keys.ts';
import { isBindingField } from '../../core/item/bound-fields.ts';
import { type CustomField, uriChecksum } from '../../core/item/content.ts';
import {
  type FieldRow,
  type ItemChanges,
  pathsOf,
  type Row,
  type RowChanges,
  type UriRow,
} from '../../core/item/form.ts';
import { type JsonObject, listOf, objectOf } from '../../core/item/json.ts';
import { isSecretField, isSecretPath } from '../../core/item/secret-fields.ts';
import {
  FieldType,
  ItemType,
  LINKED_PATHS,
  type Section,
  SECTION_FIELDS,
  sectionOf,
} from '../../core/item/types.ts';
import { Problem } from '../../core/problem.ts';

/**
 * What a set of changes needs besides `edit`. It looks at what is named and never at a value, so a
 * refusal cannot tell a right guess at a password from a wrong one.
 */
export function actionsFor(stored: JsonObject, { values, uris, fields }: ItemChanges): ItemAction[] {
  const before = listOf(stored.fields);
  const touched = [...fields.remove, ...fields.put.map(({ at }) => at)].filter((at) => at !== null);
  const secret =
    Object.keys(values).some((path) => isSecretPath(path)) ||
    touched.some((at) => isSecretField(before[at] ?? {})) ||
    // A new link to the password would have it typed into whichever input the member names.
    fields.put.some(isSecretField);
  const actions: ItemAction[] = secret ? ['editSecret'] : [];
  if (uris.put.length > 0 || uris.remove.length > 0) actions.push('editAddresses');
  return actions;
}

const encryptOrNull = (text: string, key: SymmetricKey) => (text === '' ? null : encryptText(text, key));
const hasChanges = ({ put, remove }: RowChanges<Row>) => put.length > 0 || remove.length > 0;

function applyRows<Changed extends Row>(
  stored: unknown,
  { put, remove }: RowChanges<Changed>,
  write: (row: Changed, before: JsonObject) => JsonObject,
): JsonObject[] {
  const rows = listOf(stored);
  const named = [...remove, ...put.map(({ at }) => at)].filter((at) => at !== null);
  if (named.some((at) => at >= rows.length) || new Set(named).size < named.length)
    throw new Problem('gate_noSuchField');
  const kept = rows.flatMap((before, at) => {
    const row = put.find((changed) => changed.at === at);
    return remove.includes(at) ? [] : [row ? write(row, before) : before];
  });
  return [...kept, ...put.filter(({ at }) => at === null).map((row) => write(row, {}))];
}

function writeUri({ uri, match }: UriRow, before: JsonObject, key: SymmetricKey): JsonObject {
  const address = uri.trim();
  return {
    ...before,
    uri: encryptText(address, key),
    uriChecksum: encryptText(uriChecksum(address), key),
    match,
  };
}

function writeField(row: FieldRow, before: JsonObject, section: Section, key: SymmetricKey): JsonObject {
  if (isBindingField(row.name)) throw new Problem('binding_reservedName', { name: row.name });
  const linked = row.type === FieldType.linked;
  if (linked && !LINKED_PATHS.get(row.linkedId ?? 0)?.startsWith(`${section}.`))
    throw new Problem('gate_noSuchField');
  // Some clients leave a hidden field's value in place when they turn it into a link.
  const kept = before.type === FieldType.linked ? null : (before.value ?? null);
  return {
    ...before,
    type: row.type,
    name: encryptOrNull(row.name, key),
    value: linked ? null : row.value === null ? kept : encryptOrNull(row.value, key),
    linkedId: linked ? row.linkedId : null,
  };
}

/** The item with the changes encrypted into it. Every other property, known or not, is passed through as it is. */
export function applyChanges(
  stored: JsonObject,
  changes: ItemChanges,
  key: SymmetricKey,
  customFields: Pick<CustomField, 'nameDamaged'>[] = [],
): JsonObject {
  const type = stored.type as number;
  const section = sectionOf(type);
  if (!section) throw new Problem('rule_formatReadOnly');
  const own = { ...objectOf(stored[section]) };
  const edited: JsonObject = { ...stored, [section]: own };

  for (const [path, value] of Object.entries(changes.values)) {
    if (!pathsOf(type).includes(path)) throw new Problem('gate_noSuchField');
    if (path === 'name') edited.name = encryptOrNull(value.trim(), key);
    else if (path === 'notes') edited.notes = encryptOrNull(value, key);
    else own[path.slice(section.length + 1)] = encryptOrNull(value, key);
  }
  if (changes.reprompt !== undefined) edited.reprompt = Number(changes.reprompt);
  if (hasChanges(changes.uris)) {
    if (type !== ItemType.login) throw new Problem('gate_noSuchField');
    own.uris = applyRows(own.uris, changes.uris, (row, before) => writeUri(row, before, key));
  }
  if (hasChanges(changes.fields)) {
    edited.fields = applyRows(stored.fields, changes.fields, (row, before) => {
      const field = writeField(row, before, section, key);
      // A name that does not decrypt reaches the editor as an empty one.
      const untouched = row.name === '' && customFields[row.at ?? -1]?.nameDamaged;
      return untouched ? { ...field, name: before.name } : field;
    });
  }

  if (!edited.name) throw new Problem('edit_needsName');
  // Vaultwarden stops sending all three parts of an SSH key when one is empty.
  if (type === ItemType.sshKey && SECTION_FIELDS.sshKey.some((name) => !own[name]))
    throw new Problem('edit_needsWholeKey');
  if (type === ItemType.secureNote) own.type ??= 0;
  return edited;
}
