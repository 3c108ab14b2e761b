import browser from 'webextension-polyfill';
import { phraseOf, Problem } from '../../core/problem.ts';
import { prepareSso, readSsoReturn } from '../../core/server/sso.ts';
import { traitsOf } from '../../core/settings/password-policy.ts';
import { sessionStore } from '../../platform/session-store.ts';
import { installDeviceId } from './device-id.ts';
import {
  dropPendingSignIn,
  keepPendingSignIn,
  readPendingSignIn,
  requirePendingSignIn,
} from './pending-sign-in.ts';
import { NOTICE } from './session.ts';
import { continueSignIn, findAllowedServer, storeAccount } from './sign-in.ts';
import { userKeyFor } from './unlock-data.ts';

/** Opens the organisation's sign-in page in a tab. `finishSso` takes over when that tab comes back. */
export async function startSso(typed: { server: string; identifier: string }): Promise<void> {
  const server = await findAllowedServer(typed.server);
  // Vaultwarden has one provider, and ignores the identifier.
  const identifier = typed.identifier.trim() || (server.kind === 'vaultwarden' ? 'vaultwarden' : '');
  if (!identifier) throw new Problem('account_ssoIdentifierMissing');
  const { url, request } = await prepareSso(server.address, identifier);
  await keepPendingSignIn({ step: 'sso', server, deviceId: await installDeviceId(), request });
  await browser.tabs.create({ url });
}

/** Ignores any page but the answer to the sign-in that is under way. */
export async function finishSso(tabId: number, url: string): Promise<void> {
  const pending = await readPendingSignIn();
  if (pending?.step !== 'sso') return;
  try {
    const credentials = readSsoReturn(url, pending.request);
    if (!credentials) return;
    await continueSignIn({ server: pending.server, deviceId: pending.deviceId, credentials, master: null });
  } catch (error) {
    await sessionStore.set(NOTICE, phraseOf(error));
    await dropPendingSignIn();
  }
  // Both are courtesies: the tab may be gone, and a browser may not let its popup be opened.
  await browser.tabs.remove(tabId).catch(() => {});
  browser.action.openPopup().catch(() => {});
}

export async function unlockAfterSso(password: string): Promise<void> {
  const pending = await requirePendingSignIn('ssoPassword');
  if (!password) throw new Problem('account_passwordMissing');
  const userKey = await userKeyFor(password, pending.tokenReply.unlock);
  if (!userKey) throw new Problem('account_wrongMasterPassword');
  await storeAccount(pending, pending.tokenReply, { userKey, traits: traitsOf(password), method: 'sso' });
}
