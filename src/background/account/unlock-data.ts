import * as v from 'valibot';
import { type Bytes, CryptoFault } from '../../core/crypto/bytes.ts';
import { deriveMasterKey, unwrapUserKey } from '../../core/crypto/kdf.ts';
import type { SymmetricKey } from '../../core/crypto/keys.ts';
import { acceptKdf, masterPasswordUnlock, rateKdf } from '../../core/server/kdf-settings.ts';
import type { UnlockData } from '../../core/server/sign-in.ts';
import { readAccount } from './record.ts';

const syncReply = v.object({ userDecryption: v.object({ masterPasswordUnlock }) });
const WITH_MAC = /^2\.[^|]{24}\|[^|]{108,}\|[^|]{44}$/;

/** Null when the master key does not fit. */
export function openUserKey({ wrappedUserKey }: UnlockData, masterKey: Bytes): SymmetricKey | null {
  try {
    return unwrapUserKey(wrappedUserKey, masterKey);
  } catch (error) {
    if (error instanceof CryptoFault) return null;
    throw error;
  }
}

/** Null for a wrong password. Needs no network. */
export async function userKeyFor(password: string, unlock: UnlockData): Promise<SymmetricKey | null> {
  return password ? openUserKey(unlock, await deriveMasterKey(password, unlock.salt, unlock.kdf)) : null;
}

export async function verifyMasterPassword(password: string): Promise<boolean> {
  const account = await readAccount();
  return account !== undefined && (await userKeyFor(password, account.unlock)) !== null;
}

/** A sync tells of new key-derivation settings. Unusual or malformed ones leave the stored data, which works. */
export function unlockDataAfter(reply: unknown, stored: UnlockData): UnlockData {
  if (!v.is(syncReply, reply)) return stored;
  const offered = reply.userDecryption.masterPasswordUnlock;
  const wrappedUserKey = offered.masterKeyEncryptedUserKey ?? offered.masterKeyWrappedUserKey ?? '';
  try {
    const kdf = acceptKdf(offered.kdf);
    const sound = rateKdf(kdf) === 'usual' && WITH_MAC.test(wrappedUserKey);
    return sound ? { kdf, salt: offered.salt || stored.salt, wrappedUserKey } : stored;
  } catch {
    return stored;
  }
}
