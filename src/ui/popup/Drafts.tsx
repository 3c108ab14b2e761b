import { t } from '../../locales/t.ts';
import { Button } from '../shared/Button.tsx';
import { Notice } from '../shared/Notice.tsx';
import { send } from '../shared/send.ts';
import { useAsk } from '../shared/use-ask.ts';
import type { ScreenProps } from './route.ts';

/** Edits that were left unsaved since the vault was unlocked. */
export function Drafts({ go }: Pick<ScreenProps, 'go'>) {
  const { value: drafts = [], reload } = useAsk('edit.drafts', {});
  return drafts.map(({ target, name }) => (
    <Notice
      key={target.kind + target.id}
      icon="edit"
      actions={
        <>
          <Button compact onClick={() => go({ screen: 'edit', target })}>
            {t('edit_continue')}
          </Button>
          <Button
            compact
            variant="quiet"
            onClick={() => send('edit.keepDraft', { target, draft: null }).finally(reload)}
          >
            {t('edit_discard')}
          </Button>
        </>
      }
    >
      {t('edit_draftKept')} <bdi>{name || t('popup_unnamed')}</bdi>
    </Notice>
  ));
}
