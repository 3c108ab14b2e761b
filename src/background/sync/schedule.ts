import browser from 'webextension-polyfill';
import { connectHub } from '../../core/server/hub.ts';
import { getSession, type Session } from '../account/session.ts';
import { vaultAge } from './freshness.ts';
import { resetIdleTimer } from './keep-awake.ts';
import { catchUp, sync, syncStatus } from './sync.ts';
import { vaultOf } from './vault.ts';

export const SYNC_ALARM = 'sync';

/** Neither server announces a changed grant, so only a full sync finds one. */
const EVERY_MINUTES = 5;
/** Sends and login requests. Every other push, known or not, is a hint to sync. */
const IGNORED_PUSHES = new Set([12, 13, 14, 15, 16]);
/** Changed organisation keys, and "log out": a new token settles both, and ends the session if it is refused. */
const SESSION_PUSHES = new Set([6, 11]);
/** Lets a burst of pushes become one sync, and Vaultwarden finish a removal that it announces beforehand. */
const PUSH_DELAY_MS = 750;
/** A first connection this soon after a sync has missed too little to be worth another. */
const JUST_SYNCED_MS = 2000;

/** The member is waiting for the stored list, which a large reply would hold up. */
const HEAD_START_MS = 300;

const connections = new WeakMap<Session, AbortController>();

/** The failure is in `syncStatus`, where the popup finds it. */
const quietly = (work: Promise<unknown>) => void work.catch(() => {});

async function syncAfterGap(): Promise<void> {
  const { lastSync } = await syncStatus();
  if (lastSync === null || Math.abs(Date.now() - lastSync) > JUST_SYNCED_MS) await catchUp();
}

function followHub(session: Session): void {
  if (connections.has(session)) return;
  const connection = new AbortController();
  connections.set(session, connection);
  const { signal } = session;
  let opened = 0;
  let pending = false;
  connectHub({
    url: session.endpoints.notifications,
    token: () => session.accessToken(),
    deviceId: session.deviceId,
    signal: AbortSignal.any([signal, connection.signal]),
    onPing: resetIdleTimer,
    // The hub replays nothing.
    onOpen: () => quietly(opened++ ? sync() : syncAfterGap()),
    onPush(type) {
      if (SESSION_PUSHES.has(type)) quietly(session.renewToken());
      if (pending || IGNORED_PUSHES.has(type)) return;
      pending = true;
      setTimeout(() => {
        pending = false;
        if (!signal.aborted) quietly(sync());
      }, PUSH_DELAY_MS);
    },
  });
}

/** The official hub fixes a connection's organisations when it opens. */
export function reconnectHub(session: Session): void {
  connections.get(session)?.abort();
  connections.delete(session);
  followHub(session);
}

/** Opens the stored vault, then keeps it true. `atOnce` also syncs without waiting for the hub or the timer. */
export async function startUpdates(atOnce: boolean): Promise<void> {
  const session = await getSession();
  if (!session) return;
  if (await vaultOf(session)) await new Promise((resolve) => setTimeout(resolve, HEAD_START_MS));
  if (session.signal.aborted) return;
  if (atOnce) quietly(periodicSync());
  followHub(session);
  if (!(await browser.alarms.get(SYNC_ALARM)))
    await browser.alarms.create(SYNC_ALARM, { periodInMinutes: EVERY_MINUTES });
}

/** Each tick also reads the clock, so that time spent offline counts even if the clock is set back later. */
export async function periodicSync(): Promise<void> {
  const session = await getSession();
  if (!session) return stopUpdates();
  await sync().catch(() => vaultAge(session));
}

export async function stopUpdates(): Promise<void> {
  await browser.alarms.clear(SYNC_ALARM);
}
