import browser from 'webextension-polyfill';
import { sessionStore } from '../../platform/session-store.ts';
import { getSettings } from './settings.ts';

interface Idle {
  activeAt: number;
  /** Null when no idle time-out applies. Stored, so that a restarted worker need not wait for the policy. */
  lockAt: number | null;
}

export const IDLE_ALARM = 'account.idle';
const IDLE = 'account.idle';
const MINUTE = 60_000;

let idle: Promise<Idle | undefined> | undefined;

function readIdle(): Promise<Idle | undefined> {
  return (idle ??= sessionStore.get<Idle>(IDLE));
}

/** Checked at each use of the session, since alarms come late and not at all while the device sleeps. */
export async function isIdleTooLong(): Promise<boolean> {
  const state = await readIdle();
  if (!state) return true;
  const now = Date.now();
  // A clock set back must not buy more time.
  return state.lockAt !== null && (now >= state.lockAt || now < state.activeAt - MINUTE);
}

/** Sets the time to lock under the present settings, counted from `activeAt` or else the last activity. */
export async function scheduleLock(activeAt?: number): Promise<void> {
  const { lockAfterMinutes } = await getSettings();
  const since = activeAt ?? (await readIdle())?.activeAt ?? 0;
  const state = {
    activeAt: since,
    lockAt: lockAfterMinutes === null ? null : since + lockAfterMinutes * MINUTE,
  };
  idle = Promise.resolve(state);
  await Promise.all([
    sessionStore.set(IDLE, state),
    state.lockAt === null
      ? browser.alarms.clear(IDLE_ALARM)
      : browser.alarms.create(IDLE_ALARM, { when: state.lockAt }),
  ]);
}
