import { hidesPasswords, showsPasswords } from '../../core/access/combine.ts';
import type { Engine } from '../../core/access/engine.ts';
import { type Grant, GRANTS, type Role } from '../../core/access/model.ts';
import { t } from '../../locales/t.ts';
import { Select } from '../shared/Select.tsx';
import { TextField } from '../shared/TextField.tsx';
import { grantName, searchFor } from './words.ts';

interface Filters {
  member: string;
  collection: string;
  groupId: string;
  role: Role | '';
  access: Grant | 'hidden' | 'visible' | '';
}

export const NO_FILTERS: Filters = { member: '', collection: '', groupId: '', role: '', access: '' };

/** The positions of the members and collections that pass. */
export function applyFilters(engine: Engine, { member, collection, groupId, role, access }: Filters) {
  const { members, collections } = engine.organization;
  const [isMember, isCollection] = [searchFor(member), searchFor(collection)];
  const rows = members.flatMap((each, at) => {
    const passes = (!groupId || each.groupIds.includes(groupId)) && (!role || each.role === role);
    return passes && isMember(`${each.name} ${each.email}`) ? [at] : [];
  });
  const columns = collections.flatMap(({ name }, at) => (isCollection(name ?? '') ? [at] : []));
  if (!access) return { rows, columns };
  const test =
    access === 'hidden'
      ? hidesPasswords
      : access === 'visible'
        ? showsPasswords
        : (grant: Grant | null) => grant === access;
  const wanted = (row: number, column: number) => test(engine.onCollection(row, column));
  return {
    rows: rows.filter((row) => columns.some((column) => wanted(row, column))),
    columns: columns.filter((column) => rows.some((row) => wanted(row, column))),
  };
}

export function FilterBar({
  engine,
  filters,
  onChange,
}: {
  engine: Engine;
  filters: Filters;
  onChange: (filters: Filters) => void;
}) {
  const { groups, members, gaps } = engine.organization;
  const set =
    <Name extends keyof Filters>(name: Name) =>
    (value: Filters[Name]) =>
      onChange({ ...filters, [name]: value });
  const any = { value: '', label: t('admin_any') } as const;
  const roles = [...new Set(members.flatMap(({ role }) => role ?? []))];
  return (
    <div class="admin-filters">
      <TextField type="search" label={t('admin_findMember')} value={filters.member} onInput={set('member')} />
      <TextField
        type="search"
        label={t('admin_findCollection')}
        value={filters.collection}
        onInput={set('collection')}
      />
      {groups.length > 0 && !gaps.includes('memberDetails') && (
        <Select
          label={t('admin_group')}
          value={filters.groupId}
          options={[any, ...groups.map(({ id, name }) => ({ value: id, label: name }))]}
          onChange={set('groupId')}
        />
      )}
      <Select
        label={t('admin_role')}
        value={filters.role}
        options={[any, ...roles.map((role) => ({ value: role, label: t(`role_${role}`) }))]}
        onChange={set('role')}
      />
      <Select<Filters['access']>
        label={t('admin_access')}
        value={filters.access}
        options={[
          any,
          { value: 'hidden', label: t('admin_passwordsHidden') },
          { value: 'visible', label: t('admin_passwordsVisible') },
          ...GRANTS.map((grant) => ({ value: grant, label: grantName(grant) })),
        ]}
        onChange={set('access')}
      />
    </div>
  );
}
