import { useLayoutEffect, useState } from 'preact/hooks';
import type { PrfCredential } from '../../background/account/prf-unlock.ts';
import { t } from '../../locales/t.ts';
import { Button } from '../shared/Button.tsx';
import { Notice } from '../shared/Notice.tsx';
import { closeWindow } from '../shared/close-window.ts';
import { useAction } from '../shared/use-action.ts';
import { useAsk } from '../shared/use-ask.ts';
import { MasterPasswordField } from './MasterPasswordField.tsx';
import { Step } from './Step.tsx';
import { setUpPrf, unlockWithPrf } from './prf.ts';

function CloseButton() {
  return (
    <Button variant="quiet" onClick={closeWindow}>
      {t('common_close')}
    </Button>
  );
}

function Unlocking({ credential }: { credential: PrfCredential }) {
  const { run, busy, problem } = useAction();
  const unlock = () => run(() => unlockWithPrf(credential).then(closeWindow));
  // Browsers refuse WebAuthn in a window that does not have the focus yet.
  useLayoutEffect(() => {
    if (document.hasFocus()) return void unlock();
    addEventListener('focus', unlock, { once: true });
    return () => removeEventListener('focus', unlock);
  }, []);
  return (
    <Step title={t('account_lockedTitle')} lead={t('unlock_prfLead')} problem={problem} onSubmit={unlock}>
      <Button type="submit" variant="primary" busy={busy}>
        {t('unlock_withPrf')}
      </Button>
      <CloseButton />
    </Step>
  );
}

function SettingUp() {
  const [password, setPassword] = useState('');
  const [done, setDone] = useState(false);
  const { run, busy, problem } = useAction();
  return (
    <Step
      title={t('unlock_prfTitle')}
      lead={!done && t('unlock_prfSetUpLead')}
      problem={problem}
      onSubmit={() => run(() => setUpPrf(password).then(() => setDone(true)))}
    >
      {done ? (
        <Notice tone="success">{t('unlock_prfOn')}</Notice>
      ) : (
        <>
          <MasterPasswordField value={password} onInput={setPassword} autofocus />
          <Button type="submit" variant="primary" busy={busy}>
            {t('account_continue')}
          </Button>
        </>
      )}
      <CloseButton />
    </Step>
  );
}

function Task() {
  const { value: state, problem } = useAsk('account.state', {}, ['account']);
  if (state?.status === 'locked' && state.prf) return <Unlocking credential={state.prf} />;
  if (state?.status === 'unlocked' && location.search === '?setUp') return <SettingUp />;
  if (!state && !problem) return null;
  const lead = state && t(state.status === 'unlocked' ? 'unlock_done' : 'account_locked');
  return (
    <Step title="Keyveil" lead={lead} problem={problem}>
      <CloseButton />
    </Step>
  );
}

/** unlock.html, where the toolbar popup sends the member for the system's prompt. */
export function PrfWindow() {
  return (
    <div class="account-window">
      <Task />
    </div>
  );
}
