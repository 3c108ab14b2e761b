import { useState } from 'preact/hooks';
import { t } from '../../locales/t.ts';
import { Button } from '../shared/Button.tsx';
import { send } from '../shared/send.ts';
import { useAction } from '../shared/use-action.ts';
import { MasterPasswordField } from './MasterPasswordField.tsx';
import { SignOutDialog, type SignOutKind } from './SignOutDialog.tsx';
import { Step } from './Step.tsx';

interface Props {
  email: string;
  server: string;
  /** The password finishes a single sign-on, rather than opening a stored vault. */
  afterSso: boolean;
}

export function Unlock({ email, server, afterSso }: Props) {
  const [password, setPassword] = useState('');
  const [leaving, setLeaving] = useState<SignOutKind | null>(null);
  const { run, busy, problem } = useAction();
  const mayHaveChanged = problem?.key === 'account_wrongPassword' || problem?.key === 'account_keyChanged';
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
        onSubmit={() => run(() => send(afterSso ? 'account.unlockAfterSso' : 'account.unlock', { password }))}
      >
        <MasterPasswordField value={password} onInput={setPassword} autofocus />
        <Button type="submit" variant="primary" busy={busy}>
          {t('account_unlock')}
        </Button>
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
