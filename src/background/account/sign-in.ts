import browser from 'webextension-polyfill';
import { fromBase64, toBase64 } from '../../core/crypto/base64.ts';
import { deriveLoginHash, deriveMasterKey, type Kdf, lacksMac } from '../../core/crypto/kdf.ts';
import type { SymmetricKey } from '../../core/crypto/keys.ts';
import { openPrivateKey } from '../../core/crypto/rsa.ts';
import { Problem } from '../../core/problem.ts';
import { parseEmail, parseServerAddress } from '../../core/server/address.ts';
import { findServer, prelogin, type Server } from '../../core/server/discovery.ts';
import { describeKdf, rateKdf } from '../../core/server/kdf-settings.ts';
import { requestSignIn, type TokenReply } from '../../core/server/sign-in.ts';
import type { ApiKey } from '../../core/server/tokens.ts';
import { type CodeMethod, mailCode, type Proof } from '../../core/server/two-step.ts';
import { passwordFault, type PasswordTraits, traitsOf } from '../../core/settings/password-policy.ts';
import { NO_TIMEOUT_POLICY } from '../../core/settings/timeout-policy.ts';
import { database } from '../../platform/database.ts';
import { encryptJsonRecord } from '../../platform/encrypted-records.ts';
import { allowedAddresses, readPolicy } from '../../platform/managed-policy.ts';
import { sessionStore } from '../../platform/session-store.ts';
import { PASSWORD_TRAITS } from './after-sync.ts';
import { installDeviceId } from './device-id.ts';
import type { SignInDraft } from './messages.ts';
import {
  type Device,
  keepPendingSignIn,
  PENDING_SIGN_IN_ALARM,
  requirePendingSignIn,
  SIGN_IN_DRAFT,
  type SignInRequest,
} from './pending-sign-in.ts';
import { ACCOUNT, type AccountRecord, readAccount } from './record.ts';
import { findRemembered, setRemembered } from './remembered.ts';
import { NOTICE, startSession } from './session.ts';
import { finishSettingAside, openSetAside, removeSetAside } from './set-aside.ts';
import { copyRecordKey, deriveStorageKeys } from './storage-keys.ts';
import { type StoredTokens, TOKENS } from './tokens.ts';
import { openUserKey, userKeyFor } from './unlock-data.ts';

/** The first step of every sign-in. It never replaces an account, so a failed one cannot cost a stored vault. */
export async function findAllowedServer(typed: string): Promise<Server> {
  if (await readAccount()) throw new Problem('account_alreadySignedIn');
  await sessionStore.remove(NOTICE);
  return findServer(await allowedAddresses(parseServerAddress(typed)));
}

/** A wrapping without a MAC can be altered unseen, but an altered user key cannot open the private key. */
async function checkUserKey({ unlock, wrappedPrivateKey }: TokenReply, userKey: SymmetricKey): Promise<void> {
  if (!wrappedPrivateKey && !lacksMac(unlock.wrappedUserKey)) return;
  await openPrivateKey(wrappedPrivateKey ?? '', userKey).catch(() => {
    throw new Problem('account_keysDamaged');
  });
}

/** The last step of every sign-in: stores the account with the work that was set aside for it, and unlocks it. */
export async function storeAccount(
  { server, deviceId }: Device,
  tokenReply: TokenReply,
  {
    userKey,
    traits,
    method,
  }: { userKey: SymmetricKey; traits: PasswordTraits; method: SignInDraft['method'] },
  apiKey: ApiKey | null = null,
): Promise<void> {
  await checkUserKey(tokenReply, userKey);
  const fault = passwordFault(tokenReply.passwordPolicy, traits);
  if (fault) throw new Problem(fault.key, fault.params);
  const { userId, email, unlock, tokens } = tokenReply;
  const typed = await sessionStore.get<SignInDraft>(SIGN_IN_DRAFT);
  const account: AccountRecord = {
    userId,
    email,
    server,
    deviceId,
    unlock,
    timeout: NO_TIMEOUT_POLICY,
    signInId: crypto.randomUUID(),
    signedInBy: { method, identifier: method === 'sso' ? (typed?.identifier ?? '') : '' },
    recordKeyCopy: await copyRecordKey(tokenReply, userKey),
  };
  const { cacheKey } = await deriveStorageKeys(userKey);
  const encrypted = await encryptJsonRecord(TOKENS, { tokens, apiKey } satisfies StoredTokens, cacheKey);
  await finishSettingAside();
  const work = await openSetAside(account, tokenReply, userKey);
  const records = [...work.records, [ACCOUNT, account], [TOKENS, encrypted]] as const;
  const { store, done } = (await database()).transaction('records', 'readwrite', { durability: 'strict' });
  await Promise.all([...records.map(([name, value]) => store.put(value, name)), done]);
  await Promise.all([sessionStore.clear(), browser.alarms.clear(PENDING_SIGN_IN_ALARM)]);
  await work.restoreDrafts();
  // A copy that stays is replaced or removed when this session ends.
  await removeSetAside(account).catch(() => {});
  await sessionStore.set(PASSWORD_TRAITS, traits);
  await startSession(account, userKey, 'signed-in');
}

