import { useMemo } from 'preact/hooks';
import { buildEngine } from '../../core/access/engine.ts';
import type { Subject } from '../../core/access/model.ts';
import type { Organization } from '../../core/access/organization.ts';
import { checkExpectation, withShared } from '../../core/audit/expectations.ts';
import { findInOrganization } from '../../core/audit/findings.ts';
import type { Phrase } from '../../core/problem.ts';
import { say, t } from '../../locales/t.ts';
import { Notice } from '../shared/Notice.tsx';
import { Spinner } from '../shared/Spinner.tsx';
import { Tabs } from '../shared/Tabs.tsx';
import { formatDate } from '../shared/dates.ts';
import { useAsk } from '../shared/use-ask.ts';
import { Exports } from './Exports.tsx';
import { OVERVIEW, TABS } from './tabs.ts';
import { useOrganization } from './use-organization.ts';
import type { Place } from './use-place.ts';
import { scopeOf } from './words.ts';

interface Props {
  id: string;
  name: string;
  subject: Subject;
  syncedAt: number | null;
  syncProblem: Phrase | null;
  place: Place;
  moveTo: (place: Place) => void;
}

export function Workspace({ id, name, subject, syncedAt, syncProblem, place, moveTo }: Props) {
  const self = subject.memberships.find(({ organizationId }) => organizationId === id);
  const rights = JSON.stringify([self?.role, self?.permissions, self?.accessAll]);
  const { organization, readAt, problem = syncProblem } = useOrganization(id, rights, syncedAt);
  const engine = useMemo(() => organization && buildEngine(organization), [organization]);
  const findings = useMemo(() => (engine ? findInOrganization(engine) : []), [engine]);
  const local = useAsk('admin.expectations', { organizationId: id }, ['sync']);
  const verdicts = useMemo(
    () =>
      engine
        ? withShared(local.value ?? [], engine.organization).map((rule) => checkExpectation(engine, rule))
        : [],
    [engine, JSON.stringify(local.value)],
  );
  const go = (tab: string, selectedId: string | null = null) => moveTo({ ...place, tab, selectedId });
  const { id: selected, View } = TABS.find((tab) => tab.id === place.tab) ?? OVERVIEW;
  const broken = verdicts.filter(({ state }) => state === 'broken').length;

  const tabs = TABS.map((tab) => ({
    id: tab.id,
    group: tab.group && t(tab.group),
    label: (
      <>
        {t(tab.label)}
        {tab.id === 'expectations' && broken ? (
          <span class="badge tone-danger">{t('admin_brokenCount', { count: broken })}</span>
        ) : null}
      </>
    ),
  }));

  return (
    <>
      <div class="row wrap">
        <div class="admin-heading">
          <h1>
            <bdi>{name}</bdi>
          </h1>
          {organization && readAt && <Summary organization={organization} readAt={readAt} />}
        </div>
        {engine && <Exports engine={engine} />}
      </div>
      {problem && (
        <Notice tone="danger" title={t(organization ? 'admin_stale' : 'admin_unread')}>
          {say(problem)}
        </Notice>
      )}
      {organization && organization.gaps.length > 0 && selected !== OVERVIEW.id && (
        <Notice tone="warning" title={t('admin_partial')}>
          <ul>
            {organization.gaps.map((gap) => (
              <li key={gap}>{t(`admin_gap_${gap}`)}</li>
            ))}
          </ul>
        </Notice>
      )}
      {organization && engine && readAt ? (
        <div class="admin-views">
          <Tabs vertical label={t('admin_views')} tabs={tabs} selected={selected} onSelect={go}>
            <View
              {...{ organization, engine, subject, readAt, findings, local, verdicts, go }}
              selectedId={place.selectedId}
            />
          </Tabs>
        </div>
      ) : (
        !problem && <Spinner label={t('admin_reading')} />
      )}
    </>
  );
}

function Summary({ organization, readAt }: { organization: Organization; readAt: number }) {
  const parts = [
    ...scopeOf(organization),
    t(`admin_rules_${organization.server}`),
    t('admin_readAt', { time: formatDate(readAt) }),
  ];
  return <p class="muted">{parts.join(' · ')}</p>;
}
