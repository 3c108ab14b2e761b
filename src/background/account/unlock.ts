import type { SymmetricKey } from '../../core/crypto/keys.ts';
import { Problem } from '../../core/problem.ts';
import { type PasswordTraits, traitsOf } from '../../core/settings/password-policy.ts';
import { allowedAddresses, readPolicy } from '../../platform/managed-policy.ts';
import { sessionStore } from '../../platform/session-store.ts';
import { PASSWORD_TRAITS } from './after-sync.ts';
import { restorePin, userKeyForPin } from './pin.ts';
import { userKeyForPrf } from './prf-unlock.ts';
import { type AccountRecord, readAccount } from './record.ts';
import { endSession, enforceSignOutPolicy, getSession, startSession } from './session.ts';
import { deriveStorageKeys } from './storage-keys.ts';
import { readTokens, saveTokens } from './tokens.ts';
import { userKeyFor } from './unlock-data.ts';

/** Opens the stored vault with the user key that `open` finds. Needs no network. */
async function unlockBy(
  open: (account: AccountRecord) => Promise<SymmetricKey>,
  traits?: PasswordTraits,
): Promise<void> {
  await enforceSignOutPolicy();
  const account = await readAccount();
  if (!account) throw new Problem('account_signedOut');
  await allowedAddresses([account.server.address]);
  const userKey = await open(account);
  const keys = await deriveStorageKeys(userKey);
  // Proves that this is the key under which the vault was stored, also where its wrapping has no MAC.
  const stored = await readTokens(keys).catch(() => undefined);
  if (!stored) throw new Problem('account_keyChanged');
  await restorePin(keys);
  if (await getSession()) return;
  if (stored.apiKey && (await readPolicy()).disableApiKeySignIn) {
    await endSession({ key: 'account_apiKeyDisabled' });
    throw new Problem('account_apiKeyDisabled');
  }
  // Moves the tokens of Keyveil 0.1.0 to the cache key, before the record key is copied.
  if (!account.recordKeyCopy) await saveTokens(account, keys, stored);
  await sessionStore.set(PASSWORD_TRAITS, traits);
  await startSession(account, userKey, 'unlocked');
}

export function unlock(password: string): Promise<void> {
  return unlockBy(async (account) => {
    if (!password) throw new Problem('account_passwordMissing');
    const userKey = await userKeyFor(password, account.unlock);
    if (!userKey) throw new Problem('account_wrongPassword');
    return userKey;
  }, traitsOf(password));
}

export function unlockWithPin(pin: string): Promise<void> {
  return unlockBy(() => userKeyForPin(pin));
}

/** `secret` is the authenticator's PRF output. */
export function unlockWithPrf(secret: string): Promise<void> {
  return unlockBy(() => userKeyForPrf(secret));
}
