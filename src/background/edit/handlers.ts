import type { EditTarget, ItemChanges } from '../../core/item/form.ts';
import { requireSession } from '../account/session.ts';
import { getSettings } from '../account/settings.ts';
import { serve } from '../broker/broker.ts';
import { putOnClipboard } from '../gate/clipboard.ts';
import { sync, syncFor } from '../sync/sync.ts';
import { createOnce, type Creation, forgetAttempts } from './create-once.ts';
import { keepDraft, listDrafts, readDraft } from './drafts.ts';
import { openEditor } from './editor.ts';
import { clearGenerated, forgetGenerated, keepGenerated, listGenerated } from './generator-history.ts';
import { editMessages, type Written } from './messages.ts';
import { assignItem, prepareClone, prepareItem, restoreItem, saveItem, trashItem } from './operations.ts';
import { deleteFolder, organiseItem, saveFolder } from './organise.ts';

/** With `id`, the write changed that item and nothing about who has it, so it alone is fetched. */
async function thenSync(writing: Promise<unknown>, id?: string): Promise<Written> {
  await writing;
  return (id ? syncFor({ ids: [id] }) : sync()).then(
    () => ({ synced: true }),
    () => ({ synced: false }),
  );
}

/** The draft ends as soon as the server accepts: the popup may have closed, and the sync can take minutes. */
function saveDraft(target: EditTarget, { values, fields }: ItemChanges, writing: Promise<void>) {
  const saved = [...Object.values(values), ...fields.put.map(({ value }) => value)];
  const ending = writing.then(() => Promise.allSettled([keepDraft(target, null), forgetGenerated(saved)]));
  return thenSync(ending, target.kind === 'edit' ? target.id : undefined);
}

async function create(target: EditTarget, input: { changes: ItemChanges }, prepare: () => Promise<Creation>) {
  const continued = (await readDraft(target)) !== null;
  return saveDraft(target, input.changes, createOnce(target, { input, continued }, prepare));
}

export function startEdit(): void {
  serve(editMessages, {
    'edit.open': openEditor,
    'edit.save': ({ id, revision, changes }) =>
      saveDraft({ kind: 'edit', id }, changes, saveItem(id, revision, changes)),
    'edit.create': ({ id, ...input }) =>
      create({ kind: 'new', id }, input, () => prepareItem(input.type, input.changes, input.placing)),
    'edit.clone': ({ id, revision, ...input }) =>
      create({ kind: 'clone', id }, input, () => prepareClone(id, revision, input.changes, input.placing)),
    'edit.assign': ({ id, organizationId, collectionIds }) =>
      thenSync(assignItem(id, organizationId, collectionIds)),
    'edit.organise': ({ id, ...change }) => thenSync(organiseItem(id, change), id),
    'edit.trash': ({ id }) => thenSync(trashItem(id), id),
    'edit.restore': ({ id }) => thenSync(restoreItem(id), id),
    'edit.saveFolder': ({ id, name }) => thenSync(saveFolder(id, name)),
    'edit.deleteFolder': ({ id }) => thenSync(deleteFolder(id)),
    'edit.keepDraft': async ({ target, draft }) => {
      await keepDraft(target, draft);
      if (!draft) await forgetAttempts(target);
    },
    'edit.drafts': listDrafts,
    'edit.copyGenerated': async ({ text }) => {
      const [{ clipboardSeconds }] = await Promise.all([getSettings(), requireSession()]);
      await putOnClipboard(text, undefined, clipboardSeconds);
      await keepGenerated(text);
      return { clearsAfterSeconds: clipboardSeconds };
    },
    'edit.keepGenerated': ({ text }) => keepGenerated(text),
    'edit.generated': listGenerated,
    'edit.clearGenerated': clearGenerated,
  });
}
