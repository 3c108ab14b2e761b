import type { Activity } from '../../../background/activity/activity.ts';
import { say, t } from '../../../locales/t.ts';
import { EmptyState } from '../../shared/EmptyState.tsx';
import { ProblemNotice } from '../../shared/ProblemNotice.tsx';
import { formatAge } from '../../shared/dates.ts';
import { capitalized } from '../../shared/item-labels.ts';
import { useAsk } from '../../shared/use-ask.ts';
import { Screen } from '../Screen.tsx';
import type { ScreenProps } from '../route.ts';

function Entry({ entry }: { entry: Activity }) {
  const { action, refusal, host, itemName } = entry;
  return (
    <li class="detail">
      <div class="grow">
        <div class="row">
          <bdi class="truncate item-name">
            {itemName === null ? t('popup_itemGone') : itemName || t('popup_unnamed')}
          </bdi>
          {refusal && <span class="badge tone-danger">{t('popup_refused')}</span>}
        </div>
        <p class="muted small detail-value">
          {[t(`popup_action${capitalized(action)}`), host, formatAge(entry.at, Date.now())]
            .filter(Boolean)
            .join(' · ')}
        </p>
        {refusal && <p class="small detail-value">{say(refusal)}</p>}
      </div>
    </li>
  );
}

export function ActivityScreen({ back }: ScreenProps) {
  const { value: entries, problem } = useAsk('activity.list', {}, ['activity']);
  return (
    <Screen title={t('popup_activity')} back={back}>
      <ProblemNotice problem={problem} />
      {entries?.length === 0 && (
        <EmptyState icon="clock" title={t('popup_noActivity')}>
          <p>{t('popup_activityHint')}</p>
        </EmptyState>
      )}
      {entries?.[0] && (
        // It holds no control, so it must take the focus itself for the keyboard to scroll it.
        <ul class="card plain-list" tabIndex={0} aria-label={t('popup_activity')}>
          {entries.map((entry, at) => (
            <Entry key={at} entry={entry} />
          ))}
        </ul>
      )}
    </Screen>
  );
}
