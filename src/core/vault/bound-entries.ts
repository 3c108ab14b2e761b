// A bound login is listed and matched by what its file holds, so a sync opens the device records first.
import { reservedFor } from '../access/reserved.ts';
import { BoundLogin } from '../binding/bound-login.ts';
import { type DeviceKeys, type Keyring, openKeyring } from '../binding/keyring.ts';
import { readRecord } from '../binding/record.ts';
import type { SymmetricKey } from '../crypto/keys.ts';
import type { Cipher, SyncReply } from '../server/sync-schema.ts';
import { entryOf, type IndexEntry } from './index-entry.ts';

/** By organisation id, for those in which this device is approved. */
export async function openKeyrings(
  { ciphers, collections }: SyncReply,
  organizationKeys: ReadonlyMap<string, SymmetricKey>,
  device: DeviceKeys | undefined,
): Promise<Map<string | null, Keyring>> {
  const keyrings = new Map<string | null, Keyring>();
  for (const [id, key] of organizationKeys) {
    const collectionIds = reservedFor(
      'deviceRecord',
      collections.filter((each) => each.organizationId === id),
    );
    if (!device || collectionIds.length === 0) continue;
    const keyring = await openKeyring(readRecord({ ciphers, collectionIds, key }), device);
    if (keyring.standing === 'approved') keyrings.set(id, keyring);
  }
  return keyrings;
}

/** Changes when the device gains or loses a key, since rows that were derived before then no longer hold. */
export function keyringDigest(keyring: Keyring | undefined): string {
  return keyring ? `+${keyring.record.keys.length - keyring.ids.length}` : '';
}

export async function boundEntryOf(
  cipher: Cipher,
  ownerKey: SymmetricKey,
  keyring: Keyring,
): Promise<IndexEntry> {
  return entryOf((await BoundLogin.open(cipher, ownerKey, keyring)).plain, ownerKey, false);
}
