import type { Editable } from '../../../background/edit/editor.ts';
import { type Draft, type ItemForm, pathsOf } from '../../../core/item/form.ts';
import { isMaskedPath } from '../../../core/item/secret-fields.ts';
import { ItemType } from '../../../core/item/types.ts';
import type { VaultOverview } from '../../../core/vault/views.ts';
import { t } from '../../../locales/t.ts';
import type { EditRoute } from '../route.ts';
import { firstOwner } from './placing.ts';

function blankForm(type: number): ItemForm {
  const plain = pathsOf(type).filter((path) => !isMaskedPath(path));
  return {
    type,
    values: Object.fromEntries(plain.map((path) => [path, ''])),
    reprompt: false,
    uris: [],
    fields: [],
  };
}

/** A new item as another type. What both types have stays. */
export function retyped(draft: Draft, type: number): Draft {
  const base = blankForm(type);
  const { values, reprompt, fields } = draft.form;
  const kept = { name: values.name ?? '', notes: values.notes ?? '' };
  const unlinked = fields.filter(({ linkedId }) => linkedId === null);
  return {
    ...draft,
    base,
    form: { ...base, values: { ...base.values, ...kept }, reprompt, fields: unlinked },
  };
}

/** What the editor shows before anything is typed. */
export function firstDraft(
  { target, url, collectionId }: EditRoute,
  item: Editable | null,
  overview: VaultOverview,
): Draft {
  if (!item) {
    const base = blankForm(ItemType.login);
    const values = { ...base.values, name: URL.parse(url ?? '')?.hostname ?? '' };
    const owner = firstOwner(overview, base.type, collectionId ? [collectionId] : []);
    const form = { ...base, values, uris: [{ at: null, uri: url ?? '', match: null }] };
    return { base, revision: null, form, placing: { ...owner, folderId: null } };
  }
  const { form, revision, placing } = item;
  if (target.kind === 'edit') return { base: form, revision, form, placing };
  return {
    base: form,
    revision,
    form: {
      ...form,
      values: { ...form.values, name: t('edit_cloneName', { name: form.values.name ?? '' }) },
    },
    placing: { ...placing, ...firstOwner(overview, form.type, placing.collectionIds) },
  };
}

/** A null value takes back what was typed over a secret. */
export function withValues(draft: Draft, typed: Record<string, string | null>): Draft {
  const entries = Object.entries({ ...draft.form.values, ...typed });
  const values = Object.fromEntries(entries.filter((entry): entry is [string, string] => entry[1] !== null));
  return { ...draft, form: { ...draft.form, values } };
}
