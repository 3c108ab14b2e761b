// The rows of an index while it is being made: what each holds, their order, and their classes.
import { type Placement, placementKey } from '../item/placement.ts';
import { byName } from '../name-order.ts';
import type { Steps } from '../slices.ts';
import { type IndexEntry, packEntry, searchText, siteText, unpackEntry } from './index-entry.ts';
import { type Column, COLUMNS, type ItemClass, type VaultIndex } from './index-format.ts';
import { isNoteIn } from './reserved-notes.ts';

export interface IndexRow extends Record<Column, string> {
  name: string;
  placement: Placement;
  type: number;
  broken: boolean;
}

/** So many rows take about a millisecond to sort, merge or classify. */
const ROWS_IN_A_STEP = 500;

export function rowOf(id: string, digest: string, placement: Placement, entry: IndexEntry): IndexRow {
  return {
    ids: id,
    digests: digest,
    entries: packEntry(entry),
    search: searchText(entry),
    sites: siteText(entry),
    name: entry.name,
    placement,
    type: entry.type,
    broken: entry.condition === 'broken',
  };
}

export function rowAt(index: VaultIndex, at: number): IndexRow {
  const placement = index.head.classes[index.classOf[at]!]!;
  const cell = (name: Column) => index.column(name)[at]!;
  return {
    ids: cell('ids'),
    digests: cell('digests'),
    entries: cell('entries'),
    search: cell('search'),
    sites: cell('sites'),
    name: unpackEntry(cell('entries')).name,
    placement,
    type: placement.type,
    broken: placement.broken,
  };
}

/** By name, and broken items last, since they have none. */
export function inOrder(a: IndexRow, b: IndexRow): number {
  if (a.broken !== b.broken) return +a.broken - +b.broken;
  const order = byName(a, b);
  if (order !== 0) return order;
  if (a.search === b.search) return a.ids < b.ids ? -1 : 1;
  return a.search < b.search ? -1 : 1;
}

/** Two lists that are each in order, as one. */
export function* merged(one: IndexRow[], other: IndexRow[]): Steps<IndexRow[]> {
  const rows: IndexRow[] = [];
  let [a, b] = [0, 0];
  while (a < one.length && b < other.length) {
    rows.push(inOrder(one[a]!, other[b]!) <= 0 ? one[a++]! : other[b++]!);
    if (rows.length % ROWS_IN_A_STEP === 0) yield;
  }
  return rows.concat(one.slice(a), other.slice(b));
}

/** A merge sort, since the platform's cannot be interrupted. */
export function* sorted(rows: IndexRow[]): Steps<IndexRow[]> {
  yield;
  if (rows.length <= ROWS_IN_A_STEP) return rows.toSorted(inOrder);
  const half = rows.length >> 1;
  return yield* merged(yield* sorted(rows.slice(0, half)), yield* sorted(rows.slice(half)));
}

export function* columnsOf(rows: IndexRow[]): Steps<Record<Column, string[]>> {
  const columns: Record<Column, string[]> = { ids: [], digests: [], entries: [], search: [], sites: [] };
  for (const [at, row] of rows.entries()) {
    for (const name of COLUMNS) columns[name].push(row[name]);
    if (at % ROWS_IN_A_STEP === 0) yield;
  }
  return columns;
}

export function* classify(
  rows: IndexRow[],
  reservedIds: string[],
): Steps<{ classes: ItemClass[]; classOf: Uint32Array }> {
  const classes: ItemClass[] = [];
  const known = new Map<string, number>();
  const classOf = new Uint32Array(rows.length);
  for (const [at, { placement, type, broken }] of rows.entries()) {
    const key = `${type} ${broken} ${placementKey(placement)}`;
    let position = known.get(key);
    if (position === undefined) known.set(key, (position = classes.push({ ...placement, type, broken }) - 1));
    classOf[at] = position;
    if (at % ROWS_IN_A_STEP === 0) yield;
  }
  for (const each of classes) if (isNoteIn(each, reservedIds)) each.reserved = true;
  return { classes, classOf };
}
