import type { ComponentChildren } from 'preact';
import { useState } from 'preact/hooks';
import type { Grant } from '../../core/access/model.ts';
import type { Member } from '../../core/access/organization.ts';
import type { Phrase } from '../../core/problem.ts';
import { t } from '../../locales/t.ts';
import { Button } from '../shared/Button.tsx';
import type { ViewProps } from './view.ts';
import { grantName, memberName } from './words.ts';

/** A phrase whose text parameters are untrusted names, each kept from reordering the words around it. */
export function Sentence({ phrase: { key, params = {} } }: { phrase: Phrase }) {
  const marked = Object.entries(params).map(([name, value]) => [
    name,
    typeof value === 'string' ? `\0${name}\0` : value,
  ]);
  const pieces = t(key, Object.fromEntries(marked)).split('\0');
  return <>{pieces.map((piece, at) => (at % 2 ? <bdi key={at}>{params[piece]}</bdi> : piece))}</>;
}

export function GrantBadge({ grant }: { grant: Grant | null }) {
  return <span class={`badge grant-${grant ?? 'none'}`}>{grantName(grant)}</span>;
}

export function MemberLabel({ member }: { member: Member }) {
  return (
    <span class="admin-label">
      <bdi>{memberName(member)}</bdi>
      {member.name && <bdi class="muted small">{member.email}</bdi>}
    </span>
  );
}

export function Link({ onClick, children }: { onClick: () => void; children: ComponentChildren }) {
  return (
    <button type="button" class="admin-link" onClick={onClick}>
      {children}
    </button>
  );
}

/** Heads a table row, and leads to what that member sees. */
export function MemberCell({ member, go }: { member: Member; go: ViewProps['go'] }) {
  return (
    <th scope="row">
      <Link onClick={() => go('member', member.id)}>
        <MemberLabel member={member} />
      </Link>
    </th>
  );
}

interface PagedProps<Entry> {
  entries: Entry[];
  size?: number;
  children: (shown: Entry[]) => ComponentChildren;
}

/** Renders the start of a list that may have thousands of entries, and more on request. */
export function Paged<Entry>({ entries, size = 50, children }: PagedProps<Entry>) {
  const [limit, setLimit] = useState(size);
  return (
    <>
      {children(entries.slice(0, limit))}
      {entries.length > limit && (
        <Button variant="quiet" compact class="admin-more" onClick={() => setLimit(Math.max(limit * 2, 50))}>
          {t('admin_more', { count: entries.length - limit })}
        </Button>
      )}
    </>
  );
}

interface ChipsProps<Entry> {
  label: string;
  entries: Entry[];
  name: (entry: Entry) => string;
  onOpen: (entry: Entry) => void;
}

/** A labelled run of names, each leading to its own view. */
export function Chips<Entry>({ label, entries, name, onOpen }: ChipsProps<Entry>) {
  if (entries.length === 0) return null;
  return (
    <div class="admin-chips row wrap">
      <span class="muted small">{label}</span>
      <Paged entries={entries} size={6}>
        {(shown) =>
          shown.map((entry, at) => (
            <button key={at} type="button" class="badge admin-chip" onClick={() => onOpen(entry)}>
              <bdi>{name(entry)}</bdi>
            </button>
          ))
        }
      </Paged>
    </div>
  );
}

interface TableProps {
  label: string;
  columns: string[];
  children: ComponentChildren;
}

/** Scrolls sideways, also from the keyboard, where the page is too narrow for it. */
export function Table({ label, columns, children }: TableProps) {
  return (
    <div class="admin-table card" role="group" aria-label={label} tabIndex={0}>
      <table class="table">
        <thead>
          <tr>
            {columns.map((column) => (
              <th key={column} scope="col">
                {column}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>{children}</tbody>
      </table>
    </div>
  );
}
