import browser from 'webextension-polyfill';
import { connectHub } from '../../core/server/hub.ts';
import { announce } from '../../platform/announcements.ts';
import { getSession, requireSession, type Session } from '../account/session.ts';
import { vaultAge } from './freshness.ts';
import { resetIdleTimer } from './keep-awake.ts';
import {
  CHECK_EVERY_MINUTES,
  createPacer,
  minutesToFirstCheck,
  NO_NEED,
  type Pacer,
  together,
} from './pace.ts';
import { catchUp, syncFor, syncStatus } from './sync.ts';
import { vaultOf } from './vault.ts';

export const SYNC_ALARM = 'sync';

/** Changed organisation keys, and "log out": a new token settles both, and ends the session if it is refused. */
const SESSION_PUSHES = new Set([6, 11]);
/** A first connection this soon after a sync has missed too little to be worth another. */
const JUST_SYNCED_MS = 2000;

/** The member is waiting for the stored list, which a large reply would hold up. */
const HEAD_START_MS = 300;

const connections = new WeakMap<Session, AbortController>();
const pacers = new WeakMap<Session, Pacer>();

/** The failure is in `syncStatus`, where the popup finds it. */
const quietly = (work: Promise<unknown>) => void work.catch(() => {});

function pacerOf(session: Session): Pacer {
  const pacer =
    pacers.get(session) ??
    createPacer(session.server, (need) => {
      if (!session.signal.aborted) quietly(syncFor(need));
    });
  pacers.set(session, pacer);
  return pacer;
}

/** For when one of Keyveil's pages is open. */
export function hurryPushes(session: Session): void {
  pacerOf(session).hurry();
}

/** Fetches what has been pushed and still waits for its moment, for a member who is about to use an item. */
export async function applyPushes(): Promise<void> {
  const need = pacerOf(await requireSession()).take();
  if (need !== NO_NEED) await syncFor(need);
}

async function syncAfterGap(): Promise<void> {
  const { lastSync } = await syncStatus();
  if (lastSync === null || Math.abs(Date.now() - lastSync) > JUST_SYNCED_MS) await catchUp();
}

function followHub(session: Session): void {
  if (connections.has(session)) return;
  const connection = new AbortController();
  connections.set(session, connection);
  const pacer = pacerOf(session);
  let opened = 0;
  connectHub({
    url: session.endpoints.notifications,
    token: () => session.accessToken(),
    deviceId: session.deviceId,
    signal: AbortSignal.any([session.signal, connection.signal]),
    onPing: resetIdleTimer,
    onOpen: () => (opened++ ? pacer.onReconnect() : quietly(syncAfterGap())),
    onPush(push) {
      if (SESSION_PUSHES.has(push.type)) quietly(session.renewToken());
      pacer.onPush(push);
      // A page that is open asks for the status, and so calls `hurryPushes`.
      announce('sync');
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
  if (await browser.alarms.get(SYNC_ALARM)) return;
  await browser.alarms.create(SYNC_ALARM, {
    delayInMinutes: minutesToFirstCheck(),
    periodInMinutes: CHECK_EVERY_MINUTES,
  });
}

/** Each tick also reads the clock, so that time spent offline counts even if the clock is set back later. */
export async function periodicSync(): Promise<void> {
  const session = await getSession();
  if (!session) return stopUpdates();
  await syncFor(together(pacerOf(session).take(), { check: true })).catch(() => vaultAge(session));
}

export async function stopUpdates(): Promise<void> {
  await browser.alarms.clear(SYNC_ALARM);
}
