import { useMemo, useState } from 'preact/hooks';
import { decide } from '../../../core/access/decide.ts';
import { organizationFacts } from '../../../core/access/facts.ts';
import { say, t } from '../../../locales/t.ts';
import { Button } from '../../shared/Button.tsx';
import { Notice } from '../../shared/Notice.tsx';
import { Select } from '../../shared/Select.tsx';
import { TextField } from '../../shared/TextField.tsx';
import { formatDate } from '../../shared/dates.ts';
import { denial } from '../../shared/denial.ts';
import type { ViewProps } from '../view.ts';
import { ListTable } from './ListTable.tsx';
import { EVENT_KINDS, eventLines } from './event-lines.ts';
import { useEvents } from './use-events.ts';
import { useShortList } from './use-short-list.tsx';

const DAY = 86_400_000;
/** The official server's limit. */
const MAX_DAYS = 367;
const KINDS = Object.keys(EVENT_KINDS) as (keyof typeof EVENT_KINDS)[];

/** As a date input writes it, in the local time zone. */
function dayOf(time: number): string {
  return new Date(time - new Date(time).getTimezoneOffset() * 60_000).toISOString().slice(0, 10);
}

function Log({ organization }: ViewProps) {
  const [from, setFrom] = useState(dayOf(Date.now() - 30 * DAY));
  const [to, setTo] = useState(dayOf(Date.now()));
  const [actor, setActor] = useState<string | null>(null);
  const [kind, setKind] = useState<(typeof KINDS)[number]>('all');
  const [start, end] = [Date.parse(`${from}T00:00`), Date.parse(`${to}T23:59:59.999`)];
  const valid = start >= 0 && start < end && end - start < MAX_DAYS * DAY;
  const log = useEvents(organization.id, valid ? { start, end } : null, organization);
  const lines = useMemo(() => eventLines(organization, log.events), [organization, log.events]);
  const wanted = lines.filter(
    (line) => EVENT_KINDS[kind](line.type) && (!actor || line.actingUserId === actor),
  );
  const list = useShortList(
    wanted,
    (line) => `${line.actor} ${line.what} ${line.target} ${line.ipAddress ?? ''}`,
    t('manage_searchEvents'),
    100,
  );
  const actors = organization.members.flatMap(({ userId, email }) =>
    userId ? { value: userId, label: email } : [],
  );
  const oldest = log.events.at(-1)?.date;

  return (
    <div class="stack">
      <div class="manage-filters">
        <TextField type="date" label={t('manage_from')} value={from} onInput={setFrom} />
        <TextField type="date" label={t('manage_to')} value={to} onInput={setTo} />
        <Select
          label={t('manage_member')}
          value={actor}
          onChange={setActor}
          options={[{ value: null, label: t('manage_anyone') }, ...actors]}
        />
        <Select
          label={t('manage_kind')}
          value={kind}
          onChange={setKind}
          options={KINDS.map((value) => ({ value, label: t(`manage_kind_${value}`) }))}
        />
        {list.search}
      </div>
      {!valid && <Notice tone="danger">{t('manage_badPeriod', { days: MAX_DAYS })}</Notice>}
      {valid && (
        <ListTable
          label={t('manage_events')}
          columns={[
            t('manage_when'),
            t('manage_member'),
            t('manage_event'),
            t('manage_concerns'),
            t('manage_ipAddress'),
          ]}
          rest={
            wanted.length > 0
              ? list.rest
              : !log.problem && (
                  <p class="muted pad" role="status">
                    {t(log.loading ? 'manage_loadingEvents' : 'manage_noEvents')}
                  </p>
                )
          }
        >
          {list.rows.map(({ key, date, actor: who, what, target, ipAddress }) => (
            <tr key={key}>
              <td class="manage-when">{formatDate(date, 'medium')}</td>
              <td>
                <bdi>{who}</bdi>
              </td>
              <td>{what}</td>
              <td>
                <bdi>{target}</bdi>
              </td>
              <td class="muted">{ipAddress}</td>
            </tr>
          ))}
        </ListTable>
      )}
      {log.problem && (
        <Notice tone="danger" actions={<Button onClick={log.loadMore}>{t('manage_retry')}</Button>}>
          {say(log.problem)}
        </Notice>
      )}
      {log.next && oldest && (
        <div class="row wrap">
          <Button busy={log.loading} onClick={log.loadMore}>
            {t('manage_olderEvents')}
          </Button>
          <span class="muted">{t('manage_readBackTo', { date: formatDate(oldest, 'medium') })}</span>
        </div>
      )}
    </div>
  );
}

export function EventsTab(view: ViewProps) {
  const denied = denial(decide(view.subject, 'readEvents', organizationFacts(view.organization.id)));
  return denied ? <Notice>{denied}</Notice> : <Log {...view} />;
}
