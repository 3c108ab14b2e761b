import { installStore } from './database.ts';

const NAME = 'guardKey';

/**
 * Encrypts the filled passwords that session memory keeps for the guard. Not the vault's key: neither a lock
 * nor a sign-out may take the guard off a page. It is made at first use, and no script can read its bytes.
 */
export async function guardKey(): Promise<CryptoKey> {
  const kept = await installStore.get<CryptoKey>(NAME);
  if (kept) return kept;
  const key = await crypto.subtle.generateKey({ name: 'AES-GCM', length: 256 }, false, [
    'encrypt',
    'decrypt',
  ]);
  await installStore.set(NAME, key);
  return key;
}

export function dropGuardKey(): Promise<void> {
  return installStore.remove(NAME);
}
