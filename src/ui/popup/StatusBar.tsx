import type { SyncStatus } from '../../core/vault/views.ts';
import { say, sayError, t } from '../../locales/t.ts';
import { Button } from '../shared/Button.tsx';
import { Notice } from '../shared/Notice.tsx';
import { formatAge } from '../shared/dates.ts';
import { send } from '../shared/send.ts';
import { toast } from '../shared/toast.ts';
import { useAction } from '../shared/use-action.ts';
import { useAsk } from '../shared/use-ask.ts';
import { useTick } from './use-tick.ts';

function LastSync({ at }: { at: number }) {
  useTick(10_000);
  return (
    <time dateTime={new Date(at).toISOString()}>
      {t('popup_synced', { when: formatAge(at, Date.now()) })}
    </time>
  );
}

function SignedIn() {
  const { value: state } = useAsk('account.state', {});
  // An empty line keeps its height until the answer is there.
  if (state?.status !== 'unlocked') return <p class="signed-in" />;
  const server = state.server.replace(/^https?:\/\//, '');
  return (
    <p class="signed-in muted small">
      <span class="visually-hidden">{t('popup_signedIn')} </span>
      {t('popup_signedInAs', { email: state.email, server })}
    </p>
  );
}

export function StatusBar({ status }: { status: SyncStatus | undefined }) {
  const syncing = useAction();
  // Before the first sync, the first screen itself shows the failure.
  const problem = status?.lastSync ? status.problem : null;
  return (
    <footer>
      {problem && (
        <Notice tone="warning" icon="offline">
          {say(problem)} {t('popup_usingStored')}
        </Notice>
      )}
      <SignedIn />
      <div class="bar">
        <span class="grow muted small">
          {status?.lastSync ? <LastSync at={status.lastSync} /> : status && t('popup_neverSynced')}
        </span>
        <Button
          variant="quiet"
          compact
          icon="sync"
          class={syncing.busy || status?.progress ? 'turning' : undefined}
          onClick={() => syncing.run(() => send('vault.sync', {}))}
        >
          {t('popup_syncNow')}
        </Button>
        <Button
          variant="quiet"
          compact
          icon="lock"
          onClick={() => send('account.lock', {}).catch((error) => toast(sayError(error)))}
        >
          {t('popup_lock')}
        </Button>
      </div>
    </footer>
  );
}
