import { Content } from '../../core/item/content.ts';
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
import { isMaskedPath } from '../../core/item/secret-fields.ts';
import { FieldType } from '../../core/item/types.ts';
import { Problem } from '../../core/problem.ts';
import { authorise } from '../gate/authorise.ts';
import { fieldsOf, type ItemView, viewOf } from '../gate/item-view.ts';
import { readDraft } from './drafts.ts';

/** The addresses that passed their checksum. The others are not shown, and a save passes them through. */
export function uriRows(content: Content): UriRow[] {
  return content.uris.map((saved, index) => ({ at: content.uriPositions[index]!, ...saved }));
}

/** Its values come from the item's view, which holds no secret. */
export function formOf(
  content: Content,
  { notes, reprompt }: Pick<ItemView, 'notes' | 'reprompt'>,
): ItemForm {
  const views = new Map(fieldsOf(content).map((view) => [view.path, view]));
  const plain = pathsOf(content.type).filter((path) => !isMaskedPath(path));
  const values = Object.fromEntries(plain.map((path) => [path, views.get(path)?.value ?? '']));
  const fields = content.customFields().map(({ path, type, linkedId }, at): FieldRow => {
    const view = views.get(path);
    return {
      at,
      type: FieldType[view?.kind ?? 'hidden'],
      name: view?.name ?? '',
      value: type === FieldType.linked || view?.damaged ? null : (view?.value ?? null),
      linkedId: typeof linkedId === 'number' ? linkedId : null,
    };
  });
  return {
    type: content.type,
    values: { ...values, name: content.name, notes },
    reprompt,
    uris: uriRows(content),
    fields,
  };
}

export interface Editable extends Pick<ItemView, 'decisions' | 'restricted'> {
  form: ItemForm;
  revision: string | null;
  placing: Placing;
  /** The paths of the type's masked fields that have a value. */
  storedSecrets: string[];
  /** The paths of what does not decrypt, and `login.uris` for any address. A save passes these through. */
  damaged: string[];
}

function damagedIn({ fields, damagedUris }: ItemView): string[] {
  const paths = fields.filter((field) => field.damaged ?? field.nameDamaged).map(({ path }) => path);
  return damagedUris ? [...paths, 'login.uris'] : paths;
}

export async function openEditor(
  target: EditTarget,
): Promise<{ item: Editable | null; draft: Draft | null }> {
  const draft = await readDraft(target);
  if (target.kind === 'new') return { item: null, draft };
  const opened = await authorise(target.id, target.kind);
  if (!opened.content) throw new Problem('rule_broken');
  const view = viewOf(opened);
  const { decisions, restricted, revisionDate, organizationId, collectionIds, folderId } = view;
  const item = {
    form: formOf(opened.content, view),
    revision: revisionDate,
    placing: { organizationId, collectionIds, folderId },
    storedSecrets: view.fields.map(({ path }) => path).filter(isMaskedPath),
    damaged: damagedIn(view),
    decisions,
    restricted,
  };
  return { item, draft: draft && restricted ? restrictDraft(draft) : draft };
}
