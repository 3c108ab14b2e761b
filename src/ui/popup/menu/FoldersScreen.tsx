import { useState } from 'preact/hooks';
import type { FolderSummary } from '../../../core/vault/views.ts';
import { t } from '../../../locales/t.ts';
import { Button } from '../../shared/Button.tsx';
import { DetailRow } from '../../shared/DetailRow.tsx';
import { EmptyState } from '../../shared/EmptyState.tsx';
import { FormDialog } from '../../shared/FormDialog.tsx';
import { ProblemNotice } from '../../shared/ProblemNotice.tsx';
import { TextField } from '../../shared/TextField.tsx';
import { send } from '../../shared/send.ts';
import { useAction } from '../../shared/use-action.ts';
import { Screen } from '../Screen.tsx';
import { confirm, prompt } from '../prompts.tsx';
import type { ScreenProps } from '../route.ts';
import { reportSaved } from '../saved.ts';

function FolderDialog({ folder, onClose }: { folder?: FolderSummary; onClose: () => void }) {
  const [name, setName] = useState(folder?.name ?? '');
  const save = async () => {
    reportSaved(await send('edit.saveFolder', { id: folder?.id ?? null, name }));
    onClose();
  };
  return (
    <FormDialog
      title={t(folder ? 'edit_renameFolderTitle' : 'edit_newFolder')}
      submitLabel={t('edit_save')}
      onSubmit={save}
      onClose={onClose}
    >
      <TextField label={t('popup_fieldName')} value={name} onInput={setName} autofocus />
    </FormDialog>
  );
}

const editFolder = (folder?: FolderSummary) =>
  prompt<void>((close) => <FolderDialog folder={folder} onClose={close} />);

async function deleteFolder(id: string, name: string) {
  if (await confirm(t('edit_deleteFolder', { name }), t('edit_deleteFolderQuestion'), t('edit_delete'))) {
    reportSaved(await send('edit.deleteFolder', { id }));
  }
}

export function FoldersScreen({ overview, back }: ScreenProps) {
  const action = useAction();
  const folders = overview?.folders ?? [];
  const add = (
    <Button icon="plus" onClick={() => editFolder()}>
      {t('edit_newFolder')}
    </Button>
  );
  return (
    <Screen title={t('edit_folders')} back={back} actions={add}>
      <ProblemNotice problem={action.problem} />
      {folders.length === 0 ? (
        <EmptyState icon="folder" title={t('edit_noFolders')}>
          <p>{t('edit_foldersHint')}</p>
        </EmptyState>
      ) : (
        <div class="card">
          {folders.map((folder) => {
            const name = folder.name ?? t('popup_unreadableName');
            const actions = (
              <>
                <Button
                  variant="quiet"
                  icon="edit"
                  label={t('edit_renameFolder', { name })}
                  onClick={() => editFolder(folder)}
                />
                <Button
                  variant="quiet"
                  icon="trash"
                  label={t('edit_deleteFolder', { name })}
                  onClick={() => action.run(() => deleteFolder(folder.id, name))}
                />
              </>
            );
            return (
              <DetailRow
                key={folder.id}
                label={t('popup_itemCount', { count: folder.count })}
                actions={actions}
              >
                <bdi>{name}</bdi>
              </DetailRow>
            );
          })}
        </div>
      )}
    </Screen>
  );
}
