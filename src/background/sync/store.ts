import { Problem } from '../../core/problem.ts';
import type { Cipher } from '../../core/server/sync-schema.ts';
import type { Vault } from '../../core/vault/read-index.ts';
import { readStored } from './item-store.ts';
import { rebuild } from './sync.ts';
import { requireVault } from './vault.ts';

interface StoredItem {
  cipher: Cipher;
  vault: Vault;
}

async function readRow(id: string): Promise<Cipher | null> {
  try {
    const [stored = ''] = await readStored([id]);
    const cipher = JSON.parse(stored) as Cipher;
    return cipher.id === id ? cipher : null;
  } catch {
    return null;
  }
}

/**
 * The ciphertext is read first, so a sync that ends in between can pair old ciphertext with new rights, but
 * never a new secret with old rights. Null when the index lists the item and its row is missing or unreadable.
 */
async function tryItem(id: string): Promise<StoredItem | null> {
  const stored = await readRow(id);
  const vault = await requireVault();
  const { organizationId, collectionIds, folderId, favorite } = vault.placement(id);
  return stored && { cipher: { ...stored, organizationId, collectionIds, folderId, favorite }, vault };
}

/** An item with the vault that speaks for it. If the device has lost it, the vault is fetched again. */
export async function readItem(id: string): Promise<StoredItem> {
  // Twice, since a sync that adds the item may have ended between the two reads.
  const item = (await tryItem(id)) ?? (await tryItem(id));
  if (item) return item;
  await rebuild().catch(() => {});
  const fetched = await tryItem(id);
  if (!fetched) throw new Problem('vault_itemLost');
  return fetched;
}