/** Asks the server to sign the member in, and goes on to whichever step it wants next. */
export async function continueSignIn(request: SignInRequest, proof?: Proof): Promise<void> {
  const { server, deviceId, credentials, master } = request;
  const { address } = server;
  const outcome = await requestSignIn({ address, deviceId }, credentials, proof, master ?? undefined);
  if (outcome.kind === 'newDevice') return keepPendingSignIn({ ...request, step: 'newDevice' });
  if (outcome.kind === 'twoStep') {
    if (master && proof?.kind === 'remembered') await setRemembered(fromBase64(master.key), address, null);
    return keepPendingSignIn({ ...request, step: 'twoStep', challenge: outcome.challenge, mailed: false });
  }
  const { tokenReply } = outcome;
  if (!master) return keepPendingSignIn({ server, deviceId, step: 'ssoPassword', tokenReply });

  const masterKey = fromBase64(master.key);
  const userKey = openUserKey(tokenReply.unlock, masterKey);
  // The server took the password, so it is the key that is wrong.
  if (!userKey) throw new Problem('account_keysDamaged');
  if (proof && 'remember' in proof && proof.remember && tokenReply.rememberToken) {
    await setRemembered(masterKey, address, { deviceId, token: tokenReply.rememberToken });
  }
  await storeAccount(request, tokenReply, { userKey, traits: master.traits, method: 'password' });
}

/** `accepted` is the description that the member agreed to, so consent does not carry over to other settings. */
function requireConsent(kdf: Kdf, accepted: string | undefined): void {
  const rating = rateKdf(kdf);
  const settings = describeKdf(kdf);
  if (rating === 'usual' || accepted === settings) return;
  throw new Problem(rating === 'low' ? 'account_kdfLow' : 'account_kdfHigh', { settings });
}

export async function signInWithPassword(typed: {
  server: string;
  email: string;
  password: string;
  acceptedKdf?: string;
}): Promise<void> {
  // Faults are named in the order of the form, and before anything is sent.
  parseServerAddress(typed.server);
  const email = parseEmail(typed.email);
  if (!typed.password) throw new Problem('account_passwordMissing');
  const server = await findAllowedServer(typed.server);
  const { kdf, salt } = await prelogin(server.address, email);
  requireConsent(kdf, typed.acceptedKdf);
  const masterKey = await deriveMasterKey(typed.password, salt, kdf);
  const remembered = await findRemembered(masterKey, server.address);
  await continueSignIn(
    {
      server,
      deviceId: remembered?.deviceId ?? (await installDeviceId()),
      credentials: { method: 'password', email, loginHash: await deriveLoginHash(masterKey, typed.password) },
      master: { key: toBase64(masterKey), kdf, salt, traits: traitsOf(typed.password) },
    },
    remembered ? { kind: 'remembered', code: remembered.token, remember: false } : undefined,
  );
}

export async function signInWithApiKey(typed: ApiKey & { server: string; password: string }): Promise<void> {
  if ((await readPolicy()).disableApiKeySignIn) throw new Problem('account_apiKeyDisabled');
  parseServerAddress(typed.server);
  const apiKey = { clientId: typed.clientId.trim(), clientSecret: typed.clientSecret.trim() };
  if (!/^user\.\S+$/.test(apiKey.clientId) || !apiKey.clientSecret)
    throw new Problem('account_apiKeyInvalid');
  if (!typed.password) throw new Problem('account_passwordMissing');
  const server = await findAllowedServer(typed.server);
  const deviceId = await installDeviceId();
  const outcome = await requestSignIn({ address: server.address, deviceId }, { method: 'apiKey', ...apiKey });
  if (outcome.kind !== 'signedIn') throw new Problem('account_wrongApiKey');
  const userKey = await userKeyFor(typed.password, outcome.tokenReply.unlock);
  if (!userKey) throw new Problem('account_wrongMasterPassword');
  const proven = { userKey, traits: traitsOf(typed.password), method: 'apiKey' } as const;
  await storeAccount({ server, deviceId }, outcome.tokenReply, proven, apiKey);
}

/** Answers the two-step challenge or the new-device check. A wrong code leaves the attempt open. */
export async function submitCode(typed: {
  code: string;
  method: CodeMethod;
  remember: boolean;
}): Promise<void> {
  const pending = await requirePendingSignIn('twoStep', 'newDevice');
  // Authenticator apps show codes as "123 456".
  const code = typed.code.replace(/\s/g, '');
  if (!code) throw new Problem('account_codeMissing');
  if (pending.step === 'newDevice') return continueSignIn(pending, { kind: 'newDevice', code });
  return continueSignIn(pending, {
    kind: typed.method,
    code,
    remember: typed.remember && pending.master !== null,
  });
}

export async function sendCode(): Promise<void> {
  const pending = await requirePendingSignIn('twoStep', 'newDevice');
  const challenge = pending.step === 'twoStep' ? pending.challenge : null;
  await mailCode(pending.server.address, pending.deviceId, pending.credentials, challenge);
  if (pending.step === 'twoStep') await keepPendingSignIn({ ...pending, mailed: true });
}
