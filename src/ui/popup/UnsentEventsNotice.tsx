import { say, t } from '../../locales/t.ts';
import { Notice } from '../shared/Notice.tsx';
import { useAsk } from '../shared/use-ask.ts';

/** Only the member's own Keyveil can know that the event log is missing their entries. */
export function UnsentEventsNotice() {
  const unsent = useAsk('activity.unsent', {}, ['activity']).value;
  if (!unsent) return null;
  return (
    <Notice tone="warning" title={t('fill_eventsUnsentTitle', { count: unsent.count })}>
      {say(unsent.refusal)} {t('fill_eventsUnsent')}
    </Notice>
  );
}
