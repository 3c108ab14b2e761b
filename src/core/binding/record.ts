// The device record: who is approved, and the binding keys. docs/device-binding.md gives the format.
//
// Neither server can make two admins take turns, so no note of the record is ever edited. The record is the
// union of its notes' entries, and a change adds a note.
import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex } from '@noble/hashes/utils.js';
import * as v from 'valibot';
import { toUtf8 } from '../crypto/bytes.ts';
import {
  type NoteFormat,
  type NotesFault,
  type ReadNote,
  readNotes,
  type StoredNotes,
} from '../vault/reserved-notes.ts';

const stamp = v.object({ by: v.string(), at: v.pipe(v.string(), v.isoTimestamp()) });

const device = v.object({
  kind: v.literal('device'),
  /** Names one approval. A device that is withdrawn and approved again has two. */
  id: v.string(),
  recipient: v.string(),
  /** Null for a fleet key. `id` is the membership's. */
  member: v.nullable(v.object({ id: v.string(), userId: v.string(), email: v.string() })),
  label: v.string(),
  approved: stamp,
  withdrawn: v.optional(stamp),
});

/** `<generation>-<digest of its recipient>` */
const keyId = v.pipe(v.string(), v.regex(/^\d{1,9}-[\da-f]{16}$/));

/** `withdrawals` is the digest of those that were known when the key was made. */
const key = v.object({ kind: v.literal('key'), id: keyId, withdrawals: v.string() });

/** A binding key in an age file. `to` names devices by recipient, a later key by id, or `RECOVERY`. */
const copy = v.object({ kind: v.literal('copy'), key: keyId, to: v.array(v.string()), file: v.string() });

const entry = v.variant('kind', [device, key, copy]);

export type Device = v.InferOutput<typeof device>;
export type KeyCopy = v.InferOutput<typeof copy>;
export type Entry = v.InferOutput<typeof entry>;

export const RECOVERY = 'recovery';

export const DEVICE_RECORD: NoteFormat<Entry> = {
  name: 'Keyveil device record',
  format: 'keyveil-device-record',
  version: 1,
  entry,
};

export interface DeviceRecord {
  notes: ReadNote<Entry>[];
  devices: Device[];
  /** The newest first. */
  keys: v.InferOutput<typeof key>[];
  copies: KeyCopy[];
  /** With a fault, what can be read still opens logins, but nothing is written: a withdrawal may be missing. */
  fault: NotesFault | null;
}

export const shortDigest = (text: string): string => bytesToHex(sha256(toUtf8(text))).slice(0, 16);

export const generationOf = (id: string): number => Number.parseInt(id);

/** Positive when the first key is the later. Two admins can each make a key of the same generation. */
export function compareKeys(one: string, other: string): number {
  return generationOf(one) - generationOf(other) || Number(one > other) - Number(one < other);
}

/** A withdrawal outranks its approval, and the first withdrawal a later one. */
function mergeDevices(devices: Device[]): Device[] {
  const byId = new Map<string, Device>();
  for (const each of devices) {
    const known = byId.get(each.id)?.withdrawn;
    if (!known || (each.withdrawn && each.withdrawn.at < known.at)) byId.set(each.id, each);
  }
  return [...byId.values()];
}

/** A record that is not stored yet. */
export function recordOf(entries: Entry[]): DeviceRecord {
  const keys = new Map(entries.filter((each) => each.kind === 'key').map((each) => [each.id, each]));
  return {
    notes: [],
    devices: mergeDevices(entries.filter((each) => each.kind === 'device')),
    keys: [...keys.values()].sort((one, other) => compareKeys(other.id, one.id)),
    copies: entries.filter((each) => each.kind === 'copy'),
    fault: null,
  };
}

export function readRecord(stored: StoredNotes): DeviceRecord {
  const { notes, fault } = readNotes(DEVICE_RECORD, stored);
  return { ...recordOf(notes.flatMap((note) => note.entries)), notes, fault };
}

export function approvedDevices({ devices }: DeviceRecord): Device[] {
  return devices.filter(({ withdrawn }) => !withdrawn);
}

export function digestOfWithdrawals({ devices }: DeviceRecord): string {
  const ids = devices.filter(({ withdrawn }) => withdrawn).map(({ id }) => id);
  return shortDigest(ids.sort().join());
}

/** Whether a device was withdrawn after the newest key was made, and so may hold it. */
export function isKeyDue(record: DeviceRecord): boolean {
  return record.keys[0]?.withdrawals !== digestOfWithdrawals(record);
}

/** The recipients of the approved devices that have no copy of the newest key. */
export function devicesWithoutKey(record: DeviceRecord): string[] {
  const served = new Set(
    record.copies.filter((each) => each.key === record.keys[0]?.id).flatMap(({ to }) => to),
  );
  const recipients = new Set(approvedDevices(record).map(({ recipient }) => recipient));
  return [...recipients.difference(served)];
}

/** The ids of the keys that these names have a copy of, directly or through a later key. The newest first. */
export function keysReachedBy({ keys, copies }: DeviceRecord, names: string[]): string[] {
  const held = new Set(names);
  const copiesOf = Map.groupBy(copies, (each) => each.key);
  for (const { id } of keys) {
    if (copiesOf.get(id)?.some(({ to }) => to.some((name) => held.has(name)))) held.add(id);
  }
  return keys.map(({ id }) => id).filter((id) => held.has(id));
}
