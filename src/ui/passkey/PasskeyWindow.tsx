import { t } from '../../locales/t.ts';
import { AccountGate } from '../account/AccountGate.tsx';
import { Step } from '../account/Step.tsx';
import { Prompts } from '../popup/prompts.tsx';
import { Button } from '../shared/Button.tsx';
import { closeWindow } from '../shared/close-window.ts';
import { send } from '../shared/send.ts';
import { useAsk } from '../shared/use-ask.ts';
import { ChoosePasskey } from './ChoosePasskey.tsx';
import { CreatePasskey } from './CreatePasskey.tsx';
import './passkey.css';

/** passkey.html. A page can have it opened, and can neither read it nor press its buttons. */
export function PasskeyWindow({ requestId }: { requestId: string }) {
  const {
    value: view,
    problem,
    reload,
  } = useAsk('passkey.view', { requestId }, ['account', 'vault', 'fill']);
  if (view === undefined && !problem) return null;
  const choices = view?.choices;
  const excluded = choices?.kind === 'create' && choices.excludedBy !== null;
  const decline = (outcome: 'browser' | 'InvalidStateError') =>
    send('passkey.decline', { requestId, outcome }).catch(closeWindow);

  return (
    <div class="passkey">
      {view ? (
        <>
          <header class="passkey-site">
            {t(view.kind === 'get' ? 'passkey_askedToSignIn' : 'passkey_askedToCreate')}{' '}
            <bdi>{view.host}</bdi>
          </header>
          <AccountGate>
            {choices?.kind === 'get' && <ChoosePasskey requestId={requestId} choices={choices} />}
            {choices?.kind === 'create' && <CreatePasskey requestId={requestId} choices={choices} />}
          </AccountGate>
        </>
      ) : (
        <Step title="Keyveil" lead={!problem && t('passkey_requestGone')} problem={problem}>
          {problem && <Button onClick={reload}>{t('common_tryAgain')}</Button>}
        </Step>
      )}
      <footer class="row wrap">
        {view !== null && !view?.conditional && (
          <Button onClick={() => decline('browser')}>{t('passkey_useBrowser')}</Button>
        )}
        {/* The site is told that it has the passkey already only now that the member has seen so. */}
        <Button onClick={() => (excluded ? decline('InvalidStateError') : closeWindow())}>
          {t(view && !excluded ? 'common_cancel' : 'common_close')}
        </Button>
      </footer>
      <Prompts />
    </div>
  );
}
