import { fromBase64, toBase64 } from '../core/crypto/base64.ts';
import { Problem } from '../core/problem.ts';
import { database, readRecord, unlessLost } from './database.ts';

/** AES-256-GCM under the record key, with the record's name as associated data so that records cannot be swapped. */
export interface EncryptedRecord {
  iv: Uint8Array<ArrayBuffer>;
  data: ArrayBuffer;
}

const encoder = new TextEncoder();

export async function encryptRecord(
  name: string,
  plain: Uint8Array<ArrayBuffer>,
  key: CryptoKey,
): Promise<EncryptedRecord> {
  const iv = crypto.getRandomValues(new Uint8Array(12));
  const additionalData = encoder.encode(name);
  return { iv, data: await crypto.subtle.encrypt({ name: 'AES-GCM', iv, additionalData }, key, plain) };
}

/** Throws `common_damagedData` when the record was changed, or encrypted under another key. */
export async function decryptRecord(
  name: string,
  encrypted: EncryptedRecord,
  key: CryptoKey,
): Promise<Uint8Array<ArrayBuffer>> {
  try {
    const additionalData = encoder.encode(name);
    const plain = await crypto.subtle.decrypt(
      { name: 'AES-GCM', iv: encrypted.iv, additionalData },
      key,
      encrypted.data,
    );
    return new Uint8Array(plain);
  } catch {
    throw new Problem('common_damagedData');
  }
}

export function encryptJsonRecord(name: string, value: unknown, key: CryptoKey): Promise<EncryptedRecord> {
  return encryptRecord(name, encoder.encode(JSON.stringify(value)), key);
}

export async function decryptJsonRecord<Value>(
  name: string,
  encrypted: EncryptedRecord,
  key: CryptoKey,
): Promise<Value> {
  return JSON.parse(new TextDecoder().decode(await decryptRecord(name, encrypted, key))) as Value;
}

/** An encrypted record as text, for `storage.session`, which takes only JSON. */
export function packRecord({ iv, data }: EncryptedRecord): string {
  return `${toBase64(iv)} ${toBase64(data)}`;
}

export function unpackRecord(packed: string): EncryptedRecord {
  const [iv = '', data = ''] = packed.split(' ');
  return { iv: fromBase64(iv), data: fromBase64(data).buffer };
}

/** Undefined when there is no such record. */
export async function readEncrypted<Value>(name: string, key: CryptoKey): Promise<Value | undefined> {
  const encrypted = await readRecord<EncryptedRecord>(name);
  return encrypted && decryptJsonRecord<Value>(name, encrypted, key);
}

/** Keeps other writers of one record out while `work` runs. */
export function withRecordLock(name: string, work: () => Promise<void>): Promise<void> {
  return navigator.locks.request(`record:${name}`, work);
}

/**
 * Read, change and write back, one caller at a time. The write is dropped when the `account` record
 * is gone: work that was under way at sign-out must leave nothing behind. A record that does not open
 * counts as absent, so that it cannot block writes for good, and is moved to another name, not overwritten.
 */
export function updateEncrypted<Value>(
  name: string,
  key: CryptoKey,
  change: (value: Value | undefined) => Value,
): Promise<void> {
  return withRecordLock(name, async () => {
    const stored = await readRecord<EncryptedRecord>(name).catch(unlessLost);
    const value = stored && (await decryptJsonRecord<Value>(name, stored, key).catch(() => undefined));
    const encrypted = await encryptJsonRecord(name, change(value), key);
    const { store, done } = (await database()).transaction('records', 'readwrite');
    if (!(await store.getKey('account'))) return done;
    const moving = stored && value === undefined && store.put(stored, `unreadable ${name}`);
    await Promise.all([moving, store.put(encrypted, name), done]);
  });
}
