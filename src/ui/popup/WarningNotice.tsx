import { t } from '../../locales/t.ts';
import { Notice } from '../shared/Notice.tsx';
import { useAsk } from '../shared/use-ask.ts';

/** Says why an admin's icon is marked. */
export function WarningNotice() {
  const warnings = useAsk('warning.status', {}, ['warning']).value?.warnings ?? [];
  return warnings.map(({ id, name, defeated, broken }) => (
    <Notice
      key={id}
      tone="warning"
      title={t('overview_warningTitle', { name })}
      actions={
        <a class="button compact" href={`/admin.html#overview?organization=${id}`} target="_blank">
          {t('overview_openOverview')}
        </a>
      }
    >
      {defeated > 0 && t('overview_warningDefeated', { count: defeated })}{' '}
      {broken > 0 && t('overview_warningBroken', { count: broken })}
    </Notice>
  ));
}
