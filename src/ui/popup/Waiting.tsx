import { say, t } from '../../locales/t.ts';
import { Button } from '../shared/Button.tsx';
import { EmptyState } from '../shared/EmptyState.tsx';
import { Spinner } from '../shared/Spinner.tsx';
import type { VaultState } from './use-vault.ts';

/** The first screen while there is no list to show. */
export function Waiting({ vault }: { vault: VaultState }) {
  const { overview, status, problem } = vault;
  if (problem) {
    return (
      <EmptyState icon="error" title={t('popup_cannotOpen')}>
        <p role="alert">{say(problem)}</p>
        <Button onClick={vault.reload}>{t('common_tryAgain')}</Button>
      </EmptyState>
    );
  }
  if (overview !== null) {
    return (
      <div class="if-slow">
        <Spinner />
      </div>
    );
  }
  if (status?.problem && !status.progress) {
    return (
      <EmptyState icon="offline" title={t('popup_firstSyncFailed')}>
        <p role="alert">{say(status.problem)}</p>
      </EmptyState>
    );
  }
  const { done = 0, total = 0 } = status?.progress ?? {};
  return (
    <EmptyState icon="sync" title={t('popup_firstSync')}>
      <progress aria-label={t('popup_firstSync')} {...(total ? { value: done, max: total } : {})} />
      <p>
        {total
          ? t('popup_progress', { done: done.toLocaleString(), total: total.toLocaleString() })
          : t('popup_waitingForServer')}
      </p>
    </EmptyState>
  );
}
