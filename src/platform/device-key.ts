import { parseIdentity } from '../core/binding/age.ts';
import type { DeviceKeys } from '../core/binding/keyring.ts';
import { installStore } from './database.ts';
import { readPolicy } from './managed-policy.ts';

/**
 * An install has a device key for each account on each server. With one key for all, a member could sign in to a
 * server of their own that repeats the organisation's items with a wider grant.
 */
interface DeviceOwner {
  endpoints: { api: string };
  userId: string;
}

const nameOf = ({ endpoints, userId }: DeviceOwner) => `deviceKey ${userId} ${endpoints.api}`;

/** It has none of its own until the member has asked for the device code. */
export async function readDeviceKeys(owner: DeviceOwner): Promise<DeviceKeys> {
  const [own, { fleetKey }] = await Promise.all([installStore.get<CryptoKey>(nameOf(owner)), readPolicy()]);
  return { userId: owner.userId, own, fleet: (await parseIdentity(fleetKey ?? '')) ?? undefined };
}

/** Made at first use. It outlives a sign-out, and no script can read its bytes. */
export function deviceKey(owner: DeviceOwner): Promise<CryptoKey> {
  return navigator.locks.request('device key', async () => {
    const kept = await installStore.get<CryptoKey>(nameOf(owner));
    if (kept) return kept;
    const pair = (await crypto.subtle.generateKey({ name: 'X25519' }, false, [
      'deriveBits',
    ])) as CryptoKeyPair;
    await installStore.set(nameOf(owner), pair.privateKey);
    return pair.privateKey;
  });
}
