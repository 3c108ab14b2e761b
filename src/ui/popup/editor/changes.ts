import type { FieldRow, ItemChanges, ItemForm, Row, RowChanges, UriRow } from '../../../core/item/form.ts';

const sameUri = (a: UriRow, b: UriRow) => a.uri === b.uri && a.match === b.match;
const sameField = (a: FieldRow, b: FieldRow) =>
  a.type === b.type && a.name === b.name && a.value === b.value && a.linkedId === b.linkedId;

function rowChanges<Each extends Row>(
  base: Each[],
  rows: Each[],
  same: (a: Each, b: Each) => boolean,
): RowChanges<Each> {
  return {
    put: rows.filter((row) => !base.some((before) => before.at === row.at && same(before, row))),
    remove: base.flatMap(({ at }) => (at === null || rows.some((row) => row.at === at) ? [] : [at])),
  };
}

/** What the member changed. An address left empty is removed, and an empty new field is not added. */
export function changesOf(base: ItemForm, form: ItemForm): ItemChanges {
  const fields = form.fields.filter(({ at, name, value }) => at !== null || name !== '' || value);
  return {
    values: Object.fromEntries(
      Object.entries(form.values).filter(([path, value]) => value !== base.values[path]),
    ),
    reprompt: form.reprompt === base.reprompt ? undefined : form.reprompt,
    uris: rowChanges(
      base.uris,
      form.uris.filter(({ uri }) => uri.trim() !== ''),
      sameUri,
    ),
    fields: rowChanges(base.fields, fields, sameField),
  };
}

export function isChanged(base: ItemForm, form: ItemForm): boolean {
  const { values, reprompt, uris, fields } = changesOf(base, form);
  const lists = [Object.keys(values), uris.put, uris.remove, fields.put, fields.remove];
  return reprompt !== undefined || lists.some((list) => list.length > 0);
}

/** Rows have no ids, and someone else's save can move them, so each is found again by what it was. */
function rebaseRows<Each extends Row>(
  base: Each[],
  { put, remove }: RowChanges<Each>,
  theirs: Each[],
  identity: (row: Each) => string,
): Each[] {
  const unclaimed = new Set(base);
  const unplaced = new Set(put);
  const merged = theirs.flatMap((row) => {
    const origin = [...unclaimed].find((before) => identity(before) === identity(row));
    if (!origin) return [row];
    unclaimed.delete(origin);
    if (remove.some((at) => at === origin.at)) return [];
    const mine = put.find(({ at }) => at === origin.at);
    if (mine) unplaced.delete(mine);
    return [mine ? { ...mine, at: row.at } : row];
  });
  return [...merged, ...[...unplaced].map((row) => ({ ...row, at: null }))];
}

/** The member's changes on top of someone else's save. Where both changed one thing, the member's stands. */
export function rebase(base: ItemForm, mine: ItemForm, theirs: ItemForm): ItemForm {
  const changes = changesOf(base, mine);
  return {
    type: theirs.type,
    values: { ...theirs.values, ...changes.values },
    reprompt: changes.reprompt ?? theirs.reprompt,
    uris: rebaseRows(base.uris, changes.uris, theirs.uris, ({ uri }) => uri),
    fields: rebaseRows(base.fields, changes.fields, theirs.fields, ({ type, name }) => `${type} ${name}`),
  };
}
