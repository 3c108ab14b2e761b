// Unlocking by fingerprint, face or security key. An authenticator turns a salt into 32 secret bytes, once it
// has verified its user: https://www.w3.org/TR/webauthn-3/#prf-extension. Those bytes wrap the user key. They
// cannot be guessed, so the wrapping may lie on disk. No server takes part.
import { fromBase64Url, toBase64Url } from '../../core/crypto/base64.ts';
import { randomBytes } from '../../core/crypto/bytes.ts';
import { deriveStorageKey, keyBytes, parseKey, type SymmetricKey } from '../../core/crypto/keys.ts';
import { Problem } from '../../core/problem.ts';
import { announce } from '../../platform/announcements.ts';
import { database, readRecord, writeRecord } from '../../platform/database.ts';
import { decryptRecord, type EncryptedRecord, encryptRecord } from '../../platform/encrypted-records.ts';
import { sessionStore } from '../../platform/session-store.ts';
import { PRF_UNLOCK } from './record.ts';
import { requireSession } from './session.ts';
import { verifyMasterPassword } from './unlock-data.ts';

/** What a page needs to ask the authenticator. Nothing in it is secret. Bytes are in base64url. */
export interface PrfCredential {
  id: string;
  transports: string[];
  salt: string;
}

export interface PrfSetUp {
  salt: string;
  email: string;
  /** Names the credential's user, so that setting it up again replaces it in the authenticator. */
  deviceId: string;
}

interface PrfRecord {
  credential: PrfCredential;
  wrapped: EncryptedRecord;
}

/** The salt of a set-up for which the master password was given, and until when that holds. */
const SETTING_UP = 'account.prfSetUp';
const SET_UP_MS = 5 * 60_000;

const keyFor = (secret: string) => deriveStorageKey(fromBase64Url(secret), 'prf unlock');

export async function prfCredential(): Promise<PrfCredential | undefined> {
  return (await readRecord<PrfRecord>(PRF_UNLOCK))?.credential;
}

/** Takes the master password, or whoever finds the vault unlocked could add a key of their own to come back with. */
export async function beginPrfSetUp(password: string): Promise<PrfSetUp> {
  const { email, deviceId } = await requireSession();
  if (!password) throw new Problem('account_passwordMissing');
  if (!(await verifyMasterPassword(password))) throw new Problem('account_wrongMasterPassword');
  const salt = toBase64Url(randomBytes(32));
  await sessionStore.set(SETTING_UP, { salt, until: Date.now() + SET_UP_MS });
  return { salt, email, deviceId };
}

/** Call it within `withAccountLock`. */
export async function finishPrfSetUp(credential: PrfCredential, secret: string): Promise<void> {
  const { userKey } = await requireSession();
  const begun = await sessionStore.get<{ salt: string; until: number }>(SETTING_UP);
  if (begun?.salt !== credential.salt || Date.now() > begun.until) throw new Problem('unlock_setUpExpired');
  const wrapped = await encryptRecord(PRF_UNLOCK, keyBytes(userKey), await keyFor(secret));
  await writeRecord(PRF_UNLOCK, { credential, wrapped } satisfies PrfRecord);
  await sessionStore.remove(SETTING_UP);
  announce('settings');
}

export async function removePrfUnlock(): Promise<void> {
  await (await database()).delete('records', PRF_UNLOCK);
  announce('settings');
}

export async function userKeyForPrf(secret: string): Promise<SymmetricKey> {
  const stored = await readRecord<PrfRecord>(PRF_UNLOCK);
  const opened =
    stored && (await decryptRecord(PRF_UNLOCK, stored.wrapped, await keyFor(secret)).catch(() => null));
  if (!opened) throw new Problem('unlock_prfWrong');
  return parseKey(opened);
}
