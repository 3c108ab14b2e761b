import { type Content, listOf, locate, objectOf } from '../../core/item/content.ts';
import {
  type Draft,
  type EditTarget,
  type FieldRow,
  type ItemForm,
  pathsOf,
  type Placing,
  restrictDraft,
  type UriRow,
} from '../../core/item/form.ts';
import { FieldType, SECRET_PATHS } from '../../core/item/types.ts';
import { Problem } from '../../core/problem.ts';
import { authorise } from '../gate/authorise.ts';
import { fieldsOf, type ItemView, viewOf } from '../gate/item-view.ts';
import { readDraft } from './drafts.ts';

/** The addresses that passed their checksum. The others are not shown, and a save passes them through. */
export function uriRows(content: Content): UriRow[] {
  const rows: UriRow[] = [];
  if (content.uris.length === 0) return rows;
  for (const [at, entry] of listOf(objectOf(content.stored.login).uris).entries()) {
    const next = content.uris[rows.length];
    if (next?.uri === content.open(entry.uri)) rows.push({ at, ...next });
  }
  return rows;
}

/** The secrets that have a value, by path. */
export function storedSecrets(content: Content): string[] {
  return [...SECRET_PATHS].filter((path) => locate(content, path)?.stored);
}

/** Its values come from the item's view, which holds no secret. */
export function formOf(content: Content, notes: string): ItemForm {
  const views = new Map(fieldsOf(content).map((view) => [view.path, view]));
  const plain = pathsOf(content.type).filter((path) => !SECRET_PATHS.has(path));
  const values = Object.fromEntries(plain.map((path) => [path, views.get(path)?.value ?? '']));
  const fields = listOf(content.stored.fields).map(({ type, linkedId }, at): FieldRow => {
    const view = views.get(`fields.${at}`);
    return {
      at,
      type: FieldType[view?.kind ?? 'hidden'],
      name: view?.name ?? '',
      value: type === FieldType.linked ? null : (view?.value ?? null),
      linkedId: typeof linkedId === 'number' ? linkedId : null,
    };
  });
  return {
    type: content.type,
    values: { ...values, name: content.name, notes },
    reprompt: Boolean(content.stored.reprompt),
    uris: uriRows(content),
    fields,
  };
}

export interface Editable extends Pick<ItemView, 'decisions' | 'restricted'> {
  form: ItemForm;
  revision: string | null;
  placing: Placing;
  /** The paths of the type's secrets that have a value. */
  storedSecrets: string[];
}

export async function openEditor(
  target: EditTarget,
): Promise<{ item: Editable | null; draft: Draft | null }> {
  const draft = await readDraft(target);
  if (target.kind === 'new') return { item: null, draft };
  const opened = await authorise(target.id, target.kind);
  if (!opened.content) throw new Problem('rule_broken');
  const { decisions, restricted, notes, revisionDate, organizationId, collectionIds, folderId } =
    viewOf(opened);
  const item = {
    form: formOf(opened.content, notes),
    revision: revisionDate,
    placing: { organizationId, collectionIds, folderId },
    storedSecrets: storedSecrets(opened.content),
    decisions,
    restricted,
  };
  return { item, draft: draft && restricted ? restrictDraft(draft) : draft };
}
