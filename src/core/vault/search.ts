import { fold } from '../fold.ts';
import type { ItemClass, VaultIndex } from './index-format.ts';
import { isListed } from './overview.ts';
import { summaryAt } from './read-index.ts';
import type { ItemPage } from './views.ts';

export type Scope =
  | { kind: 'collection' | 'folder'; id: string }
  | { kind: 'personal' | 'favorites' | 'trash' | 'archive' };

export interface Query {
  search?: string;
  scope?: Scope;
  offset: number;
  limit: number;
}

function inScope(itemClass: ItemClass, scope: Scope | undefined): boolean {
  if (scope?.kind === 'trash') return itemClass.state === 'trashed';
  if (scope?.kind === 'archive') return itemClass.state === 'archived';
  if (itemClass.state !== 'active') return false;
  switch (scope?.kind) {
    case 'collection':
      return itemClass.collectionIds.includes(scope.id);
    case 'folder':
      return itemClass.folderId === scope.id;
    case 'personal':
      return itemClass.organizationId === null;
    case 'favorites':
      return itemClass.favorite;
    default:
      return true;
  }
}

/** Items whose name, subtitle or hosts hold every word. Names that start with the search come first. */
export function listItems(index: VaultIndex, { search = '', scope, offset, limit }: Query): ItemPage {
  const { subject } = index.head.overview;
  const wanted = index.head.classes.map(
    (itemClass) => inScope(itemClass, scope) && isListed(subject, itemClass),
  );
  const phrase = fold(search).trim();
  const words = phrase.split(' ').filter(Boolean);
  const texts = words.length ? index.column('search') : null;

  const end = offset + limit;
  const leading: number[] = [];
  const others: number[] = [];
  let total = 0;
  rows: for (let row = 0; row < index.classOf.length; row++) {
    if (!wanted[index.classOf[row]!]) continue;
    const text = texts?.[row] ?? '';
    for (const word of words) if (!text.includes(word)) continue rows;
    total++;
    if (leading.length >= end) continue;
    if (text.startsWith(phrase)) leading.push(row);
    else if (others.length < end) others.push(row);
  }
  return { items: [...leading, ...others].slice(offset, end).map((row) => summaryAt(index, row)), total };
}
