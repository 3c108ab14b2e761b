import { requireSession } from '../account/session.ts';
import { getSettings } from '../account/settings.ts';
import { serve } from '../broker/broker.ts';
import { putOnClipboard } from '../gate/clipboard.ts';
import { endDraft, keepDraft, listDrafts } from './drafts.ts';
import { openEditor } from './editor.ts';
import { editMessages } from './messages.ts';
import {
  assignItem,
  cloneItem,
  createItem,
  deleteFolder,
  organiseItem,
  restoreItem,
  saveFolder,
  saveItem,
  trashItem,
} from './operations.ts';

export function startEdit(): void {
  serve(editMessages, {
    'edit.open': openEditor,
    'edit.save': ({ id, revision, changes }) =>
      endDraft({ kind: 'edit', id }, saveItem(id, revision, changes)),
    'edit.create': ({ id, type, changes, placing }) =>
      endDraft({ kind: 'new', id }, createItem(type, changes, placing)),
    'edit.clone': ({ id, revision, changes, placing }) =>
      endDraft({ kind: 'clone', id }, cloneItem(id, revision, changes, placing)),
    'edit.assign': ({ id, organizationId, collectionIds }) => assignItem(id, organizationId, collectionIds),
    'edit.organise': ({ id, ...change }) => organiseItem(id, change),
    'edit.trash': ({ id }) => trashItem(id),
    'edit.restore': ({ id }) => restoreItem(id),
    'edit.saveFolder': ({ id, name }) => saveFolder(id, name),
    'edit.deleteFolder': ({ id }) => deleteFolder(id),
    'edit.keepDraft': ({ target, draft }) => keepDraft(target, draft),
    'edit.drafts': listDrafts,
    'edit.copyGenerated': async ({ text }) => {
      const [{ clipboardSeconds }] = await Promise.all([getSettings(), requireSession()]);
      await putOnClipboard(text, undefined, clipboardSeconds);
      return { clearsAfterSeconds: clipboardSeconds };
    },
  });
}
