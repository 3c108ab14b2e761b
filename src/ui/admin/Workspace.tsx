import { useMemo, useState } from 'preact/hooks';
import { buildEngine } from '../../core/access/engine.ts';
import type { Subject } from '../../core/access/model.ts';
import type { Organization } from '../../core/access/organization.ts';
import { checkExpectation } from '../../core/audit/expectations.ts';
import type { Phrase } from '../../core/problem.ts';
import { say, t } from '../../locales/t.ts';
import { Notice } from '../shared/Notice.tsx';
import { Spinner } from '../shared/Spinner.tsx';
import { Tabs } from '../shared/Tabs.tsx';
import { formatDate } from '../shared/dates.ts';
import { useAsk } from '../shared/use-ask.ts';
import { ExpectationsView } from './ExpectationsView.tsx';
import { Exports } from './Exports.tsx';
import { FindingsView } from './FindingsView.tsx';
import { ItemsView } from './ItemsView.tsx';
import { LeaversView } from './LeaversView.tsx';
import { MatrixView } from './MatrixView.tsx';
import { MemberView } from './MemberView.tsx';
import { MigrationView } from './MigrationView.tsx';
import { RolesView } from './RolesView.tsx';
import { DevicesView } from './devices/DevicesView.tsx';
import { LoginsView } from './devices/LoginsView.tsx';
import { manageTabs } from './manage/tabs.ts';
import { useOrganization } from './use-organization.ts';
import type { AdminTab } from './view.ts';

const MATRIX: AdminTab = { id: 'matrix', label: 'admin_tabMatrix', View: MatrixView };
const TABS: AdminTab[] = [
  MATRIX,
  { id: 'items', label: 'admin_tabItems', View: ItemsView },
  { id: 'member', label: 'admin_tabMember', View: MemberView },
  { id: 'roles', label: 'admin_tabRoles', View: RolesView },
  { id: 'findings', label: 'admin_tabFindings', View: FindingsView },
  { id: 'leavers', label: 'admin_tabLeavers', View: LeaversView },
  { id: 'expectations', label: 'admin_tabExpectations', View: ExpectationsView },
  { id: 'migration', label: 'admin_tabMigration', View: MigrationView },
  ...manageTabs,
  { id: 'devices', label: 'binding_tabDevices', View: DevicesView },
  { id: 'logins', label: 'binding_tabLogins', View: LoginsView },
];

interface Props {
  id: string;
  name: string;
  subject: Subject;
  syncedAt: number | null;
  syncProblem: Phrase | null;
}

export function Workspace({ id, name, subject, syncedAt, syncProblem }: Props) {
  const self = subject.memberships.find(({ organizationId }) => organizationId === id);
  const rights = JSON.stringify([self?.role, self?.permissions, self?.accessAll]);
  const { organization, readAt, problem = syncProblem } = useOrganization(id, rights, syncedAt);
  const engine = useMemo(() => organization && buildEngine(organization), [organization]);
  const expectations = useAsk('admin.expectations', { organizationId: id }, ['sync']);
  // Only the tab goes into the address: the browser keeps its history in clear.
  const [place, setPlace] = useState({ tab: location.hash.slice(1), selectedId: null as string | null });
  const go = (tab: string, selectedId: string | null = null) => {
    history.replaceState(null, '', `#${tab}`);
    setPlace({ tab, selectedId });
  };
  const { id: selected, View } = TABS.find((tab) => tab.id === place.tab) ?? MATRIX;
  const broken = useMemo(
    () =>
      engine &&
      expectations.value?.filter((rule) => checkExpectation(engine, rule).state === 'broken').length,
    [engine, JSON.stringify(expectations.value)],
  );

  const tabs = TABS.map((tab) => ({
    id: tab.id,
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
      {organization && organization.gaps.length > 0 && (
        <Notice tone="warning" title={t('admin_partial')}>
          <ul>
            {organization.gaps.map((gap) => (
              <li key={gap}>{t(`admin_gap_${gap}`)}</li>
            ))}
          </ul>
        </Notice>
      )}
      {organization && engine ? (
        <Tabs label={t('admin_views')} tabs={tabs} selected={selected} onSelect={go}>
          <View {...{ organization, engine, subject, expectations, go }} selectedId={place.selectedId} />
        </Tabs>
      ) : (
        !problem && <Spinner label={t('admin_reading')} />
      )}
    </>
  );
}

function Summary({ organization, readAt }: { organization: Organization; readAt: number }) {
  const parts = [
    t('admin_members', { count: organization.members.length }),
    t('admin_groups', { count: organization.groups.length }),
    t('admin_collections', { count: organization.collections.length }),
    t('admin_items', { count: organization.items.length }),
    t(`admin_rules_${organization.server}`),
    t('admin_readAt', { time: formatDate(readAt) }),
  ];
  return <p class="muted">{parts.join(' · ')}</p>;
}
