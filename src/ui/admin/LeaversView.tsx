import { useMemo, useState } from 'preact/hooks';
import type { Member } from '../../core/access/organization.ts';
import { type Exposure, exposureOf, isDue, protectedFrom, revokedAt } from '../../core/audit/leavers.ts';
import type { Table as ExportTable } from '../../core/audit/tables.ts';
import { PASSKEYS_PATH } from '../../core/item/secret-fields.ts';
import { t } from '../../locales/t.ts';
import { EmptyState } from '../shared/EmptyState.tsx';
import { Notice } from '../shared/Notice.tsx';
import { TextField } from '../shared/TextField.tsx';
import { formatDate } from '../shared/dates.ts';
import { ExportButtons } from './Exports.tsx';
import { ExposureTable } from './ExposureTable.tsx';
import { MemberPicker } from './Picker.tsx';
import { useHistory } from './use-history.ts';
import type { ViewProps } from './view.ts';
import { memberName, standingOf } from './words.ts';

function exposureTable(member: Member, exposures: Exposure[]): ExportTable {
  return {
    columns: ['member', 'item_id', 'item', 'could_see_password', 'password_changed_at', 'since_leaving'],
    rows: exposures.map(({ item, sight, state }) => {
      const changed = item.passwordChanged === null ? '' : new Date(item.passwordChanged).toISOString();
      return [member.email, item.id, item.name, sight === 'see', changed, state];
    }),
  };
}

function Leaver({ organization, go, member, logged }: ViewProps & { member: Member; logged: number | null }) {
  const [day, setDay] = useState('');
  // The end of the day: a password changed on their last day may still have reached them.
  const leftAt = Date.parse(`${day}T23:59:59.999`) || logged;
  const exposures = useMemo(() => exposureOf(organization, member, leftAt), [organization, member, leftAt]);
  const due = exposures.filter(isDue).length;
  const hint = logged ? t('admin_revokedAt', { time: formatDate(logged) }) : t('admin_leftHint');
  const spared = useMemo(() => protectedFrom(organization, member), [organization, member]);
  const older = spared.filter(
    ({ binding, secrets }) => binding?.othersExposed || secrets.includes(PASSKEYS_PATH),
  ).length;

  return (
    <>
      <h2>
        <bdi>{memberName(member)}</bdi> <span class="badge">{standingOf(member)}</span>
      </h2>
      <p class="muted">{t('admin_leaversHint')}</p>
      {member.status !== 'revoked' && (
        <Notice tone={member.status === 'confirmed' ? 'warning' : 'info'}>
          {t(member.status === 'confirmed' ? 'admin_stillMember' : 'admin_neverConfirmed')}
        </Notice>
      )}
      <div class="admin-date">
        <TextField type="date" label={t('admin_leftOn')} value={day} onInput={setDay} hint={hint} />
      </div>
      {spared.length > 0 && (
        <Notice tone={older > 0 ? 'warning' : 'success'}>
          {t('binding_spared', { count: spared.length })}{' '}
          {older > 0 && t('binding_sparedOlder', { count: older })}
        </Notice>
      )}
      {exposures.length === 0 ? (
        <EmptyState icon="shieldCheck" title={t('admin_noExposure')} />
      ) : (
        <>
          <div class="row wrap">
            <h3 class="admin-heading">{t('admin_toChange', { due, total: exposures.length })}</h3>
            <ExportButtons
              organization={organization}
              name="passwords-to-change"
              table={() => exposureTable(member, exposures)}
            />
          </div>
          <ExposureTable since={t('admin_sinceLeaving')} exposures={exposures} go={go} />
        </>
      )}
    </>
  );
}

export function LeaversView(props: ViewProps) {
  const { organization, selectedId, go } = props;
  const events = useHistory(organization).value?.events ?? [];
  const members = useMemo(
    () =>
      organization.members.toSorted(
        (a, b) => Number(b.status === 'revoked') - Number(a.status === 'revoked'),
      ),
    [organization],
  );
  return (
    <MemberPicker
      entries={members}
      selectedId={selectedId ?? members[0]?.id ?? null}
      onSelect={(id) => go('leavers', id)}
    >
      {(member) => <Leaver {...props} member={member} logged={revokedAt(member, events)} />}
    </MemberPicker>
  );
}
