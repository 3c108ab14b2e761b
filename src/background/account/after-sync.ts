// What a sync says about the account itself, as against its vault.
import * as v from 'valibot';
import { roleOf, type Subject } from '../../core/access/model.ts';
import { bindingPolicies } from '../../core/access/policies.ts';
import type { Phrase } from '../../core/problem.ts';
import { isStampChanged } from '../../core/server/tokens.ts';
import { passwordFault, type PasswordTraits } from '../../core/settings/password-policy.ts';
import { timeoutPolicyOf } from '../../core/settings/timeout-policy.ts';
import { sessionStore } from '../../platform/session-store.ts';
import { forbidsPin, hasPin, removePin } from './pin.ts';
import { ACCOUNT, readAccount, writeWhileSignedIn } from './record.ts';
import { noteSettings, type Session } from './session.ts';
import { copyRecordKey, type KeyPair } from './storage-keys.ts';
import { unlockDataAfter } from './unlock-data.ts';

/** Of the password that began this session, until a sync has brought the policy to hold it to. */
export const PASSWORD_TRAITS = 'account.passwordTraits';

const text = v.fallback(v.nullable(v.string()), null);
const flag = v.fallback(v.boolean(), false);
const keyPair = v.object({ wrappedPrivateKey: text, publicKey: text });
const syncReply = v.object({
  profile: v.object({
    securityStamp: text,
    forcePasswordReset: flag,
    organizations: v.fallback(v.array(v.object({ type: v.number(), keyConnectorEnabled: flag })), []),
    privateKey: text,
    accountKeys: v.fallback(v.nullable(v.object({ publicKeyEncryptionKeyPair: keyPair })), null),
  }),
});

/** Key Connector replaces the master password of all but owners and admins. The server leaves that to clients. */
function mustUseKeyConnector({ type, keyConnectorEnabled }: { type: number; keyConnectorEnabled: boolean }) {
  return keyConnectorEnabled && roleOf(type) !== 'owner' && roleOf(type) !== 'admin';
}

async function passwordPolicyFault(subject: Subject): Promise<Phrase | null> {
  const traits = await sessionStore.get<PasswordTraits>(PASSWORD_TRAITS);
  if (!traits) return null;
  const fault = bindingPolicies(subject, 'masterPassword')
    .map(({ data }) => passwordFault(data, traits))
    .find(Boolean);
  if (!fault) await sessionStore.remove(PASSWORD_TRAITS);
  return fault ?? null;
}

/** Why the session must end, or null. The official API goes on answering a token whatever became of the account. */
export async function reasonToEnd(
  session: Session,
  reply: unknown,
  subject: Subject,
): Promise<Phrase | null> {
  const { profile } = v.parse(syncReply, reply);
  if (profile.forcePasswordReset) return { key: 'account_mustResetPassword' };
  // A renewal under another stamp is refused, so the token always holds the stamp of the sign-in.
  if (isStampChanged(await session.lastToken(), profile.securityStamp))
    return { key: 'account_sessionEnded' };
  if (profile.organizations.some(mustUseKeyConnector)) return { key: 'account_mustUseKeyConnector' };
  return passwordPolicyFault(subject);
}

/** Servers from before `accountKeys` name the public key only when asked. */
async function keyPairOf({ api, userId }: Session, reply: unknown): Promise<KeyPair> {
  const { accountKeys, privateKey } = v.parse(syncReply, reply).profile;
  if (accountKeys) return accountKeys.publicKeyEncryptionKeyPair;
  const asked = await api.request('GET', `/users/${encodeURIComponent(userId)}/public-key`).catch(() => null);
  const { success, output } = v.safeParse(keyPair, asked);
  return { wrappedPrivateKey: privateKey, publicKey: success ? output.publicKey : null };
}

/** Takes from a good sync what the account needs: the policies on locking, changed unlock data, and the key pair. */
export async function noteSync(session: Session, reply: unknown, subject: Subject): Promise<void> {
  const account = await readAccount();
  if (account?.userId !== session.userId) return;
  if (forbidsPin(subject) && (await hasPin())) await removePin();
  const change = {
    timeout: timeoutPolicyOf(subject),
    unlock: unlockDataAfter(reply, account.unlock),
    recordKeyCopy:
      account.recordKeyCopy ?? (await copyRecordKey(await keyPairOf(session, reply), session.userKey)),
  };
  if (JSON.stringify({ ...account, ...change }) === JSON.stringify(account)) return;
  await writeWhileSignedIn(account, ACCOUNT, (stored) => ({ ...stored, ...change }));
  // Not awaited: a change of state that is under way may be waiting for this sync.
  void noteSettings();
}
