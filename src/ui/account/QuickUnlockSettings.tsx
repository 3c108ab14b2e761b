import { useState } from 'preact/hooks';
import { t } from '../../locales/t.ts';
import { isToolbarPopup } from '../popup/target-tab.ts';
import { Button } from '../shared/Button.tsx';
import { FormDialog } from '../shared/FormDialog.tsx';
import { ProblemNotice } from '../shared/ProblemNotice.tsx';
import { TextField } from '../shared/TextField.tsx';
import { send } from '../shared/send.ts';
import { useAction } from '../shared/use-action.ts';
import { useAsk } from '../shared/use-ask.ts';
import { MasterPasswordField } from './MasterPasswordField.tsx';
import { continueInWindow, setUpPrf } from './prf.ts';

function PinDialog({ onClose }: { onClose: () => void }) {
  const [pin, setPin] = useState('');
  return (
    <FormDialog
      title={t('unlock_pinTitle')}
      submitLabel={t('edit_save')}
      onSubmit={() => send('account.setPin', { pin }).then(onClose)}
      onClose={onClose}
    >
      <TextField
        label={t('unlock_pin')}
        hint={t('unlock_pinHint')}
        type="password"
        value={pin}
        onInput={setPin}
        autofocus
      />
    </FormDialog>
  );
}

function PrfDialog({ onClose }: { onClose: () => void }) {
  const [password, setPassword] = useState('');
  return (
    <FormDialog
      title={t('unlock_prfTitle')}
      submitLabel={t('account_continue')}
      onSubmit={() => setUpPrf(password).then(onClose)}
      onClose={onClose}
    >
      <p>{t('unlock_prfSetUpLead')}</p>
      <MasterPasswordField value={password} onInput={setPassword} autofocus />
    </FormDialog>
  );
}

/** With `signsOut`, policy ends the session at each lock, and there is never a vault to unlock. */
export function QuickUnlockSettings({ signsOut }: { signsOut: boolean }) {
  const { value: state, problem: unread } = useAsk('account.quickUnlock', {}, ['settings', 'vault']);
  const { run, problem } = useAction();
  const [dialog, setDialog] = useState<'pin' | 'prf' | null>(null);
  const close = () => setDialog(null);
  const pointless = signsOut ? t('account_signsOut') : null;
  const pinDenied = state?.pinForbidden ? t('unlock_pinForbidden') : pointless;

  async function togglePrf() {
    if (state?.prf) await send('account.removePrfUnlock', {});
    else if (isToolbarPopup()) await continueInWindow('setUp');
    else setDialog('prf');
  }

  return (
    <section class="stack">
      <h2>{t('unlock_section')}</h2>
      <ProblemNotice problem={unread ?? problem} />
      {state && (
        <>
          <div class="stack tight">
            <div class="row wrap">
              <Button denied={pinDenied} onClick={() => setDialog('pin')}>
                {t(state.pin ? 'unlock_changePin' : 'unlock_setPin')}
              </Button>
              {state.pin && (
                <Button onClick={() => run(() => send('account.removePin', {}))}>
                  {t('unlock_removePin')}
                </Button>
              )}
            </div>
            <p class="small muted">{pinDenied ?? t('unlock_pinAbout')}</p>
          </div>
          <div class="stack tight">
            <div class="row wrap">
              <Button denied={state.prf ? null : pointless} onClick={() => run(togglePrf)}>
                {t(state.prf ? 'unlock_removePrf' : 'unlock_setUpPrf')}
              </Button>
            </div>
            <p class="small muted">{t(state.prf ? 'unlock_prfOn' : 'unlock_prfAbout')}</p>
          </div>
        </>
      )}
      {dialog === 'pin' && <PinDialog onClose={close} />}
      {dialog === 'prf' && <PrfDialog onClose={close} />}
    </section>
  );
}
