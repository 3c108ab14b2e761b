import { fold } from '../fold.ts';
import { typedHost, unpackEntry } from './index-entry.ts';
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

/** Whether one of the row's addresses holds the text. Only hosts are in the search column, so this is slower. */
function hasAddress(index: VaultIndex, row: number, text: string): boolean {
  return unpackEntry(index.column('entries')[row]!).uris.some(({ uri }) => fold(uri).includes(text));
}

/** A test of a row for one word. A pasted address finds the items for its host, whatever page it is of. */
function finderOf(index: VaultIndex, word: string): (text: string, row: number) => boolean {
  if (!/[/?#]/.test(word)) return (text) => text.includes(word);
  const host = typedHost(word).replace(/^www\./, '');
  // "prod/db" is more likely a part of a name than a host with a path.
  const isAddress = word.includes('://') || host.includes('.');
  return (text, row) =>
    text.includes(word) || (text.includes(host) && (isAddress || hasAddress(index, row, word)));
}

/**
 * Items whose name, subtitle or addresses hold every word. Names that start with the search come first, and so do
 * items with the very address that was searched for.
 */
export function listItems(index: VaultIndex, { search = '', scope, offset, limit }: Query): ItemPage {
  const { subject } = index.head.overview;
  const wanted = index.head.classes.map(
    (itemClass) => inScope(itemClass, scope) && isListed(subject, itemClass),
  );
  const phrase = fold(search).trim();
  const words = phrase.split(' ').filter(Boolean);
  const finders = words.map((word) => finderOf(index, word));
  const hasPath = /[^/]\/[^/]/.test(phrase);
  const texts = words.length ? index.column('search') : null;

  const end = offset + limit;
  const leading: number[] = [];
  const others: number[] = [];
  let total = 0;
  rows: for (let row = 0; row < index.classOf.length; row++) {
    if (!wanted[index.classOf[row]!]) continue;
    const text = texts?.[row] ?? '';
    for (const finds of finders) if (!finds(text, row)) continue rows;
    total++;
    if (leading.length >= end) continue;
    if (text.startsWith(phrase) || (hasPath && hasAddress(index, row, phrase))) leading.push(row);
    else if (others.length < end) others.push(row);
  }
  return { items: [...leading, ...others].slice(offset, end).map((row) => summaryAt(index, row)), total };
}
