import { useMemo, useState } from 'preact/hooks';
import { compareSight } from '../../core/access/compare.ts';
import { buildEngine } from '../../core/access/engine.ts';
import { legacyOf, migrate, type MigrationRules } from '../../core/access/migration.ts';
import { GRANTS } from '../../core/access/model.ts';
import type { Group, Member, Organization } from '../../core/access/organization.ts';
import { t } from '../../locales/t.ts';
import { EmptyState } from '../shared/EmptyState.tsx';
import { Select } from '../shared/Select.tsx';
import { ApplyMigration } from './manage/ApplyMigration.tsx';
import { Chips, GrantBadge, MemberLabel, Paged, Table } from './parts.tsx';
import type { ViewProps } from './view.ts';
import { itemName, roleName } from './words.ts';

const isMember = (holder: Member | Group): holder is Member => 'role' in holder;

function Holding({ organization, holder }: { organization: Organization; holder: Member | Group }) {
  const legacy = isMember(holder)
    ? legacyOf(organization, holder)
    : holder.accessAll
      ? (['accessAll'] as const)
      : [];
  const counts = GRANTS.map((grant) => ({
    grant,
    count: holder.grants.filter((held) => held.grant === grant).length,
  }));
  return (
    <td>
      <ul class="admin-reasons plain-list">
        {isMember(holder) && <li>{roleName(holder)}</li>}
        {legacy.map((what) => what !== 'manager' && <li key={what}>{t(`admin_legacy_${what}`)}</li>)}
        {counts.map(
          ({ grant, count }) =>
            count > 0 && (
              <li key={grant}>
                <GrantBadge grant={grant} /> {t('admin_collections', { count })}
              </li>
            ),
        )}
      </ul>
    </td>
  );
}

export function MigrationView(props: ViewProps) {
  const { organization, engine, go } = props;
  const [rules, setRules] = useState<MigrationRules>('documented');
  const { after, changed, sights } = useMemo(() => {
    const after = migrate(organization, rules);
    const now = [...after.groups, ...after.members];
    const changed = [...organization.groups, ...organization.members]
      .map((was, at) => ({ was, is: now[at] ?? was }))
      .filter(({ was, is }) => was !== is);
    return { after, changed, sights: changed.length > 0 ? compareSight(engine, buildEngine(after)) : [] };
  }, [engine, rules]);

  if (changed.length === 0) {
    return (
      <EmptyState
        icon="check"
        title={t(organization.gaps.includes('memberDetails') ? 'admin_noMigrationSeen' : 'admin_noMigration')}
      >
        {t('admin_migrationHint')}
      </EmptyState>
    );
  }
  return (
    <div class="stack">
      <p class="muted">{t('admin_migrationHint')}</p>
      <div class="admin-filters">
        <Select
          label={t('admin_migrationRules')}
          hint={t(`admin_migrationHow_${rules}`)}
          value={rules}
          options={(['documented', 'server'] as const).map((value) => ({
            value,
            label: t(`admin_migration_${value}`),
          }))}
          onChange={setRules}
        />
      </div>
      <Paged entries={changed}>
        {(shown) => (
          <Table
            label={t('admin_tabMigration')}
            columns={[t('admin_who'), t('admin_before'), t('admin_after')]}
          >
            {shown.map(({ was, is }) => (
              <tr key={was.id}>
                <th scope="row">
                  {isMember(was) ? (
                    <MemberLabel member={was} />
                  ) : (
                    <>
                      {t('admin_group')} <bdi>{was.name}</bdi>
                    </>
                  )}
                </th>
                <Holding organization={organization} holder={was} />
                <Holding organization={after} holder={is} />
              </tr>
            ))}
          </Table>
        )}
      </Paged>
      <div>
        <ApplyMigration view={props} rules={rules} />
      </div>
      <h2>{t('admin_sightChanges')}</h2>
      {sights.length === 0 && <p class="muted">{t('admin_nobody')}</p>}
      <Paged entries={sights} size={25}>
        {(shown) =>
          shown.map(({ member, items }) => (
            <div key={member.id} class="card pad stack tight">
              <MemberLabel member={member} />
              {[...Map.groupBy(items, (change) => change.after)].map(([sight, changes]) => (
                <Chips
                  key={sight}
                  label={t(`admin_becomes_${sight}`)}
                  entries={changes}
                  name={({ item }) => itemName(item)}
                  onOpen={({ item }) => go('items', item.id)}
                />
              ))}
            </div>
          ))
        }
      </Paged>
    </div>
  );
}
