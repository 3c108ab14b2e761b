import type { ComponentChildren } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import type { Member } from '../../core/access/organization.ts';
import { t } from '../../locales/t.ts';
import { EmptyState } from '../shared/EmptyState.tsx';
import { TextField } from '../shared/TextField.tsx';
import { Paged } from './parts.tsx';
import { memberName, searchFor, standingOf } from './words.ts';

interface Props<Entry> {
  searchLabel: string;
  entries: Entry[];
  /** The name, a line under it, and anything else that a search should find. */
  lines: (entry: Entry) => string[];
  selectedId: string | null;
  onSelect: (id: string) => void;
  children: (selected: Entry) => ComponentChildren;
}

/** A searchable list beside the details of its selected entry. The list is one tab stop; arrows move in it. */
export function Picker<Entry extends { id: string }>(props: Props<Entry>) {
  const { entries, lines, onSelect } = props;
  const [search, setSearch] = useState('');
  const found = useMemo(() => {
    const matches = searchFor(search);
    return search ? entries.filter((entry) => matches(lines(entry).join(' '))) : entries;
  }, [entries, search]);
  const selected = found.find(({ id }) => id === props.selectedId) ?? found[0];

  function move(event: KeyboardEvent) {
    const entry = (event.target as HTMLElement).parentElement;
    const next = { ArrowDown: entry?.nextElementSibling, ArrowUp: entry?.previousElementSibling }[event.key];
    const button = next?.querySelector('button');
    if (!button) return;
    event.preventDefault();
    button.focus();
    button.click();
  }

  const row = (entry: Entry, tabStop: boolean) => (
    <li key={entry.id}>
      <button
        type="button"
        class="admin-label"
        aria-current={entry === selected || undefined}
        tabIndex={tabStop ? 0 : -1}
        onClick={() => onSelect(entry.id)}
        onKeyDown={move}
      >
        <bdi>{lines(entry)[0]}</bdi>
        <bdi class="muted small">{lines(entry)[1]}</bdi>
      </button>
    </li>
  );

  return (
    <div class="admin-split">
      <div class="admin-picker card">
        <TextField
          type="search"
          hideLabel
          label={props.searchLabel}
          placeholder={props.searchLabel}
          value={search}
          onInput={setSearch}
        />
        <div class="admin-picker-list">
          <Paged entries={found} size={100}>
            {(shown) => (
              <ul class="plain-list">
                {shown.map((entry, at) =>
                  row(entry, selected && shown.includes(selected) ? entry === selected : at === 0),
                )}
              </ul>
            )}
          </Paged>
        </div>
      </div>
      <div class="stack grow" key={selected?.id}>
        {selected ? (
          props.children(selected)
        ) : (
          <EmptyState icon="search" title={t(search ? 'admin_noMatch' : 'admin_nothing')} />
        )}
      </div>
    </div>
  );
}

const memberLines = (member: Member) => [memberName(member), standingOf(member), member.email];

/** Opens on a member who has something to show. */
export function MemberPicker(props: Omit<Props<Member>, 'searchLabel' | 'lines'>) {
  const selectedId =
    props.selectedId ?? props.entries.find(({ status }) => status === 'confirmed')?.id ?? null;
  return (
    <Picker {...props} selectedId={selectedId} searchLabel={t('admin_findMember')} lines={memberLines} />
  );
}
