import type { SymmetricKey } from '../crypto/keys.ts';
import { openPrivateKey, unwrapOrganizationKey } from '../crypto/rsa.ts';
import { Problem } from '../problem.ts';
import type { WrappedKeys } from './index-format.ts';

export type OrganizationKeys = ReadonlyMap<string, SymmetricKey>;

// Held by the user key, so the opened keys go when it does.
const opened = new WeakMap<SymmetricKey, { wrapped: string; keys: OrganizationKeys }>();

/** An organisation whose key does not open is left out. Throws when the private key does not open. */
export async function openOrganizationKeys(
  wrappedKeys: WrappedKeys,
  userKey: SymmetricKey,
): Promise<OrganizationKeys> {
  const wrapped = JSON.stringify(wrappedKeys);
  const known = opened.get(userKey);
  if (known?.wrapped === wrapped) return known.keys;

  const keys = new Map<string, SymmetricKey>();
  if (wrappedKeys.privateKey) {
    const privateKey = await openPrivateKey(wrappedKeys.privateKey, userKey).catch(() => {
      throw new Problem('vault_privateKey');
    });
    for (const [id, key] of Object.entries(wrappedKeys.organizations)) {
      const organizationKey = await unwrapOrganizationKey(key, privateKey).catch(() => null);
      if (organizationKey) keys.set(id, organizationKey);
    }
  }
  opened.set(userKey, { wrapped, keys });
  return keys;
}
