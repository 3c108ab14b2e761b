import { useState } from 'preact/hooks';
import type { AccountState } from '../../background/account/state.ts';
import { say, t } from '../../locales/t.ts';
import { Button } from '../shared/Button.tsx';
import { Notice } from '../shared/Notice.tsx';
import { TextField } from '../shared/TextField.tsx';
import { send } from '../shared/send.ts';
import { useAction } from '../shared/use-action.ts';
import { MasterPasswordField } from './MasterPasswordField.tsx';
import { SignOutDialog } from './SignOutDialog.tsx';
import { Step } from './Step.tsx';
import { useSignInDraft } from './use-sign-in-draft.ts';

const METHODS = [
  { method: 'password', label: 'account_usePassword' },
  { method: 'sso', label: 'account_useSso' },
  { method: 'apiKey', label: 'account_useApiKey' },
] as const;

type SignedOut = Extract<AccountState, { status: 'signedOut' }>;

function SignInForm({ state, onRemoveSetAside }: { state: SignedOut; onRemoveSetAside: () => void }) {
  const { managedServer, apiKeyAllowed, notice, setAsideFor } = state;
  const [draft, change] = useSignInDraft();
  const [password, setPassword] = useState('');
  const [clientSecret, setClientSecret] = useState('');
  const { run, busy, problem, clear } = useAction();
  const { email, clientId, identifier } = draft;
  const methods = METHODS.filter((each) => apiKeyAllowed || each.method !== 'apiKey');
  const method = methods.some((each) => each.method === draft.method) ? draft.method : 'password';
  const returning = setAsideFor.length > 0;
  const server = managedServer ?? draft.server;

  function signIn(acceptedKdf?: string) {
    if (method === 'sso') return send('account.startSso', { server, identifier });
    if (method === 'apiKey')
      return send('account.signInWithApiKey', { server, clientId, clientSecret, password });
    return send('account.signIn', { server, email, password, acceptedKdf });
  }

  const question = problem?.key === 'account_kdfLow' || problem?.key === 'account_kdfHigh' ? problem : null;
  const shown = question ? null : (problem ?? (busy ? null : notice));
  return (
    <Step
      title="Keyveil"
      lead={!shown && !question && t('account_lead')}
      problem={shown}
      onSubmit={() => run(signIn)}
    >
      {question && (
        <Notice
          tone="danger"
          actions={
            <Button onClick={() => run(() => signIn(String(question.params?.settings)))}>
              {t('account_goOn')}
            </Button>
          }
        >
          {say(question)}
        </Notice>
      )}
      <TextField
        label={t('account_server')}
        value={server}
        onInput={(typed) => change({ server: typed })}
        inputMode="url"
        hint={t('account_serverHint')}
        denied={managedServer && t('account_setByPolicy')}
        autofocus={!managedServer && !returning}
      />
      {method === 'password' && (
        <TextField
          label={t('account_email')}
          value={email}
          onInput={(typed) => change({ email: typed })}
          inputMode="email"
          autofocus={Boolean(managedServer) && !returning}
        />
      )}
      {method === 'apiKey' && (
        <>
          <TextField
            label={t('account_clientId')}
            value={clientId}
            onInput={(typed) => change({ clientId: typed })}
            hint={t('account_clientIdHint')}
          />
          <TextField
            label={t('account_clientSecret')}
            type="password"
            value={clientSecret}
            onInput={setClientSecret}
          />
        </>
      )}
      {method === 'sso' ? (
        <TextField
          label={t('account_ssoIdentifier')}
          value={identifier}
          onInput={(typed) => change({ identifier: typed })}
          hint={t('account_ssoIdentifierHint')}
        />
      ) : (
        <MasterPasswordField value={password} onInput={setPassword} autofocus={returning} />
      )}
      <Button type="submit" variant="primary" busy={busy}>
        {t('account_signIn')}
      </Button>
      <div class="row wrap account-others">
        {methods
          .filter((other) => other.method !== method)
          .map((other, place) => (
            // Keyed by place, so that the pressed button stays and keeps the focus.
            <Button
              key={place}
              variant="quiet"
              compact
              onClick={() => {
                clear();
                change({ method: other.method });
              }}
            >
              {t(other.label)}
            </Button>
          ))}
      </div>
      {returning && (
        <div class="account-set-aside stack tight">
          <p class="muted small">{t('account_setAside', { emails: setAsideFor.join(', ') })}</p>
          <Button variant="quiet" compact onClick={onRemoveSetAside}>
            {t('account_removeSetAside')}
          </Button>
        </div>
      )}
    </Step>
  );
}

export function SignIn({ state }: { state: SignedOut }) {
  const [removing, setRemoving] = useState(false);
  return (
    <>
      {/* Keyed, so that the form forgets an account whose work is removed. */}
      <SignInForm key={state.setAsideFor.join()} state={state} onRemoveSetAside={() => setRemoving(true)} />
      {removing && <SignOutDialog kind="removeSetAside" onClose={() => setRemoving(false)} />}
    </>
  );
}
