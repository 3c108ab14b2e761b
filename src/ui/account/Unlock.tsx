import { useState } from 'preact/hooks';
import type { AccountState } from '../../background/account/state.ts';
import { t } from '../../locales/t.ts';
import { isToolbarPopup } from '../popup/target-tab.ts';
import { Button } from '../shared/Button.tsx';
import { TextField } from '../shared/TextField.tsx';
import { send } from '../shared/send.ts';
import { useAction } from '../shared/use-action.ts';
import { MasterPasswordField } from './MasterPasswordField.tsx';
import { SignOutDialog, type SignOutKind } from './SignOutDialog.tsx';
import { Step } from './Step.tsx';
import { continueInWindow, unlockWithPrf } from './prf.ts';

export function Unlock({ state }: { state: Extract<AccountState, { email: string }> }) {
  const { email, server } = state;
  // The password then finishes a single sign-on, rather than opening a stored vault.
  const afterSso = state.status === 'ssoPassword';
  const { pin: hasPin, prf } = state.status === 'locked' ? state : {};
  const [password, setPassword] = useState('');
  const [pin, setPin] = useState('');
  const [leaving, setLeaving] = useState<SignOutKind | null>(null);
  const { run, busy, problem } = useAction();
  const mayHaveChanged = problem?.key === 'account_wrongPassword' || problem?.key === 'account_keyChanged';

  function unlock() {
    if (!hasPin || (password && !pin))
      return send(afterSso ? 'account.unlockAfterSso' : 'account.unlock', { password });
    // Emptied, so that a second Enter does not spend another try on the same PIN.
    setPin('');
    return send('account.unlockWithPin', { pin });
  }

  return (
    <>
      <Step
        title={t(afterSso ? 'account_ssoDoneTitle' : 'account_lockedTitle')}
        lead={
          <>
            <bdi>{email}</bdi>
            <br />
            <bdi>{server.replace('https://', '')}</bdi>
          </>
        }
        problem={problem}
        onSubmit={() => run(unlock)}
      >
        {hasPin && (
          <TextField
            label={t('unlock_pin')}
            hint={t('unlock_pinOrPassword')}
            type="password"
            value={pin}
            onInput={setPin}
            autofocus
          />
        )}
        <MasterPasswordField value={password} onInput={setPassword} autofocus={!hasPin} />
        <Button type="submit" variant="primary" busy={busy}>
          {t('account_unlock')}
        </Button>
        {prf && (
          <Button
            onClick={() => run(() => (isToolbarPopup() ? continueInWindow('unlock') : unlockWithPrf(prf)))}
          >
            {t('unlock_withPrf')}
          </Button>
        )}
        {mayHaveChanged && (
          <Button onClick={() => setLeaving('keepWork')}>{t('account_useNewPassword')}</Button>
        )}
        <Button
          variant="quiet"
          onClick={() => (afterSso ? run(() => send('account.cancelSignIn', {})) : setLeaving('signOut'))}
        >
          {t(afterSso ? 'common_cancel' : 'account_signOut')}
        </Button>
      </Step>
      {leaving && <SignOutDialog kind={leaving} onClose={() => setLeaving(null)} />}
    </>
  );
}
