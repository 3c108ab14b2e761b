import type { Phrase } from '../../core/problem.ts';
import type { PageMethod, TwoStepMethod } from '../../core/server/two-step.ts';
import { readPolicy } from '../../platform/managed-policy.ts';
import { sessionStore } from '../../platform/session-store.ts';
import { readPendingSignIn } from './pending-sign-in.ts';
import { hasPin } from './pin.ts';
import { type PrfCredential, prfCredential } from './prf-unlock.ts';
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
      /** The method whose page was last opened in a tab, and why its answer failed. */
      opened: PageMethod | null;
      problem: Phrase | null;
    }
  | { status: 'newDevice' }
  | { status: 'sso' }
  | { status: 'ssoPassword' | 'unlocked'; email: string; server: string }
  | { status: 'locked'; email: string; server: string; pin?: true; prf?: PrfCredential };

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
    opened: pending.page?.method ?? null,
    problem: pending.page?.problem ?? null,
  };
}

export async function accountState(): Promise<AccountState> {
  const session = await getSession();
  if (session) return { status: 'unlocked', email: session.email, server: session.endpoints.vault };
  await afterEnding();
  if ((await readAccount())?.timeout.signOut) await withAccountLock(enforceSignOutPolicy);
  const account = await readAccount();
  if (!account) return signInState();
  const [pin, prf] = await Promise.all([hasPin(), prfCredential()]);
  return { status: 'locked', email: account.email, server: account.server.address, ...(pin && { pin }), prf };
}
