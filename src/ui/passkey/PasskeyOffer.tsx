import { t } from '../../locales/t.ts';
import { Button } from '../shared/Button.tsx';
import { Notice } from '../shared/Notice.tsx';
import { ProblemNotice } from '../shared/ProblemNotice.tsx';
import { send } from '../shared/send.ts';
import { useAction } from '../shared/use-action.ts';
import { useAsk } from '../shared/use-ask.ts';

/** In the popup: a passkey that the page would take, or the way to make one on a site that the vault lacks. */
export function PasskeyOffer({ tabId }: { tabId: number }) {
  const { value: state } = useAsk('passkey.inTab', { tabId }, ['fill', 'vault', 'settings']);
  const { run, busy, problem } = useAction();
  return (
    <>
      <ProblemNotice problem={problem} />
      {state === 'offered' && (
        <Notice
          icon="key"
          actions={
            <Button compact busy={busy} onClick={() => run(() => send('passkey.takeOffer', { tabId }))}>
              {t('passkey_takeOffer')}
            </Button>
          }
        >
          {t('passkey_offered')}
        </Notice>
      )}
      {state === 'absent' && (
        <Button
          variant="quiet"
          compact
          class="small"
          icon="key"
          busy={busy}
          onClick={() => run(() => send('passkey.invite', { tabId }))}
        >
          {t('passkey_invite')}
        </Button>
      )}
      {state === 'invited' && <Notice icon="key">{t('passkey_invited')}</Notice>}
    </>
  );
}
