import browser from 'webextension-polyfill';
import type { Kdf } from '../../core/crypto/kdf.ts';
import { type Phrase, Problem } from '../../core/problem.ts';
import type { Server } from '../../core/server/discovery.ts';
import type { TokenReply } from '../../core/server/sign-in.ts';
import type { SsoRequest } from '../../core/server/sso.ts';
import type { Credentials } from '../../core/server/tokens.ts';
import type { Challenge, PageMethod } from '../../core/server/two-step.ts';
import type { PasswordTraits } from '../../core/settings/password-policy.ts';
import { announce } from '../../platform/announcements.ts';
import { sessionStore } from '../../platform/session-store.ts';

export interface Device {
  server: Server;
  deviceId: string;
}

export interface SignInRequest extends Device {
  credentials: Credentials;
  /** The master key in base64 and how it was derived. Null when the password is asked for afterwards. */
  master: { key: string; kdf: Kdf; salt: string; traits: PasswordTraits } | null;
}

/** The tab in which the member answers a second step. */
export interface TwoStepPage {
  method: PageMethod;
  /** Null once its answer is spent. */
  tabId: number | null;
  remember: boolean;
  /** Why the answer failed. It is kept here because the popup is closed by then. */
  problem?: Phrase;
}

/** A sign-in that waits for the member. It is in session memory: the popup closes while they fetch a code. */
export type PendingSignIn =
  | (SignInRequest & { step: 'twoStep'; challenge: Challenge; mailed: boolean; page?: TwoStepPage })
  | (SignInRequest & { step: 'newDevice' })
  | (Device & { step: 'sso'; request: SsoRequest })
  | (Device & { step: 'ssoPassword'; tokenReply: TokenReply });

/** What is typed on the sign-in screen, in session memory. */
export const SIGN_IN_DRAFT = 'account.draft';
export const PENDING_SIGN_IN_ALARM = 'account.attempt';
const PENDING_SIGN_IN = 'account.attempt';
/** An attempt holds the master key or tokens, so an abandoned one must not stay. */
const LIFE_MS = 10 * 60_000;

export async function readPendingSignIn(): Promise<PendingSignIn | null> {
  const held = await sessionStore.get<{ pending: PendingSignIn; expiresAt: number }>(PENDING_SIGN_IN);
  return held && Date.now() < held.expiresAt ? held.pending : null;
}

export async function requirePendingSignIn<Step extends PendingSignIn['step']>(
  ...steps: Step[]
): Promise<Extract<PendingSignIn, { step: Step }>> {
  const pending = await readPendingSignIn();
  if (!steps.some((step) => step === pending?.step)) throw new Problem('account_attemptExpired');
  return pending as Extract<PendingSignIn, { step: Step }>;
}

export async function keepPendingSignIn(pending: PendingSignIn): Promise<void> {
  const expiresAt = Date.now() + LIFE_MS;
  await sessionStore.set(PENDING_SIGN_IN, { pending, expiresAt });
  await browser.alarms.create(PENDING_SIGN_IN_ALARM, { when: expiresAt });
  announce('account');
}

export async function dropPendingSignIn(): Promise<void> {
  await Promise.all([sessionStore.remove(PENDING_SIGN_IN), browser.alarms.clear(PENDING_SIGN_IN_ALARM)]);
  announce('account');
}
