import { t } from '../../locales/t.ts';
import { Button } from '../shared/Button.tsx';
import { Notice } from '../shared/Notice.tsx';
import { send } from '../shared/send.ts';
import { useAsk } from '../shared/use-ask.ts';

/** Explains once that the browser's password saving is off, and warns for as long as it cannot be. */
export function BrowserSavingNotice() {
  const { value: saving, reload } = useAsk('guard.browserSaving', {}, ['vault', 'settings']);
  if (!saving?.needed) return null;
  if (saving.on) {
    return (
      <Notice tone="warning" title={t('guard_savingOnTitle')}>
        {t(saving.setBy === 'extension' ? 'guard_savingOnExtension' : 'guard_savingOnBrowser')}{' '}
        {t(saving.refuses ? 'guard_savingOnRefuses' : 'guard_savingOnFills')}
      </Notice>
    );
  }
  if (saving.explained || saving.setBy !== 'keyveil') return null;
  const dismiss = (
    <Button compact onClick={() => send('guard.savingExplained', {}).then(reload, reload)}>
      {t('guard_savingUnderstood')}
    </Button>
  );
  return (
    <Notice icon="shield" title={t('guard_savingOffTitle')} actions={dismiss}>
      {t('guard_savingOff')}
    </Notice>
  );
}
