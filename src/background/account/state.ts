import type { Phrase } from '../../core/problem.ts';
import type { TwoStepMethod } from '../../core/server/two-step.ts';
import { readPolicy } from '../../platform/managed-policy.ts';
import { sessionStore } from '../../platform/session-store.ts';
import { readPendingSignIn } from './pending-sign-in.ts';
import { readAccount } from './record.ts';
import { afterEnding, enforceSignOutPolicy, getSession, NOTICE, withAccountLock } from './session.ts';
import { listSetAside } from './set-aside.ts';

/** Which screen the member is at. It holds no secret. `server` is the web vault's address. */
export type AccountState =
  | {
      status: 'signedOut';
      managedServer: string | null;
      apiKeyAllowed: boolean;
      notice: Phrase | null;
      /** The e-mail addresses of the members whose work is set aside. */
      setAsideFor: string[];
    }
  | {
      status: 'twoStep';
      methods: TwoStepMethod[];
      emailHint: string | null;
      mailed: boolean;
      canRemember: boolean;
    }
  | { status: 'newDevice' }
  | { status: 'sso' }
  | { status: 'ssoPassword' | 'locked' | 'unlocked'; email: string; server: string };

async function signInState(): Promise<AccountState> {
  const pending = await readPendingSignIn();
  if (!pending) {
    const [policy, notice, setAside] = await Promise.all([
      readPolicy(),
      sessionStore.get<Phrase>(NOTICE),
      listSetAside(),
    ]);
    return {
      status: 'signedOut',
      managedServer: policy.serverUrl || null,
      apiKeyAllowed: !policy.disableApiKeySignIn,
      notice: notice ?? null,
      setAsideFor: setAside.map(({ email }) => email),
    };
  }
  if (pending.step === 'ssoPassword') {
    return { status: 'ssoPassword', email: pending.tokenReply.email, server: pending.server.address };
  }
  if (pending.step !== 'twoStep') return { status: pending.step };
  const { methods, emailHint } = pending.challenge;
  return {
    status: 'twoStep',
    methods,
    emailHint,
    mailed: pending.mailed,
    canRemember: pending.master !== null,
  };
}

export async function accountState(): Promise<AccountState> {
  const session = await getSession();
  if (session) return { status: 'unlocked', email: session.email, server: session.endpoints.vault };
  await afterEnding();
  if ((await readAccount())?.timeout.signOut) await withAccountLock(enforceSignOutPolicy);
  const account = await readAccount();
  return account ? { status: 'locked', email: account.email, server: account.server.address } : signInState();
}
