import browser from 'webextension-polyfill';
import { fromBase64, toBase64 } from '../../core/crypto/base64.ts';
import { keyBytes, parseKey, type SymmetricKey } from '../../core/crypto/keys.ts';
import { type Phrase, Problem } from '../../core/problem.ts';
import { announce } from '../../platform/announcements.ts';
import { OUTLIVES_SIGN_OUT, sessionStore } from '../../platform/session-store.ts';
import { installDeviceId } from './device-id.ts';
import { IDLE_ALARM, isIdleTooLong, scheduleLock } from './idle.ts';
import { buildSession, type Session } from './open-session.ts';
import { type AccountRecord, readAccount } from './record.ts';
import { wipeAllButRemembered } from './remembered.ts';
import { removeSetAside, setAside, setDraftsAside } from './set-aside.ts';
import { deriveStorageKeys } from './storage-keys.ts';

export type AccountEvent = 'signed-in' | 'unlocked' | 'locked' | 'signing-out';
type Listener = (event: AccountEvent) => void | Promise<void>;

const listeners: Listener[] = [];
/** No listener may keep a member from locking or signing out. */
const PATIENCE_MS = 5000;

/** One event for each change: `signed-in` is not followed by `unlocked`, nor `signing-out` by `locked`. */
export function onAccountEvent(listener: Listener): void {
  listeners.push(listener);
}

function emit(event: AccountEvent): Promise<void> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, PATIENCE_MS);
    void Promise.allSettled(listeners.map(async (listener) => listener(event))).then(() => {
      clearTimeout(timer);
      resolve();
    });
  });
}

export type { Session };

const USER_KEY = 'account.userKey';
/** Why the member is looking at the sign-in screen, when they did not sign out themselves. */
export const NOTICE = 'account.notice';

let current: Promise<Session | null> | undefined;
let lifetime = new AbortController();
let ending: Promise<void> | undefined;

/** Runs changes of the account's state one after another. `change` must not wait for another one. */
export function withAccountLock<Result>(change: () => Promise<Result>): Promise<Result> {
  return navigator.locks.request('account', change);
}

function sessionOf(account: AccountRecord, userKey: SymmetricKey): Promise<Session> {
  const { signal } = lifetime;
  return buildSession(account, userKey, signal, (notice) => {
    if (signal.aborted) return;
    const dropped = dropSession(new Problem(notice.key, notice.params));
    // Not awaited: the listeners of a sign-out may be waiting for the request that was refused.
    ending = withAccountLock(async () => {
      await dropped;
      if ((await readAccount())?.signInId === account.signInId) await endSession(notice, userKey);
    }).catch(() => {});
  });
}

/** Resolves once a session that is being ended has ended, so that it is not taken for a locked one. */
export async function afterEnding(): Promise<void> {
  await ending;
}

async function restore(): Promise<Session | null> {
  const [userKey, account] = await Promise.all([sessionStore.get<string>(USER_KEY), readAccount()]);
  return userKey && account ? sessionOf(account, parseKey(fromBase64(userKey))) : null;
}

/** Null unless unlocked. The same object until the vault locks or the worker stops. */
export async function getSession(): Promise<Session | null> {
  const asked = (current ??= restore());
  const [session, idle] = await Promise.all([asked, isIdleTooLong()]).catch((error: unknown) => {
    if (current === asked) current = undefined;
    throw error;
  });
  if (current !== asked) return getSession();
  if (!session || !idle) return session;
  void lock();
  return null;
}

export async function requireSession(): Promise<Session> {
  const session = await getSession();
  if (!session) throw new Problem('account_locked');
  return session;
}

/** Call it within `withAccountLock`. */
export async function startSession(
  account: AccountRecord,
  userKey: SymmetricKey,
  event: 'signed-in' | 'unlocked',
): Promise<void> {
  await scheduleLock(Date.now());
  await sessionStore.set(USER_KEY, toBase64(keyBytes(userKey)));
  lifetime = new AbortController();
  await (current = sessionOf(account, userKey));
  announce('account');
  void emit(event);
}

function dropSession(reason = new Problem('account_locked')): Promise<unknown> {
  current = Promise.resolve(null);
  lifetime.abort(reason);
  return Promise.all([sessionStore.remove(USER_KEY), browser.alarms.clear(IDLE_ALARM)]);
}

async function clearAlarms(): Promise<void> {
  for (const { name } of await browser.alarms.getAll())
    if (!name.startsWith(OUTLIVES_SIGN_OUT)) await browser.alarms.clear(name);
}

async function leave(
  removeStored: (account?: AccountRecord) => Promise<void>,
  notice?: Phrase,
): Promise<void> {
  await dropSession();
  await emit('signing-out');
  try {
    const account = await readAccount();
    // The server knows this id, also where Keyveil 0.1.0 made it for one sign-in.
    if (account) await installDeviceId(account.deviceId).catch(() => {});
    await removeStored(account);
  } finally {
    await Promise.all([sessionStore.clear(), clearAlarms()]);
    await sessionStore.set(NOTICE, notice);
    announce('account');
  }
}

/**
 * Signs out without the member's word, so their work is set aside: with `userKey`, their drafts too.
 * Call it within `withAccountLock`.
 */
export function endSession(notice?: Phrase, userKey?: SymmetricKey): Promise<void> {
  return leave(async (account) => {
    if (!account) return;
    const keys = userKey && (await deriveStorageKeys(userKey));
    // Session memory may be full, and that must not keep the tokens on disk.
    if (keys) await setDraftsAside(account, keys.recordKey).catch(() => {});
    await setAside(account);
  }, notice);
}

/** Removes the account and everything stored for it. With nobody signed in, it removes all work that was set aside. */
export function signOut(): Promise<void> {
  return withAccountLock(() =>
    leave(async (account) => {
      await wipeAllButRemembered();
      await removeSetAside(account);
    }),
  );
}

/** Signs out a locked account whose organisation allows no locked vault on the device. */
export async function enforceSignOutPolicy(): Promise<void> {
  const forbidden = (await readAccount())?.timeout.signOut && !(await sessionStore.get(USER_KEY));
  if (forbidden) await endSession({ key: 'account_signedOutByPolicy' });
}

/** The keys go at once. The rest of session memory follows, after the listeners have had their turn. */
export function lock(): Promise<void> {
  const dropped = dropSession();
  return withAccountLock(async () => {
    // Again, in case an unlock was ahead in the queue.
    await Promise.all([dropped, dropSession()]);
    if (!(await readAccount())) return;
    announce('account');
    await emit('locked');
    await sessionStore.clearForLock();
    await enforceSignOutPolicy();
  });
}

async function reschedule(activeAt?: number): Promise<void> {
  await withAccountLock(async () => {
    if (await getSession()) await scheduleLock(activeAt);
  });
}

/** The member did something, which puts off the idle lock. Work in the background must not call it. */
export function noteActivity(): void {
  void reschedule(Date.now());
}

/** After the member's choices or a policy changed. */
export async function noteSettings(): Promise<void> {
  await reschedule();
  announce('settings');
}
