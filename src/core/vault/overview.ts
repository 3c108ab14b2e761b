import { isRestricted } from '../access/item-rules.ts';
import { grantOf, type Subject } from '../access/model.ts';
import { isTypeRestricted } from '../access/policies.ts';
import { purposeOf } from '../access/reserved.ts';
import type { SymmetricKey } from '../crypto/keys.ts';
import { decryptName } from '../item/content.ts';
import { byName } from '../name-order.ts';
import type { SyncReply } from '../server/sync-schema.ts';
import type { ItemClass } from './index-format.ts';
import type { VaultOverview } from './views.ts';

export type KeyOf = (organizationId: string | null) => SymmetricKey | undefined;

/** A policy that restricts an item type also hides it. */
export function isListed(subject: Subject, itemClass: ItemClass): boolean {
  return !itemClass.reserved && !isTypeRestricted(subject, itemClass.organizationId, itemClass.type);
}

function count(subject: Subject, classes: ItemClass[], classOf: Uint32Array) {
  const sizes = new Uint32Array(classes.length);
  for (const position of classOf) sizes[position]!++;

  const counts = { all: 0, personal: 0, favorites: 0, trash: 0, archive: 0, restricted: 0, broken: 0 };
  const within = new Map<string | null, number>();
  for (const [position, itemClass] of classes.entries()) {
    const size = isListed(subject, itemClass) ? sizes[position]! : 0;
    if (itemClass.state !== 'active') {
      counts[itemClass.state === 'trashed' ? 'trash' : 'archive'] += size;
      continue;
    }
    counts.all += size;
    if (itemClass.organizationId === null) counts.personal += size;
    if (itemClass.favorite) counts.favorites += size;
    if (itemClass.broken) counts.broken += size;
    if (isRestricted(itemClass)) counts.restricted += size;
    for (const id of [...itemClass.collectionIds, itemClass.folderId])
      within.set(id, (within.get(id) ?? 0) + size);
  }
  return { counts, within };
}

/** The same overview, with the counts of these items. */
export function recounted(
  overview: VaultOverview,
  classes: ItemClass[],
  classOf: Uint32Array,
): VaultOverview {
  const { counts, within } = count(overview.subject, classes, classOf);
  const counted = <Entry extends { id: string }>(entry: Entry) => ({
    ...entry,
    count: within.get(entry.id) ?? 0,
  });
  return {
    ...overview,
    counts,
    collections: overview.collections.map(counted),
    folders: overview.folders.map(counted),
  };
}

export function overviewOf(
  reply: SyncReply,
  subject: Subject,
  keyOf: KeyOf,
  classes: ItemClass[],
  classOf: Uint32Array,
): VaultOverview {
  const { counts, within } = count(subject, classes, classOf);
  return {
    subject,
    counts,
    organizations: reply.profile.organizations.map(({ id, name }) => ({ id, name })).toSorted(byName),
    collections: reply.collections
      .filter((collection) => !purposeOf(collection))
      .map((collection) => ({
        id: collection.id,
        organizationId: collection.organizationId,
        name: decryptName(collection.name, keyOf(collection.organizationId)),
        grant: grantOf(collection),
        count: within.get(collection.id) ?? 0,
      }))
      .toSorted(byName),
    folders: reply.folders
      .map(({ id, name }) => ({ id, name: decryptName(name, keyOf(null)), count: within.get(id) ?? 0 }))
      .toSorted(byName),
  };
}
