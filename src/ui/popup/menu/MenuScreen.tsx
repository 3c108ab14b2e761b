import { useState } from 'preact/hooks';
import { mayOpenAdmin } from '../../../core/access/facts.ts';
import { t } from '../../../locales/t.ts';
import { SignOutDialog } from '../../account/SignOutDialog.tsx';
import { ErrorReport } from '../../shared/ErrorReport.tsx';
import { Icon, type IconName } from '../../shared/Icon.tsx';
import { Screen } from '../Screen.tsx';
import type { ScreenProps } from '../route.ts';
import './menu.css';

function Entry({ icon, label, onClick }: { icon: IconName; label: string; onClick: () => void }) {
  return (
    <button type="button" class="menu-entry" onClick={onClick}>
      <Icon name={icon} />
      <span class="grow">{label}</span>
      <Icon name="chevronRight" size={14} />
    </button>
  );
}

function PageLink({ icon, label, href }: { icon: IconName; label: string; href: string }) {
  return (
    <a class="menu-entry" href={href} target="_blank">
      <Icon name={icon} />
      <span class="grow">{label}</span>
      <Icon name="external" size={14} />
    </a>
  );
}

export function MenuScreen({ overview, go, back }: ScreenProps) {
  const [leaving, setLeaving] = useState(false);
  const [reporting, setReporting] = useState(false);
  const administers = overview?.organizations.some(
    ({ id }) => mayOpenAdmin(overview.subject, id, overview.collections).allow,
  );
  return (
    <Screen title={t('popup_menu')} back={back}>
      <div class="card menu">
        {overview && (
          <Entry icon="generate" label={t('edit_generator')} onClick={() => go({ screen: 'generator' })} />
        )}
        {overview && (
          <Entry icon="folder" label={t('edit_folders')} onClick={() => go({ screen: 'folders' })} />
        )}
        <Entry icon="clock" label={t('popup_activity')} onClick={() => go({ screen: 'activity' })} />
        {overview && (
          <Entry icon="shield" label={t('binding_thisDevice')} onClick={() => go({ screen: 'device' })} />
        )}
        <Entry icon="settings" label={t('popup_settings')} onClick={() => go({ screen: 'settings' })} />
      </div>
      <div class="card menu">
        {administers && <PageLink icon="users" label={t('popup_adminPage')} href="/admin.html" />}
        <PageLink icon="shieldCheck" label={t('popup_selfCheck')} href="/selfcheck.html" />
        <PageLink icon="info" label={t('popup_welcome')} href="/welcome.html" />
        <Entry icon="warning" label={t('common_errorReport')} onClick={() => setReporting(true)} />
      </div>
      <div class="card menu">
        <Entry icon="signOut" label={t('account_signOut')} onClick={() => setLeaving(true)} />
      </div>
      {reporting && <ErrorReport onClose={() => setReporting(false)} />}
      {leaving && <SignOutDialog onClose={() => setLeaving(false)} />}
    </Screen>
  );
}
