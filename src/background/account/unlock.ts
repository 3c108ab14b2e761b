import { Problem } from '../../core/problem.ts';
import { traitsOf } from '../../core/settings/password-policy.ts';
import { allowedAddresses, readPolicy } from '../../platform/managed-policy.ts';
import { sessionStore } from '../../platform/session-store.ts';
import { PASSWORD_TRAITS } from './after-sync.ts';
import { readAccount } from './record.ts';
import { endSession, enforceSignOutPolicy, getSession, startSession } from './session.ts';
import { deriveStorageKeys } from './storage-keys.ts';
import { readTokens, saveTokens } from './tokens.ts';
import { userKeyFor } from './unlock-data.ts';

/** Opens the stored vault with the master password. Needs no network. */
export async function unlock(password: string): Promise<void> {
  await enforceSignOutPolicy();
  const account = await readAccount();
  if (!account) throw new Problem('account_signedOut');
  if (!password) throw new Problem('account_passwordMissing');
  await allowedAddresses([account.server.address]);
  const userKey = await userKeyFor(password, account.unlock);
  if (!userKey) throw new Problem('account_wrongPassword');
  if (await getSession()) return;
  const keys = await deriveStorageKeys(userKey);
  // Proves that this is the key under which the vault was stored, also where its wrapping has no MAC.
  const stored = await readTokens(keys).catch(() => undefined);
  if (!stored) throw new Problem('account_keyChanged');
  if (stored.apiKey && (await readPolicy()).disableApiKeySignIn) {
    await endSession({ key: 'account_apiKeyDisabled' });
    throw new Problem('account_apiKeyDisabled');
  }
  // Moves the tokens of Keyveil 0.1.0 to the cache key, before the record key is copied.
  if (!account.recordKeyCopy) await saveTokens(account, keys, stored);
  await sessionStore.set(PASSWORD_TRAITS, traitsOf(password));
  await startSession(account, userKey, 'unlocked');
}
