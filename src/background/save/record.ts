// What the offer needs while the vault is locked: a public key to encrypt a typed login to, and a way to know a
// site that is never to be offered. It goes when the session ends, and is made again at the next unlock.
import { toBase64 } from '../../core/crypto/base64.ts';
import { toUtf8 } from '../../core/crypto/bytes.ts';
import { makeBoxKeys, openBox, sealBox } from '../../core/crypto/sealed-box.ts';
import { readRecord } from '../../platform/database.ts';
import {
  decryptJsonRecord,
  encryptJsonRecord,
  packRecord,
  readEncrypted,
  unpackRecord,
  updateEncrypted,
  withRecordLock,
} from '../../platform/encrypted-records.ts';
import { readAccount, writeWhileSignedIn } from '../account/record.ts';
import { requireSession } from '../account/session.ts';

const RECORD = 'offers';
/** The hosts of "Never for this site". They are the member's work, and outlast a session. */
const NEVER = 'never save';

interface OffersRecord {
  recipient: string;
  /** Its private half, under the cache key. */
  identity: string;
  /** A salted digest of each host in `NEVER`. */
  never: string[];
}

async function digestOf(hostname: string, salt: string): Promise<string> {
  return toBase64(await crypto.subtle.digest('SHA-256', toUtf8(`${salt} ${hostname}`)));
}

async function identityOf({ identity }: OffersRecord): Promise<string> {
  return decryptJsonRecord<string>(RECORD, unpackRecord(identity), (await requireSession()).cacheKey);
}

async function makeKeys(): Promise<Omit<OffersRecord, 'never'>> {
  const { identity, recipient } = await makeBoxKeys();
  const { cacheKey } = await requireSession();
  return { recipient, identity: packRecord(await encryptJsonRecord(RECORD, identity, cacheKey)) };
}

export async function listNever(): Promise<string[]> {
  return (await readEncrypted<string[]>(NEVER, (await requireSession()).recordKey)) ?? [];
}

/** Makes the record, or brings it up to date. Throws while the vault is locked. */
export function refreshRecord(): Promise<void> {
  return withRecordLock(RECORD, async () => {
    const [account, stored] = await Promise.all([readAccount(), readRecord<OffersRecord>(RECORD)]);
    const opens = stored && (await identityOf(stored).catch(() => false));
    const { recipient, identity } = opens ? stored : await makeKeys();
    const hosts = await listNever().catch(() => null);
    const never = hosts ? await Promise.all(hosts.map((host) => digestOf(host, recipient))) : stored?.never;
    const record = { recipient, identity, never: never ?? [] };
    if (account && JSON.stringify(record) !== JSON.stringify(stored))
      await writeWhileSignedIn(account, RECORD, () => record);
  });
}

export async function setNever(hostname: string, never: boolean): Promise<void> {
  await updateEncrypted<string[]>(NEVER, (await requireSession()).recordKey, (hosts = []) =>
    [...hosts.filter((host) => host !== hostname), ...(never ? [hostname] : [])].toSorted(),
  );
  await refreshRecord();
}

export async function isNever(hostname: string): Promise<boolean> {
  const record = await readRecord<OffersRecord>(RECORD);
  return record?.never.includes(await digestOf(hostname, record.recipient)) ?? false;
}

/** Works while locked. Null until the vault has been unlocked once. */
export async function seal(value: unknown): Promise<string | null> {
  const record = await readRecord<OffersRecord>(RECORD);
  return record ? sealBox(value, record.recipient) : null;
}

/** Null for a box that is under an earlier key. Throws while the vault is locked. */
export async function unseal<Value>(box: string): Promise<Value | null> {
  const record = await readRecord<OffersRecord>(RECORD);
  return record ? openBox<Value>(box, await identityOf(record)).catch(() => null) : null;
}
