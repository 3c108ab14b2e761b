// A session that the member did not end leaves their work behind, for their next sign-in alone. That work is
// encrypted under keys that come from the random user key, so no master password can be tested against it.
import type { SymmetricKey } from '../../core/crypto/keys.ts';
import { database, installStore, readRecord, unlessLost } from '../../platform/database.ts';
import {
  decryptJsonRecord,
  decryptRecord,
  type EncryptedRecord,
  encryptJsonRecord,
  encryptRecord,
  packRecord,
  unpackRecord,
} from '../../platform/encrypted-records.ts';
import { OUTLIVES_SIGN_OUT, sessionStore } from '../../platform/session-store.ts';
import type { SignInDraft } from './messages.ts';
import { ACCOUNT, type AccountRecord, PIN, PRF_UNLOCK } from './record.ts';
import { wipeAllButRemembered } from './remembered.ts';
import { SETTINGS } from './settings.ts';
import { deriveStorageKeys, type KeyPair, openRecordKeyCopy } from './storage-keys.ts';
import { TOKENS } from './tokens.ts';

type Owner = Pick<AccountRecord, 'userId' | 'server'>;
type Records = [name: string, value: unknown][];

/** What is left of an account whose session has ended. */
interface Ended extends Owner, Pick<AccountRecord, 'recordKeyCopy'> {
  endedAt: number;
  signIn: SignInDraft;
}

interface SetAside extends Ended {
  records: Records;
}

const ENDED = 'ended';
const PREFIX = 'set aside ';
/** What the server can send again, or Keyveil make again. Every other encrypted record is the member's work. */
const CACHES = [TOKENS, 'index', 'freshness', 'offers'];
const PLAIN_WORK = [SETTINGS, 'browserSavingExplained'];
/** The editor's entry in session memory. Drafts hold typed passwords, and never reach the disk. */
const DRAFTS = 'drafts';

/** The address counts too: any server can claim any user id. */
const nameOf = ({ server, userId }: Owner) => `${PREFIX}${server.address} ${userId}`;
const draftsOf = (name: string) => OUTLIVES_SIGN_OUT + name;
const isEncrypted = (value: unknown): value is EncryptedRecord =>
  typeof value === 'object' && value !== null && 'iv' in value && 'data' in value;

export async function setDraftsAside(owner: Owner, recordKey: CryptoKey): Promise<void> {
  const drafts = await sessionStore.get(DRAFTS);
  if (!drafts) return;
  await sessionStore.set(
    draftsOf(nameOf(owner)),
    packRecord(await encryptJsonRecord(DRAFTS, drafts, recordKey)),
  );
}

/** Signs out in one small transaction, which a full disk does not stop, and then moves the work. */
export async function setAside(account: AccountRecord): Promise<void> {
  const { userId, server, email, recordKeyCopy } = account;
  const { method = 'password', identifier = '' } = account.signedInBy ?? {};
  const clientId = method === 'apiKey' ? `user.${userId}` : '';
  const signIn = { method, server: server.address, email, clientId, identifier };
  const transaction = (await database()).transaction(['records', 'items'], 'readwrite');
  const records = transaction.objectStore('records');
  await Promise.all([
    transaction.objectStore('items').clear(),
    ...[ACCOUNT, PIN, PRF_UNLOCK, ...CACHES].map((name) => records.delete(name)),
    records.put({ userId, server, recordKeyCopy, signIn, endedAt: Date.now() } satisfies Ended, ENDED),
    transaction.done,
  ]);
  // It is tried again at the worker's next start, and no sign-in goes ahead without it.
  await finishSettingAside().catch(() => {});
}

/** Moves an ended session's work out of the next member's way. Safe to repeat after an interruption. */
export async function finishSettingAside(): Promise<void> {
  const ended = await readRecord<Ended>(ENDED);
  if (!ended) return;
  const records: Records = [];
  for (const name of await (await database()).getAllKeys('records')) {
    const value = await readRecord(name).catch(unlessLost);
    if (isEncrypted(value) || PLAIN_WORK.includes(name)) records.push([name, value]);
  }
  await installStore.set(nameOf(ended), { ...ended, records } satisfies SetAside);
  await wipeAllButRemembered();
}

/** The work that was set aside for this member, under their present key. A record that no key opens stays as it is. */
export async function openSetAside(
  owner: Owner,
  pair: KeyPair,
  userKey: SymmetricKey,
): Promise<{ records: Records; restoreDrafts(): Promise<void> }> {
  const kept = await installStore.get<SetAside>(nameOf(owner));
  const { recordKey } = await deriveStorageKeys(userKey);
  const earlierKey = (await openRecordKeyCopy(kept?.recordKeyCopy, pair, userKey)) ?? recordKey;

  async function carryOver([name, value]: Records[number]): Promise<Records[number]> {
    const plain = isEncrypted(value) && (await decryptRecord(name, value, earlierKey).catch(() => null));
    return [name, plain ? await encryptRecord(name, plain, recordKey) : value];
  }

  async function restoreDrafts(): Promise<void> {
    const packed = await sessionStore.get<string>(draftsOf(nameOf(owner)));
    const drafts =
      packed && (await decryptJsonRecord(DRAFTS, unpackRecord(packed), earlierKey).catch(() => null));
    if (drafts) await sessionStore.set(DRAFTS, drafts);
  }

  return { records: await Promise.all((kept?.records ?? []).map(carryOver)), restoreDrafts };
}

async function namesSetAside(): Promise<string[]> {
  return (await installStore.names()).filter((name) => name.startsWith(PREFIX));
}

/** How each member whose work is set aside had signed in, the latest first. */
export async function listSetAside(): Promise<SignInDraft[]> {
  const all = await Promise.all((await namesSetAside()).map((name) => installStore.get<SetAside>(name)));
  return all
    .filter((each) => each !== undefined)
    .toSorted((a, b) => b.endedAt - a.endedAt)
    .map(({ signIn }) => signIn);
}

/** Removes one member's, or without an owner everyone's. */
export async function removeSetAside(owner?: Owner): Promise<void> {
  for (const name of owner ? [nameOf(owner)] : await namesSetAside())
    await Promise.all([installStore.remove(name), sessionStore.remove(draftsOf(name))]);
}
