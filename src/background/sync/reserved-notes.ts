import { type Purpose, reservedFor } from '../../core/access/reserved.ts';
import type { Cipher } from '../../core/server/sync-schema.ts';
import type { ItemClass } from '../../core/vault/index-format.ts';
import type { Vault } from '../../core/vault/read-index.ts';
import type { StoredNotes } from '../../core/vault/reserved-notes.ts';
import { readStored } from './item-store.ts';
import { ownerKey, requireVault } from './vault.ts';

/** The stored items of the wanted classes, in one transaction. One that the device has lost has only its id. */
export async function readItems({ index }: Vault, wanted: (placed: ItemClass) => boolean): Promise<Cipher[]> {
  const rows = index.column('ids').flatMap((id, row) => {
    const placed = index.head.classes[index.classOf[row] ?? -1];
    return placed && wanted(placed) ? { id, placed } : [];
  });
  const stored = await readStored(rows.map(({ id }) => id));
  return rows.map(({ id, placed: { organizationId, collectionIds, type } }, at) => ({
    type,
    ...JSON.parse(stored[at] ?? '{}'),
    id,
    organizationId,
    collectionIds,
  }));
}

/** The notes in which Keyveil keeps data of its own, as of the last sync. */
export async function readReservedNotes(
  organizationId: string | null,
  purpose: Purpose,
): Promise<StoredNotes> {
  const [vault, key] = await Promise.all([requireVault(), ownerKey(organizationId)]);
  const reserved = vault.index.head.reserved?.filter((each) => each.organizationId === organizationId) ?? [];
  const ciphers = await readItems(
    vault,
    (placed) => placed.organizationId === organizationId && placed.reserved === true,
  );
  // A sync that ended meanwhile may have deleted a note that was merged into another.
  if (vault !== (await requireVault())) return readReservedNotes(organizationId, purpose);
  return { ciphers, collectionIds: reservedFor(purpose, reserved), key };
}
