import type { Collection, DeviceBinding, Item } from '../../access/organization.ts';
import { reservedFor } from '../../access/reserved.ts';
import { recipientOf } from '../../binding/age.ts';
import { BoundLogin } from '../../binding/bound-login.ts';
import { type DeviceKeys, type Keyring, openKeyring } from '../../binding/keyring.ts';
import { devicesWithoutKey, isKeyDue, readRecord } from '../../binding/record.ts';
import type { SymmetricKey } from '../../crypto/keys.ts';
import { textOrNull } from '../../item/json.ts';
import { collectionIdsOf } from '../../item/placement.ts';
import type { Cipher } from '../../server/sync-schema.ts';
import { isNoteIn } from '../../vault/reserved-notes.ts';

/** `binding` is undefined when it is off, or the reader cannot see the record. */
export async function readBinding(
  ciphers: Cipher[],
  collections: Collection[],
  key: SymmetricKey,
  device: DeviceKeys,
): Promise<{ keyring: Keyring; binding?: DeviceBinding }> {
  const collectionIds = reservedFor('deviceRecord', collections);
  const record = readRecord({ ciphers, collectionIds, key });
  const keyring = await openKeyring(record, device);
  const notes = ciphers.filter((cipher) => isNoteIn(cipher, collectionIds));
  const noteCollectionIds = [...new Set(notes.flatMap(collectionIdsOf))];
  const collectionId = noteCollectionIds.find((id) => collectionIds.includes(id));
  if (!collectionId) return { keyring };
  const binding = {
    collectionId,
    noteCollectionIds,
    fault: record.fault,
    devices: record.devices,
    thisDevice: device.own ? await recipientOf(device.own) : null,
    standing: keyring.standing,
    keyDue: isKeyDue(record),
    withoutKey: devicesWithoutKey(record).length,
  };
  return { keyring, binding };
}

export type BoundOutline = Pick<Item, 'addresses' | 'secrets' | 'binding'>;

/** A bound login by what its file holds. `outline` is for the item as it would be without its binding. */
export async function outlineBound(
  cipher: Cipher,
  key: SymmetricKey,
  keyring: Keyring,
  outline: (plain: Cipher) => Item,
): Promise<BoundOutline> {
  const login = await BoundLogin.open(cipher, key, keyring);
  const { addresses, secrets } = outline(login.plain);
  const revision = textOrNull(cipher.revisionDate);
  if (login.fault === null) {
    const oldKey = login.keyId !== keyring.record.keys[0]?.id;
    return { addresses, secrets, binding: { ...login.review(), revision, oldKey } };
  }
  const binding: Item['binding'] = {
    state: 'unopened',
    fault: login.fault,
    revision,
    oldKey: false,
    othersExposed: false,
    addedSecret: false,
    addedAddresses: [],
    removedAddresses: [],
  };
  // What the file holds is unknown, so it is taken to hold a password.
  return { addresses, secrets: ['login.password', ...secrets], binding };
}
