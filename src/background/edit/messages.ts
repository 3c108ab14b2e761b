import * as v from 'valibot';
import type { Draft, EditTarget } from '../../core/item/form.ts';
import { message } from '../broker/message.ts';
import type { Editable } from './editor.ts';
import type { Generated } from './generator-history.ts';

/** The server took the change. `synced` is false when the sync that follows it failed. */
export interface Written {
  synced: boolean;
}

const popup = ['popup'] as const;
// An id becomes part of a request's path.
const id = v.pipe(v.string(), v.regex(/^[\w-]{1,100}$/));
const text = v.pipe(v.string(), v.maxLength(1_000_000));
const number = v.pipe(v.number(), v.integer(), v.minValue(0));
const list = <Entry extends v.GenericSchema>(entry: Entry) => v.pipe(v.array(entry), v.maxLength(1000));

const values = v.record(v.pipe(v.string(), v.maxLength(100)), text);
const uri = v.object({ at: v.nullable(number), uri: text, match: v.nullable(number) });
const field = v.object({
  at: v.nullable(number),
  type: number,
  name: text,
  value: v.nullable(text),
  linkedId: v.nullable(number),
});
const rowChanges = <Row extends v.GenericSchema>(row: Row) =>
  v.object({ put: v.optional(list(row), []), remove: v.optional(list(number), []) });
const changes = v.object({
  values: v.optional(values, {}),
  reprompt: v.optional(v.boolean()),
  uris: v.optional(rowChanges(uri), {}),
  fields: v.optional(rowChanges(field), {}),
});

const target = v.object({ kind: v.picklist(['new', 'edit', 'clone']), id });
const revision = v.nullable(v.pipe(v.string(), v.maxLength(100)));
const placing = v.object({
  organizationId: v.nullable(id),
  collectionIds: list(id),
  folderId: v.nullable(id),
});
const form = v.object({ type: number, values, reprompt: v.boolean(), uris: list(uri), fields: list(field) });

export const editMessages = {
  /** `item` is null for a new item. */
  'edit.open': message<{ item: Editable | null; draft: Draft | null }>()(popup, target),
  /** Throws `edit_conflict` when the item is no longer at `revision`. */
  'edit.save': message<Written>()(popup, v.object({ id, revision, changes })),
  /** `id` names the draft that it came from, which makes one item however often it is sent. */
  'edit.create': message<Written>()(popup, v.object({ id, type: number, changes, placing })),
  'edit.clone': message<Written>()(popup, v.object({ id, revision, changes, placing })),
  /** Sets an item's collections. A personal item moves to the organisation. */
  'edit.assign': message<Written>()(popup, v.object({ id, organizationId: id, collectionIds: list(id) })),
  'edit.organise': message<Written>()(
    popup,
    v.object({ id, folderId: v.optional(v.nullable(id)), favorite: v.optional(v.boolean()) }),
  ),
  'edit.trash': message<Written>()(popup, v.object({ id })),
  'edit.restore': message<Written>()(popup, v.object({ id })),
  'edit.saveFolder': message<Written>()(popup, v.object({ id: v.nullable(id), name: text })),
  'edit.deleteFolder': message<Written>()(popup, v.object({ id })),
  /** Kept until lock. Null drops it. */
  'edit.keepDraft': message()(
    popup,
    v.object({ target, draft: v.nullable(v.object({ base: form, revision, form, placing })) }),
  ),
  /** Also keeps it in the generator's history. */
  'edit.copyGenerated': message<{ clearsAfterSeconds: number }>()(popup, v.object({ text })),
  'edit.keepGenerated': message()(popup, v.object({ text })),
  /** Newest first. */
  'edit.generated': message<Generated[]>()(popup, v.object({})),
  'edit.clearGenerated': message()(popup, v.object({})),
  'edit.drafts': message<{ target: EditTarget; name: string }[]>()(popup, v.object({})),
};
