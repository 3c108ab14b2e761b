// This device: its keys, its code, and what it can open in each organisation.
import { recipientOf } from '../../core/binding/age.ts';
import { type DeviceCode, writeDeviceCode } from '../../core/binding/device-code.ts';
import { type Keyring, openKeyring, type Standing } from '../../core/binding/keyring.ts';
import { readRecord } from '../../core/binding/record.ts';
import { deviceLabel } from '../../core/server/device.ts';
import type { Vault } from '../../core/vault/read-index.ts';
import { deviceKey, readDeviceKeys } from '../../platform/device-key.ts';
import { requireSession } from '../account/session.ts';
import { readReservedNotes } from '../sync/reserved-notes.ts';
import { requireVault } from '../sync/vault.ts';

export async function describeThisDevice(): Promise<DeviceCode> {
  const session = await requireSession();
  const recipient = await recipientOf(await deviceKey(session));
  return { recipient, userId: session.userId, email: session.email, label: deviceLabel() };
}

// Held by the vault, so an opened key outlives neither a lock nor a sync that changes anything.
let keyrings = new WeakMap<Vault, Map<string | null, Promise<Keyring>>>();

/** For when the policy, and with it the fleet key, has changed. */
export function forgetKeyrings(): void {
  keyrings = new WeakMap();
}

/** By the record as of the last sync. Not kept, since it may hold the recovery key. */
export async function readKeyring(organizationId: string | null, recoveryKey?: string): Promise<Keyring> {
  const [notes, device] = await Promise.all([
    readReservedNotes(organizationId, 'deviceRecord'),
    requireSession().then(readDeviceKeys),
  ]);
  return openKeyring(readRecord(notes), device, recoveryKey);
}

export async function keyringOf(organizationId: string | null): Promise<Keyring> {
  const vault = await requireVault();
  const known = keyrings.get(vault) ?? new Map<string | null, Promise<Keyring>>();
  keyrings.set(vault, known);
  const keyring = known.get(organizationId) ?? readKeyring(organizationId);
  known.set(organizationId, keyring);
  return keyring.catch((error: unknown) => {
    known.delete(organizationId);
    throw error;
  });
}

export interface DeviceStatus {
  code: string;
  /** A member who was never approved is not sent the record, so cannot tell whether binding is on. */
  organizations: { id: string; name: string; standing: Standing }[];
}

export async function deviceStatus(): Promise<DeviceStatus> {
  const code = writeDeviceCode(await describeThisDevice());
  const organizations = (await requireVault()).overview.organizations.map(async ({ id, name }) => ({
    id,
    name,
    standing: (await keyringOf(id)).standing,
  }));
  return { code, organizations: await Promise.all(organizations) };
}
