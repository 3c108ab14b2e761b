import { deleteDB } from 'idb';
import type { Bytes } from '../../core/crypto/bytes.ts';
import { deriveStorageKey } from '../../core/crypto/keys.ts';
import { database, readRecord, wipeDatabase, writeRecord } from '../../platform/database.ts';
import {
  decryptJsonRecord,
  type EncryptedRecord,
  encryptJsonRecord,
} from '../../platform/encrypted-records.ts';

// "Remember this device" outlives sign-out. An entry names neither member nor
// server: it opens only under the key that the same master password gives for the same address.

export interface RememberedDevice {
  deviceId: string;
  token: string;
}

interface Entry {
  /** The property's name is part of the stored format. */
  sealed: EncryptedRecord;
  expiresAt: number;
}

const REMEMBERED = 'remembered';
/** As long as either server honours the token. */
const LIFE_MS = 30 * 86_400_000;

function unexpired(entries: Entry[] = []): Entry[] {
  return entries.filter(({ expiresAt }) => expiresAt > Date.now());
}

async function openEntries(masterKey: Bytes, address: string) {
  const key = await deriveStorageKey(masterKey, `remembered device at ${address}`);
  const entries = unexpired(await readRecord<Entry[]>(REMEMBERED));
  const opened = await Promise.all(
    entries.map(({ sealed }) =>
      decryptJsonRecord<RememberedDevice>(REMEMBERED, sealed, key).catch(() => null),
    ),
  );
  return { key, own: opened.find(Boolean), others: entries.filter((_, index) => !opened[index]) };
}

export async function findRemembered(masterKey: Bytes, address: string): Promise<RememberedDevice | null> {
  return (await openEntries(masterKey, address)).own ?? null;
}

/** Null forgets the device. */
export async function setRemembered(
  masterKey: Bytes,
  address: string,
  device: RememberedDevice | null,
): Promise<void> {
  const { key, others } = await openEntries(masterKey, address);
  if (device)
    others.push({
      sealed: await encryptJsonRecord(REMEMBERED, device, key),
      expiresAt: Date.now() + LIFE_MS,
    });
  await writeRecord(REMEMBERED, others);
}

/** An expired entry is of no use to the member, and still lets their master password be guessed. */
export async function dropExpiredRemembered(): Promise<void> {
  const entries = (await readRecord<Entry[]>(REMEMBERED)) ?? [];
  const kept = unexpired(entries);
  if (kept.length === entries.length) return;
  await (kept.length > 0 ? writeRecord(REMEMBERED, kept) : (await database()).delete('records', REMEMBERED));
}

/** Removes everything stored, but for the devices that a member asked to have remembered. */
export async function wipeAllButRemembered(): Promise<void> {
  const kept = unexpired(await readRecord<Entry[]>(REMEMBERED));
  await wipeDatabase();
  // Emptied records linger in the browser's files. Firefox removes those with the database; Chromium
  // keeps them either way until it compacts its store.
  if (import.meta.env.FIREFOX) await deleteDB((await database()).name);
  if (kept.length > 0) await writeRecord(REMEMBERED, kept);
}
