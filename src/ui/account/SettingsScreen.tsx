import type { Choices } from '../../core/settings/choices.ts';
import { t } from '../../locales/t.ts';
import { OfferSettings } from '../popup/offer/OfferSettings.tsx';
import { PasskeySettings } from '../passkey/PasskeySettings.tsx';
import { Checkbox } from '../shared/Checkbox.tsx';
import { Notice } from '../shared/Notice.tsx';
import { ProblemNotice } from '../shared/ProblemNotice.tsx';
import { Select } from '../shared/Select.tsx';
import { Spinner } from '../shared/Spinner.tsx';
import { type MessageReply, send } from '../shared/send.ts';
import { useAction } from '../shared/use-action.ts';
import { useAsk } from '../shared/use-ask.ts';
import { QuickUnlockSettings } from './QuickUnlockSettings.tsx';
import './account.css';

interface Props {
  settings: MessageReply<'settings.get'>;
  choose: (change: Partial<Choices>) => void;
}

const MATCH_RULES = ['Domain', 'Host', 'Prefix', 'Exact', 'Pattern', 'Never'] as const;

function minutesText(count: number): string {
  return count % 60 ? t('account_minutes', { count }) : t('account_hours', { count: count / 60 });
}

/** The usual amounts that the limit allows, with the limit itself and the present amount. */
function amounts(
  usual: number[],
  present: number | null,
  limit: number | null,
  label: (count: number) => string,
) {
  return [...new Set([...usual, present, limit])]
    .filter((amount): amount is number => amount !== null && amount <= (limit ?? Infinity))
    .sort((one, other) => one - other)
    .map((value) => ({ value, label: label(value) }));
}

function Switch({
  name,
  settings,
  choose,
}: Props & { name: Props['settings']['limits']['forced'][number] | 'fieldButton' | 'copyCodeAfterFill' }) {
  return (
    <Checkbox
      label={t(`account_${name}`)}
      hint={t(`account_${name}Hint`)}
      denied={settings.limits.forced.some((forced) => forced === name) ? t('account_setByPolicy') : null}
      checked={settings[name]}
      onChange={(checked) => choose({ [name]: checked })}
    />
  );
}

function Locking(props: Props) {
  const { lockAfterMinutes, clipboardSeconds, limits } = props.settings;
  const limit = limits.maxLockMinutes;
  return (
    <section class="stack">
      <h2>{t('account_lockSection')}</h2>
      <Select<number | null>
        label={t('account_lockAfter')}
        hint={limit !== null && t('account_limitedByPolicy', { limit: minutesText(limit) })}
        value={lockAfterMinutes}
        options={[
          ...amounts([1, 5, 15, 30, 60, 240], lockAfterMinutes, limit, minutesText),
          ...(limit === null ? [{ value: null, label: t('account_onRestart') }] : []),
        ]}
        onChange={(minutes) => props.choose({ lockAfterMinutes: minutes })}
      />
      {limits.signsOut && <p class="small muted">{t('account_signsOut')}</p>}
      {import.meta.env.FIREFOX ? (
        <p class="small muted">{t('account_noSystemLock')}</p>
      ) : (
        <Switch {...props} name="lockOnSystemLock" />
      )}
      <Select
        label={t('account_clearClipboard')}
        value={clipboardSeconds}
        options={amounts([10, 20, 30, 60, 120, 300], clipboardSeconds, null, (count) =>
          t('account_seconds', { count }),
        )}
        onChange={(seconds) => props.choose({ clipboardSeconds: seconds })}
      />
    </section>
  );
}

function Filling(props: Props) {
  return (
    <section class="stack">
      <h2>{t('account_fillSection')}</h2>
      <Select
        label={t('account_defaultMatch')}
        hint={t('account_defaultMatchHint')}
        value={props.settings.defaultMatch}
        options={MATCH_RULES.map((rule, value) => ({ value, label: t(`account_match${rule}`) }))}
        onChange={(defaultMatch) => props.choose({ defaultMatch })}
      />
      <Switch {...props} name="fieldButton" />
      <PasskeySettings {...props} />
      <Switch {...props} name="copyCodeAfterFill" />
    </section>
  );
}

function Restricted(props: Props) {
  const { offlineLimitDays, requireSealedFill, guardedFillHosts, limits } = props.settings;
  const days = (count: number) => t('account_days', { count });
  const limit = limits.maxOfflineDays;
  return (
    <section class="stack">
      <h2>{t('account_restrictedSection')}</h2>
      <Switch {...props} name="submitAfterFill" />
      <Switch {...props} name="hostMatchRestricted" />
      <Switch {...props} name="refuseFillWhileBrowserSaves" />
      <Select
        label={t('account_offlineLimit')}
        hint={limits.offlineByPolicy && t('account_limitedByPolicy', { limit: days(limit) })}
        value={offlineLimitDays}
        options={amounts([1, 3, 7, 14, 30], offlineLimitDays, limit, days)}
        onChange={(count) => props.choose({ offlineLimitDays: count })}
      />
      {requireSealedFill && <p class="small muted">{t('account_sealedRequired')}</p>}
      {guardedFillHosts.length > 0 && (
        <p class="small muted">{t('account_guardedHosts', { hosts: guardedFillHosts.join(', ') })}</p>
      )}
    </section>
  );
}

/** Each change is saved at once. */
export function SettingsScreen() {
  const { value: settings, problem: unread } = useAsk('settings.get', {}, ['settings']);
  const { run, problem: unsaved } = useAction();
  const problem = unread ?? unsaved;
  if (!settings && !problem) return <Spinner />;
  const choose = (change: Partial<Choices>) => run(() => send('settings.set', change));
  const invalid = settings?.limits.invalidPolicyKeys.join(', ');
  return (
    <div class="settings stack">
      <ProblemNotice problem={problem} />
      {invalid && <Notice tone="warning">{t('account_invalidPolicy', { keys: invalid })}</Notice>}
      {settings && (
        <>
          <Locking settings={settings} choose={choose} />
          <QuickUnlockSettings signsOut={settings.limits.signsOut} />
          <Filling settings={settings} choose={choose} />
          <OfferSettings offerToSave={settings.offerToSave} />
          <Restricted settings={settings} choose={choose} />
        </>
      )}
    </div>
  );
}
