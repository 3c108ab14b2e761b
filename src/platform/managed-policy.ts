import browser from 'webextension-polyfill';
import { Problem } from '../core/problem.ts';
import { parseServerAddress } from '../core/server/address.ts';
import { type ManagedPolicy, parsePolicy } from '../core/settings/managed-policy.ts';

/** Read afresh each time. A failure to read is thrown, since going on without the policy would loosen it. */
export async function readPolicy(): Promise<ManagedPolicy> {
  const raw = await browser.storage.managed.get(null).catch((error: unknown) => {
    // This is how Firefox says that no policy is set.
    if (error instanceof Error && /manifest not found/i.test(error.message)) return {};
    throw new Problem('account_policyUnreadable');
  });
  return parsePolicy(raw);
}

/** Those of the addresses that policy allows. Throws when it allows none. */
export async function allowedAddresses(addresses: string[]): Promise<string[]> {
  const { serverUrl } = await readPolicy();
  if (serverUrl === null) return addresses;
  let managed: string[];
  try {
    managed = parseServerAddress(serverUrl);
  } catch {
    throw new Problem('account_policyServerInvalid');
  }
  const allowed = addresses.filter((address) => managed.includes(address));
  if (allowed.length === 0) throw new Problem('account_policyServerOnly', { address: serverUrl });
  return allowed;
}

/** Never called in Firefox, which reads its policies once, at start-up. */
export function onPolicyChanged(listener: () => void): void {
  if (!import.meta.env.FIREFOX) chrome.storage.managed.onChanged.addListener(listener);
}
