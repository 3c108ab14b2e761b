// What to add to the device record, and what may go. Any prefix of a list of entries leaves it sound.
import { type NoteRewrite, rewriteOf } from '../vault/reserved-notes.ts';
import { encryptJson, makeIdentity, recipientOf } from './age.ts';
import type { BindingKey, Keyring } from './keyring.ts';
import {
  approvedDevices,
  type DeviceRecord,
  devicesWithoutKey,
  digestOfWithdrawals,
  type Entry,
  generationOf,
  isKeyDue,
  type KeyCopy,
  keysReachedBy,
  RECOVERY,
  shortDigest,
} from './record.ts';

/** So many keep a copy within one note. */
const DEVICES_PER_COPY = 30;

async function copyOf(
  { id, identity, recovery }: BindingKey,
  to: string[],
  recipients = to,
): Promise<KeyCopy> {
  return { kind: 'copy', key: id, to, file: await encryptJson({ identity, recovery }, recipients) };
}

async function copiesForDevices(key: BindingKey, recipients: string[]): Promise<KeyCopy[]> {
  const copies: KeyCopy[] = [];
  for (let at = 0; at < recipients.length; at += DEVICES_PER_COPY)
    copies.push(await copyOf(key, recipients.slice(at, at + DEVICES_PER_COPY)));
  return copies;
}

/** Lets whoever holds the later key open what is still encrypted to the earlier one. */
async function link(earlier: BindingKey, later: BindingKey): Promise<KeyCopy> {
  return copyOf(earlier, [later.id], [await recipientOf(later.identity)]);
}

/** The key's own entry comes last, so that it counts only once every device has its copy. */
export async function entriesForNewKey(
  record: DeviceRecord,
  recovery: string,
  previous?: BindingKey,
): Promise<Entry[]> {
  const identity = await makeIdentity();
  const generation = previous ? generationOf(previous.id) + 1 : 1;
  const key = { id: `${generation}-${shortDigest(await recipientOf(identity))}`, identity, recovery };
  const recipients = new Set(approvedDevices(record).map(({ recipient }) => recipient));
  return [
    ...(await copiesForDevices(key, [...recipients])),
    await copyOf(key, [RECOVERY], [recovery]),
    ...(previous ? [await link(previous, key)] : []),
    { kind: 'key', id: key.id, withdrawals: digestOfWithdrawals(record) },
  ];
}

/**
 * What the record lacks: a new key after a withdrawal, a copy for a device, or a link to a key that another
 * admin made at the same time. None when it is complete, or when this device cannot open the newest key.
 */
export async function missingEntries(keyring: Keyring): Promise<Entry[]> {
  const { record } = keyring;
  const newest = await keyring.key(record.keys[0]?.id ?? '');
  if (!newest) return [];
  if (isKeyDue(record)) return entriesForNewKey(record, newest.recovery, newest);
  const entries = await copiesForDevices(newest, devicesWithoutKey(record));
  const linked = keysReachedBy(record, [newest.id]);
  for (const id of keyring.ids.filter((each) => !linked.includes(each))) {
    const earlier = await keyring.key(id);
    if (earlier) entries.push(await link(earlier, newest));
  }
  return entries;
}

/**
 * Drops the approvals that were withdrawn, the devices' copies of keys that the newest one leads to, and the
 * copies of a key that was never finished. A copy for the recovery key, or a link, stays for good.
 */
export function tidyingOf(record: DeviceRecord): NoteRewrite<Entry> {
  const [newest] = record.keys;
  const devices = new Set(record.devices);
  const declared = new Set(record.keys.map(({ id }) => id));
  const served = newest && devicesWithoutKey(record).length === 0;
  const superseded = new Set(served ? keysReachedBy(record, [newest.id]).slice(1) : []);
  return rewriteOf(record.notes, (entry) => {
    if (entry.kind !== 'copy') return entry.kind === 'key' || devices.has(entry);
    // Another admin may be making a key of the newest generation, or the next, right now.
    if (!declared.has(entry.key)) return !newest || generationOf(entry.key) >= generationOf(newest.id);
    return !superseded.has(entry.key) || !entry.to.every((name) => name.startsWith('age1'));
  });
}
