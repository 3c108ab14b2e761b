import { t } from '../../../locales/t.ts';
import { SettingsScreen } from '../../account/SettingsScreen.tsx';
import { Screen } from '../Screen.tsx';
import type { ScreenProps } from '../route.ts';

export function SettingsPage({ back }: ScreenProps) {
  return (
    <Screen title={t('popup_settings')} back={back}>
      <SettingsScreen />
    </Screen>
  );
}
