import { useId, useMemo, useState } from 'preact/hooks';
import { hidesPasswords, showsPasswords } from '../../core/access/combine.ts';
import { accessToCollection } from '../../core/access/effective-access.ts';
import { type Grant, GRANTS } from '../../core/access/model.ts';
import { t } from '../../locales/t.ts';
import { Button } from '../shared/Button.tsx';
import { EmptyState } from '../shared/EmptyState.tsx';
import { applyFilters, FilterBar, NO_FILTERS } from './MatrixFilters.tsx';
import { MatrixGrid } from './MatrixGrid.tsx';
import { Reasons } from './Reasons.tsx';
import { Chips, GrantBadge, MemberLabel } from './parts.tsx';
import type { ViewProps } from './view.ts';
import { collectionName, grantName, itemName, memberName, standingOf } from './words.ts';

function CellDetails({ engine, go, row, column }: ViewProps & { row: number; column: number }) {
  const { organization } = engine;
  const [member, collection] = [organization.members[row], organization.collections[column]];
  if (!member || !collection) return null;
  const effective = accessToCollection(organization, member, collection.id);
  const uncovered = hidesPasswords(effective.grant)
    ? (engine.itemsIn[column] ?? []).filter((item) => showsPasswords(engine.onItem(row, item)))
    : [];
  return (
    <>
      <div class="stack" role="status">
        <MemberLabel member={member} />
        <h2>
          <bdi>{collectionName(organization, collection.id)}</bdi>
        </h2>
        <p>
          <GrantBadge grant={effective.grant} />
        </p>
        <Reasons organization={organization} member={member} effective={effective} />
      </div>
      <Chips
        label={t('admin_uncovered')}
        entries={uncovered.flatMap((at) => organization.items[at] ?? [])}
        name={itemName}
        onOpen={({ id }) => go('items', id)}
      />
      <Button icon="user" onClick={() => go('member', member.id)}>
        {t('admin_viewAsThis')}
      </Button>
    </>
  );
}

export function MatrixView(props: ViewProps) {
  const { engine, organization } = props;
  const hintId = useId();
  const [filters, setFilters] = useState(NO_FILTERS);
  const [chosen, choose] = useState({ row: 0, column: 0 });
  const { rows, columns } = useMemo(() => applyFilters(engine, filters), [engine, filters]);
  const active = {
    row: Math.min(chosen.row, rows.length - 1),
    column: Math.min(chosen.column, columns.length - 1),
  };

  const looks = useMemo(() => {
    const look = (name: string, text: string) => ({ class: `grant-${name}`, text });
    const hiddenGroups = organization.gaps.includes('memberDetails') && organization.settings.useGroups;
    return {
      grants: new Map(GRANTS.map((grant) => [grant as Grant | null, look(grant, grantName(grant))])),
      none: look('none', grantName(null)),
      unseen: look('none', t(hiddenGroups ? 'admin_noneSeen' : 'admin_noAccess')),
      console: look('console', t('admin_consoleOnly')),
    };
  }, [organization]);

  function cell(row: number, column: number) {
    const member = rows[row] ?? 0;
    const { barred, adminRoute } = engine.footings[member] ?? {};
    const without = barred ? looks.none : adminRoute === 'none' ? looks.unseen : looks.console;
    return looks.grants.get(engine.onCollection(member, columns[column] ?? 0)) ?? without;
  }

  function rowHead(row: number) {
    const member = organization.members[rows[row] ?? 0];
    return (
      <>
        <bdi title={member?.email}>{memberName(member)}</bdi>
        <span class="muted small">{member && standingOf(member)}</span>
      </>
    );
  }

  return (
    <div class="stack admin-fill">
      <FilterBar
        engine={engine}
        filters={filters}
        onChange={(next) => {
          setFilters(next);
          choose({ row: 0, column: 0 });
        }}
      />
      {rows.length > 0 && columns.length > 0 ? (
        <div class="matrix-layout">
          <MatrixGrid
            key={JSON.stringify(filters)}
            label={t('admin_matrixLabel')}
            corner={t('admin_members', { count: rows.length })}
            describedBy={hintId}
            rows={rows.length}
            columns={columns.length}
            columnHead={(column) =>
              organization.collections[columns[column] ?? 0]?.name ?? t('admin_unreadable')
            }
            {...{ rowHead, cell, active }}
            onActive={choose}
          />
          <section class="matrix-details card pad stack" aria-label={t('admin_why')}>
            <CellDetails {...props} row={rows[active.row] ?? 0} column={columns[active.column] ?? 0} />
            <p id={hintId} class="muted small">
              {t('admin_matrixHint')}
            </p>
          </section>
        </div>
      ) : (
        <EmptyState icon="search" title={t(filters === NO_FILTERS ? 'admin_nothing' : 'admin_noMatch')}>
          {filters !== NO_FILTERS && (
            <Button onClick={() => setFilters(NO_FILTERS)}>{t('admin_clearFilters')}</Button>
          )}
        </EmptyState>
      )}
    </div>
  );
}
