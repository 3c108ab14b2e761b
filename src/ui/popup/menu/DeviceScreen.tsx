import { t } from '../../../locales/t.ts';
import { CopyField } from '../../shared/CopyField.tsx';
import { DetailRow } from '../../shared/DetailRow.tsx';
import { ProblemNotice } from '../../shared/ProblemNotice.tsx';
import { useAsk } from '../../shared/use-ask.ts';
import { Screen } from '../Screen.tsx';
import type { ScreenProps } from '../route.ts';

const TONES = { approved: 'success', notApproved: 'plain', withdrawn: 'warning' } as const;

export function DeviceScreen({ back }: ScreenProps) {
  const { value: device, problem } = useAsk('binding.device', {}, ['vault']);
  return (
    <Screen title={t('binding_thisDevice')} back={back}>
      <ProblemNotice problem={problem} />
      {device && (
        <>
          <p>{t('binding_thisDeviceIntro')}</p>
          <CopyField label={t('binding_code')} value={device.code} rows={6} hint={t('binding_codeHint')} />
          {device.organizations.length > 0 && (
            <div class="card">
              {device.organizations.map(({ id, name, standing }) => (
                <DetailRow key={id} label={name}>
                  <span class={`badge tone-${TONES[standing]}`}>{t(`binding_standing_${standing}`)}</span>
                </DetailRow>
              ))}
            </div>
          )}
        </>
      )}
    </Screen>
  );
}
