import type { ItemView } from '../../../background/gate/item-view.ts';
import { t } from '../../../locales/t.ts';
import { Button } from '../../shared/Button.tsx';
import { denial } from '../../shared/denial.ts';
import { send } from '../../shared/send.ts';
import type { Action } from '../../shared/use-action.ts';
import { FolderSelect } from '../FolderSelect.tsx';
import { updateFromPage } from '../capture.tsx';
import { ChooseButton, ReportButton } from '../choose/FillHelp.tsx';
import { prompt } from '../prompts.tsx';
import { withReprompt } from '../reprompt.tsx';
import type { ScreenProps } from '../route.ts';
import { reportSaved } from '../saved.ts';
import { organise } from './organise.ts';

export function ItemActions({
  item,
  run,
  overview,
  page,
  go,
  back,
}: ScreenProps & { item: ItemView; run: Action['run'] }) {
  const { id, decisions } = item;
  if (!overview) return null;

  const matches = page?.items.some((match) => match.id === id);

  const assign = async () => {
    const { AssignDialog } = await import('../editor/AssignDialog.tsx');
    await prompt<void>((close) => <AssignDialog item={item} overview={overview} onClose={close} />);
  };
  const move = async (name: 'edit.trash' | 'edit.restore') => {
    const written = await withReprompt(id, () => send(name, { id }));
    if (!written) return;
    reportSaved(written, name === 'edit.trash' ? 'edit_trashed' : 'edit_restored');
    back();
  };

  return (
    <>
      <FolderSelect
        folders={overview.folders}
        value={item.folderId}
        denied={denial(decisions.organise)}
        onChange={(folderId) => run(() => organise(id, { folderId }))}
      />
      <div class="row wrap">
        {page && (matches || page.failed === id) && <ReportButton id={id} tabId={page.tabId} />}
        {page && matches && <ChooseButton id={id} tabId={page.tabId} denied={denial(decisions.editSecret)} />}
        {page && matches && (
          <Button
            compact
            icon="key"
            denied={denial(decisions.editSecret)}
            onClick={() => run(() => updateFromPage(id, page, go))}
          >
            {t('edit_updateFromPage')}
          </Button>
        )}
        <Button
          compact
          icon="copy"
          denied={denial(decisions.clone)}
          onClick={() => go({ screen: 'edit', target: { kind: 'clone', id } })}
        >
          {t('edit_clone')}
        </Button>
        {overview.collections.length > 0 && (
          <Button compact icon="collection" denied={denial(decisions.assign)} onClick={() => run(assign)}>
            {t('edit_assign')}
          </Button>
        )}
        {item.state === 'trashed' ? (
          <Button
            compact
            icon="restore"
            denied={denial(decisions.restore)}
            onClick={() => run(() => move('edit.restore'))}
          >
            {t('edit_restore')}
          </Button>
        ) : (
          <Button
            compact
            variant="danger"
            icon="trash"
            denied={denial(decisions.trash)}
            onClick={() => run(() => move('edit.trash'))}
          >
            {t('edit_trash')}
          </Button>
        )}
      </div>
    </>
  );
}
