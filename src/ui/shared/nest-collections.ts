import { byName } from '../../core/name-order.ts';
import type { CollectionSummary } from '../../core/vault/views.ts';

export interface CollectionNode {
  collection: CollectionSummary;
  /** The part of the name below its parent. */
  label: string | null;
  children: CollectionNode[];
}

/**
 * One organisation's collections by their "Parent/Child" names. A member can hold a child without its
 * parent: it then hangs under the nearest ancestor that they do hold, and keeps the rest of its path.
 */
export function nestCollections(collections: readonly CollectionSummary[]): CollectionNode[] {
  const nodes = collections
    .toSorted(byName)
    .map((collection): CollectionNode => ({ collection, label: collection.name, children: [] }));
  const named = new Map(nodes.map((node) => [node.collection.name, node]));
  const roots: CollectionNode[] = [];
  for (const node of nodes) {
    const name = node.collection.name ?? '';
    let cut = name.lastIndexOf('/', name.length - 2);
    while (cut > 0 && !named.has(name.slice(0, cut))) cut = name.lastIndexOf('/', cut - 1);
    const parent = cut > 0 ? named.get(name.slice(0, cut)) : undefined;
    if (parent) node.label = name.slice(cut + 1);
    (parent?.children ?? roots).push(node);
  }
  return roots;
}
