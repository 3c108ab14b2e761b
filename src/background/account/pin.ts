// A PIN has too few values to withstand guessing, so the user key that it wraps is only ever in memory. The
// copy on disk is encrypted once more, under a key that takes a full unlock: it only spares the member from
// setting the PIN again after a restart.
import type { Subject } from '../../core/access/model.ts';
import { bindingPolicies } from '../../core/access/policies.ts';
import { toBase64 } from '../../core/crypto/base64.ts';
import { randomBytes } from '../../core/crypto/bytes.ts';
import { deriveMasterKey } from '../../core/crypto/kdf.ts';
import { deriveStorageKey, keyBytes, parseKey, type SymmetricKey } from '../../core/crypto/keys.ts';
import { Problem } from '../../core/problem.ts';
import { announce } from '../../platform/announcements.ts';
import { database } from '../../platform/database.ts';
import {
  decryptRecord,
  encryptRecord,
  packRecord,
  readEncrypted,
  unpackRecord,
  updateEncrypted,
} from '../../platform/encrypted-records.ts';
import { OUTLIVES_LOCK, sessionStore } from '../../platform/session-store.ts';
import { requireVault } from '../sync/vault.ts';
import { PIN } from './record.ts';
import { requireSession } from './session.ts';
import type { StorageKeys } from './storage-keys.ts';

interface WrappedKey {
  salt: string;
  wrapped: string;
}

interface HeldPin extends WrappedKey {
  triesLeft: number;
}

const HELD = `${OUTLIVES_LOCK}pin`;
const TRIES = 5;
const SHORTEST = 4;
const KDF = { type: 'pbkdf2', iterations: 600_000 } as const;

async function keyFor(pin: string, salt: string): Promise<CryptoKey> {
  return deriveStorageKey(await deriveMasterKey(pin, salt, KDF), 'pin');
}

function hold(wrappedKey: WrappedKey, triesLeft: number): Promise<void> {
  return sessionStore.set(HELD, { ...wrappedKey, triesLeft } satisfies HeldPin);
}

export function forbidsPin(subject: Subject): boolean {
  return bindingPolicies(subject, 'noPin').length > 0;
}

export async function hasPin(): Promise<boolean> {
  return (await sessionStore.get(HELD)) !== undefined;
}

/** Call it within `withAccountLock`. */
export async function setPin(pin: string): Promise<void> {
  const { userKey, cacheKey } = await requireSession();
  if (forbidsPin((await requireVault()).overview.subject)) throw new Problem('unlock_pinForbidden');
  if (pin.trim().length < SHORTEST) throw new Problem('unlock_pinTooShort', { length: SHORTEST });
  const salt = toBase64(randomBytes(16));
  const wrapped = packRecord(await encryptRecord(PIN, keyBytes(userKey), await keyFor(pin, salt)));
  await updateEncrypted<WrappedKey>(PIN, cacheKey, () => ({ salt, wrapped }));
  await hold({ salt, wrapped }, TRIES);
  announce('settings');
}

export async function removePin(): Promise<void> {
  await sessionStore.remove(HELD);
  await (await database()).delete('records', PIN);
  announce('settings');
  announce('account');
}

/** At each unlock: makes a PIN that was set usable, with all its tries. One that does not open is no PIN. */
export async function restorePin({ cacheKey }: StorageKeys): Promise<void> {
  const stored = await readEncrypted<WrappedKey>(PIN, cacheKey).catch(() => undefined);
  await (stored ? hold(stored, TRIES) : sessionStore.remove(HELD));
}

/** Throws for a wrong PIN, and removes the PIN at the last try. Call it within `withAccountLock`. */
export async function userKeyForPin(pin: string): Promise<SymmetricKey> {
  const held = await sessionStore.get<HeldPin>(HELD);
  if (!held) throw new Problem('unlock_noPin');
  if (!pin) throw new Problem('unlock_pinMissing');
  const count = held.triesLeft - 1;
  // Counted before it is tried, so that stopping the worker buys no further guess.
  await (count > 0 ? hold(held, count) : sessionStore.remove(HELD));
  const key = await keyFor(pin, held.salt);
  const opened = await decryptRecord(PIN, unpackRecord(held.wrapped), key).catch(() => null);
  if (opened) return parseKey(opened);
  if (count > 0) throw new Problem('unlock_wrongPin', { count });
  await removePin();
  throw new Problem('unlock_pinRemoved');
}
