import { t } from '../../../locales/t.ts';
import { Button } from '../../shared/Button.tsx';
import { Checkbox } from '../../shared/Checkbox.tsx';
import { ProblemNotice } from '../../shared/ProblemNotice.tsx';
import { send } from '../../shared/send.ts';
import { useAction } from '../../shared/use-action.ts';
import { useAsk } from '../../shared/use-ask.ts';

export function OfferSettings({ offerToSave }: { offerToSave: boolean }) {
  const hosts = useAsk('save.neverHosts', {}, ['offers']);
  const action = useAction();
  return (
    <section class="stack">
      <h2>{t('save_section')}</h2>
      <ProblemNotice problem={action.problem ?? hosts.problem} />
      <Checkbox
        label={t('save_setting')}
        hint={t('save_settingHint')}
        checked={offerToSave}
        onChange={(checked) => action.run(() => send('settings.set', { offerToSave: checked }))}
      />
      {hosts.value?.map((host) => (
        <div key={host} class="row">
          <span class="grow truncate" title={host}>
            {t('save_neverOn', { host })}
          </span>
          <Button
            variant="quiet"
            compact
            icon="close"
            label={t('save_offerAgain', { host })}
            onClick={() => action.run(() => send('save.offerAgain', { host }))}
          />
        </div>
      ))}
    </section>
  );
}
