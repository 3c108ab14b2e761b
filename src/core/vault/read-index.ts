import { isRestricted } from '../access/item-rules.ts';
import type { ItemAccess } from '../access/model.ts';
import { Match, parseSaved, type SavedUri } from '../address/saved.ts';
import { heldGrants, type Placement } from '../item/placement.ts';
import { ItemType } from '../item/types.ts';
import { Problem } from '../problem.ts';
import { type IndexEntry, unpackEntry } from './index-entry.ts';
import type { IndexHead, ItemClass, VaultIndex } from './index-format.ts';
import { isListed } from './overview.ts';
import type { ItemSummary, VaultOverview } from './views.ts';

export interface Candidate {
  uris: SavedUri[];
  summary: ItemSummary;
}

/** One sync's vault, never changed afterwards. `summary`, `access` and `placement` throw `vault_itemGone`. */
export interface Vault {
  index: VaultIndex;
  overview: VaultOverview;
  equivalentDomains: IndexHead['equivalentDomains'];
  has(id: string): boolean;
  summary(id: string): ItemSummary;
  access(id: string): ItemAccess;
  placement(id: string): Placement;
  /** The active logins filed under any of these keys, with those that must always be tried. */
  candidates(siteKeys: string[] | 'all'): Candidate[];
}

function firstAddress(uris: SavedUri[]): string | undefined {
  for (const { uri, match } of uris) {
    const url = match === Match.regex ? null : parseSaved(uri);
    if (url) return url.origin + url.pathname;
  }
}

export function summaryOf(id: string, entry: IndexEntry, placement: Placement): ItemSummary {
  const { type, name, subtitle, reprompt, hasPassword, hasCode } = entry;
  const { organizationId, collectionIds, folderId, favorite, state } = placement;
  return {
    id,
    type,
    name,
    subtitle,
    organizationId,
    collectionIds,
    folderId,
    favorite,
    reprompt,
    state,
    restricted: isRestricted(placement),
    broken: entry.condition === 'broken',
    hasPassword,
    hasCode,
    address: firstAddress(entry.uris),
  };
}

const classAt = (index: VaultIndex, row: number): ItemClass => index.head.classes[index.classOf[row]!]!;
const entryAt = (index: VaultIndex, row: number): IndexEntry => unpackEntry(index.column('entries')[row]!);

export function summaryAt(index: VaultIndex, row: number, entry = entryAt(index, row)): ItemSummary {
  return summaryOf(index.column('ids')[row]!, entry, classAt(index, row));
}

/** Finds rows by site key with one native string search for each key, and builds no table of keys. */
function siteFinder(index: VaultIndex): (key: string) => number[] {
  const lines = index.column('sites');
  const text = lines.join('\n');
  const starts = new Uint32Array(lines.length + 1);
  for (let row = 0; row < lines.length; row++) starts[row + 1] = starts[row]! + lines[row]!.length + 1;
  return (key) => {
    const rows: number[] = [];
    let row = 0;
    for (let at = text.indexOf(`${key} `); at >= 0; at = text.indexOf(`${key} `, at + 1)) {
      if (text[at - 1] !== ' ') continue;
      while (starts[row + 1]! <= at) row++;
      rows.push(row);
    }
    return rows;
  };
}

export function readIndex(index: VaultIndex): Vault {
  const { overview, equivalentDomains } = index.head;
  const grants = new Map(overview.collections.map(({ id, grant }) => [id, grant]));
  let findSite: ReturnType<typeof siteFinder> | undefined;

  function rowOf(id: string): number {
    const row = index.column('ids').indexOf(id);
    if (row < 0) throw new Problem('vault_itemGone');
    return row;
  }

  function access(id: string): ItemAccess {
    const row = rowOf(id);
    const { organizationId, type, state, edit, viewPassword, canDelete, canRestore, collectionIds } = classAt(
      index,
      row,
    );
    const { condition } = entryAt(index, row);
    const rights = { edit, viewPassword, canDelete, canRestore };
    return {
      kind: 'item',
      organizationId,
      type,
      state,
      condition,
      ...rights,
      grants: heldGrants(collectionIds, grants),
    };
  }

  function candidates(siteKeys: string[] | 'all'): Candidate[] {
    const rows =
      siteKeys === 'all'
        ? index.classOf.keys()
        : new Set([...siteKeys, '*'].filter(Boolean).flatMap((findSite ??= siteFinder(index))));
    const found: Candidate[] = [];
    for (const row of rows) {
      const itemClass = classAt(index, row);
      const usable = itemClass.type === ItemType.login && itemClass.state === 'active';
      if (!usable || !isListed(overview.subject, itemClass)) continue;
      const entry = entryAt(index, row);
      found.push({ uris: entry.uris, summary: summaryAt(index, row, entry) });
    }
    return found;
  }

  return {
    index,
    overview,
    equivalentDomains,
    has: (id) => index.column('ids').includes(id),
    summary: (id) => summaryAt(index, rowOf(id)),
    placement: (id) => classAt(index, rowOf(id)),
    access,
    candidates,
  };
}
