import * as v from 'valibot';
import type { BoundFault } from '../access/model.ts';
import { Problem } from '../problem.ts';
import { decryptJson, type Identity, recipientOf } from './age.ts';
import { compareKeys, type DeviceRecord, isKeyDue, keysReachedBy, RECOVERY } from './record.ts';

/**
 * Its recipient is kept as secret as its identity, and so is that of the recovery key. Anyone who knew one
 * could make a file that opens as a bound login, with addresses of their choosing.
 */
export interface BindingKey {
  id: string;
  identity: string;
  /** The recipient of the recovery key. */
  recovery: string;
}

/** What this browser can show to be approved: its device key for this account, and the fleet key of its policy. */
export interface DeviceKeys {
  userId: string;
  own?: Identity;
  fleet?: Identity;
}

export type Standing = 'approved' | 'notApproved' | 'withdrawn';

/** One organisation's binding keys, as far as this device can open them. They are opened at first use. */
export interface Keyring {
  record: DeviceRecord;
  standing: Standing;
  /** The newest first. */
  ids: string[];
  /** Null when no copy of it opens. */
  key(id: string): Promise<BindingKey | null>;
  /** What an age file holds, and the key that opened it. Null when none does. */
  decryptAny(file: string): Promise<{ keyId: string; content: unknown } | null>;
}

const copyContent = v.object({ identity: v.string(), recovery: v.string() });

/** A device counts only for the member for whom it was approved. */
async function approvedIdentities({ devices }: DeviceRecord, { userId, own, fleet }: DeviceKeys) {
  const approved = new Map<string, Identity>();
  let withdrawn = false;
  for (const identity of [own ?? [], fleet ?? []].flat()) {
    const recipient = await recipientOf(identity);
    for (const device of devices) {
      if (device.recipient !== recipient || (device.member && device.member.userId !== userId)) continue;
      if (device.withdrawn) withdrawn = true;
      else approved.set(recipient, identity);
    }
  }
  const standing: Standing = approved.size > 0 ? 'approved' : withdrawn ? 'withdrawn' : 'notApproved';
  return { approved, standing };
}

/** With `recoveryKey`, it also opens what that opens. */
export async function openKeyring(
  record: DeviceRecord,
  device: DeviceKeys,
  recoveryKey?: string,
): Promise<Keyring> {
  const { approved: held, standing } = await approvedIdentities(record, device);
  if (recoveryKey) held.set(RECOVERY, recoveryKey);
  const ids = keysReachedBy(record, [...held.keys()]);
  const opened = new Map<string, Promise<BindingKey | null>>();

  async function identityNamed(name: string, opening: string): Promise<Identity | undefined> {
    const isLaterKey = ids.includes(name) && compareKeys(name, opening) > 0;
    return isLaterKey ? (await key(name))?.identity : held.get(name);
  }

  async function open(id: string): Promise<BindingKey | null> {
    for (const { to, file } of record.copies.filter((copy) => copy.key === id)) {
      for (const name of to) {
        const identity = await identityNamed(name, id);
        const content = identity && (await decryptJson(file, identity));
        if (v.is(copyContent, content)) return { id, identity: content.identity, recovery: content.recovery };
      }
    }
    return null;
  }

  function key(id: string): Promise<BindingKey | null> {
    if (!opened.has(id)) opened.set(id, open(id));
    return opened.get(id)!;
  }

  // Every bound login is encrypted to the recovery key too, so that opens those whose record is lost.
  const order = recoveryKey ? [...ids, RECOVERY] : ids;
  // A file does not name its key, and most are under the same one.
  let lastUsed: string | undefined;

  async function decryptAny(file: string) {
    for (const keyId of new Set([lastUsed ?? [], order].flat())) {
      const identity = keyId === RECOVERY ? recoveryKey : (await key(keyId))?.identity;
      const content = identity === undefined ? undefined : await decryptJson(file, identity);
      if (content === undefined) continue;
      if (keyId !== RECOVERY) lastUsed = keyId;
      return { keyId, content };
    }
    return null;
  }

  return { record, standing, ids, key, decryptAny };
}

/** Why no key of this keyring opened a file. */
export async function faultOf(keyring: Keyring): Promise<BoundFault> {
  const { record, standing } = keyring;
  if (record.fault) return record.fault === 'newer' ? 'newer' : 'record';
  if (standing !== 'approved') return standing;
  const keys = await Promise.all(record.keys.map(({ id }) => keyring.key(id)));
  return keys.length === 0 || keys.includes(null) ? 'noKey' : 'damaged';
}

export function requireSoundRecord({ fault }: Pick<DeviceRecord, 'fault'>): void {
  if (fault) throw new Problem(`binding_record_${fault}`);
}

/** The key to encrypt to. Throws unless it is sure that no withdrawn device holds it. */
export async function currentKey(keyring: Keyring): Promise<BindingKey> {
  const { record, standing } = keyring;
  requireSoundRecord(record);
  if (standing !== 'approved') throw new Problem(`rule_bound_${standing}`);
  if (isKeyDue(record)) throw new Problem('binding_keyDue');
  const key = await keyring.key(record.keys[0]!.id);
  if (!key) throw new Problem('rule_bound_noKey');
  return key;
}
