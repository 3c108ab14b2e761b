import type { Choices } from '../../core/settings/choices.ts';
import { t } from '../../locales/t.ts';
import { Select } from '../shared/Select.tsx';

const SITES = ['vault', 'all', 'none'] as const;

interface Props {
  settings: Pick<Choices, 'passkeySites'>;
  choose: (change: Partial<Choices>) => void;
}

export function PasskeySettings({ settings, choose }: Props) {
  return (
    <Select
      label={t('passkey_sites')}
      hint={t('passkey_sitesHint')}
      value={settings.passkeySites}
      options={SITES.map((value) => ({ value, label: t(`passkey_sites_${value}`) }))}
      onChange={(passkeySites) => choose({ passkeySites })}
    />
  );
}
