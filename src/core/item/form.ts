import { isSecretField, isSecretPath } from './secret-fields.ts';
import { typePathsOf } from './types.ts';

/** What an editor works on. A new item's id is made up by the popup, and only names its draft. */
export interface EditTarget {
  kind: 'new' | 'edit' | 'clone';
  id: string;
}

export interface Row {
  /** Its position in the stored item; null for a row that is being added. */
  at: number | null;
}

export interface UriRow extends Row {
  uri: string;
  match: number | null;
}

export interface FieldRow extends Row {
  /** See `FieldType`. */
  type: number;
  name: string;
  /** Null stands for the stored value. A hidden field's is null until the member types another. */
  value: string | null;
  linkedId: number | null;
}

/** An item as the editor holds it. A stored secret is never in it: only one that the member typed. */
export interface ItemForm {
  type: number;
  /** By path. */
  values: Record<string, string>;
  reprompt: boolean;
  uris: UriRow[];
  fields: FieldRow[];
}

export interface RowChanges<Changed extends Row> {
  put: Changed[];
  remove: number[];
}

/** Whatever is not named here keeps its ciphertext. */
export interface ItemChanges {
  values: Record<string, string>;
  reprompt?: boolean;
  uris: RowChanges<UriRow>;
  fields: RowChanges<FieldRow>;
}

/** Where a new item goes. */
export interface Placing {
  /** Null for the personal vault. */
  organizationId: string | null;
  collectionIds: string[];
  folderId: string | null;
}

export interface Draft {
  /** The item as it was when the typing began, and its revision date. */
  base: ItemForm;
  revision: string | null;
  form: ItemForm;
  placing: Placing;
}

/** The paths that an item of this type can be given a value for. */
export function pathsOf(type: number): string[] {
  return ['name', ...typePathsOf(type), 'notes'];
}

/**
 * The draft without what "except passwords" forbids, for when a grant is lowered in mid-edit.
 * What was typed over a revealed password may differ from it by one letter.
 */
export function restrictDraft(draft: Draft): Draft {
  const { base, form } = draft;
  const locked = base.fields.filter(isSecretField);
  const free = form.fields.filter((row) => !isSecretField(row) && !locked.some(({ at }) => at === row.at));
  const place = ({ at }: Row) => at ?? base.fields.length;
  const values = Object.fromEntries(Object.entries(form.values).filter(([path]) => !isSecretPath(path)));
  const fields = [...locked, ...free].toSorted((a, b) => place(a) - place(b));
  return { ...draft, form: { ...form, values, uris: base.uris, fields } };
}
