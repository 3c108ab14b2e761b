// One sync at a time, and how much each must fetch: one item, the revision, or the whole vault.
import { type Phrase, phraseOf } from '../../core/problem.ts';
import { askRevision, isUnchanged, type Revision } from '../../core/server/revision.ts';
import type { SyncStatus } from '../../core/vault/views.ts';
import { announce } from '../../platform/announcements.ts';
import { updateEncrypted } from '../../platform/encrypted-records.ts';
import { sessionStore } from '../../platform/session-store.ts';
import { requireSession, type Session } from '../account/session.ts';
import { download } from './download.ts';
import { freshAt, FRESHNESS_RECORD, readFreshness } from './freshness.ts';
import { keepAwakeDuring } from './keep-awake.ts';
import { DOWNLOAD_EVERY_MS, MOST_SINGLE_ITEMS, NO_NEED, type Need, together } from './pace.ts';
import { updateItem } from './single-item.ts';
import { reusableIndex, vaultOf } from './vault.ts';

const PROGRESS_EVERY_MS = 150;
/** The last failure, in session memory, so that the popup still shows it after the background has stopped. */
const PROBLEM = 'sync.problem';
/** In session memory, so that the first sync after an unlock is always a download. */
const LAST_DOWNLOAD = 'sync.download';

interface LastDownload {
  beganAt: number;
  revision: Revision | null;
}

/** One session's syncing. */
interface Syncing extends Partial<SyncStatus> {
  running?: { need: Need; done: Promise<void> };
  queued?: { need: Need; done: Promise<void> };
  /** The stored items are in doubt, so the next sync reuses nothing. */
  inDoubt?: boolean;
}

const bySession = new WeakMap<Session, Syncing>();
const listeners: (() => unknown)[] = [];

function syncingOf(session: Session): Syncing {
  if (!bySession.has(session)) bySession.set(session, {});
  return bySession.get(session)!;
}

/** Called after each good sync, also one that found nothing new. A listener that fails does not fail the sync. */
export function onSynced(listener: () => unknown): void {
  listeners.push(listener);
}

function progressReporter(syncing: Syncing) {
  let announced = 0;
  return (done: number, total: number) => {
    syncing.progress = { done, total };
    if (performance.now() - announced < PROGRESS_EVERY_MS) return;
    announced = performance.now();
    announce('sync');
  };
}

/** Null unless it began less than this long ago, by a clock that has not gone back. */
export async function downloadWithin(ms: number): Promise<LastDownload | null> {
  const last = await sessionStore.get<LastDownload>(LAST_DOWNLOAD);
  return last && last.beganAt <= Date.now() && Date.now() < last.beganAt + ms ? last : null;
}

/** Asks for the revision, and downloads the vault unless that shows it to be as stored. */
async function checkOrDownload(session: Session, syncing: Syncing, always: boolean): Promise<void> {
  const { inDoubt = false } = syncing;
  const fresh = freshAt(Date.now());
  const revision = await askRevision(session.api);
  const last = always || inDoubt ? null : await downloadWithin(DOWNLOAD_EVERY_MS);
  if (last && isUnchanged(last.revision, revision) && (await reusableIndex(session)))
    return updateEncrypted(FRESHNESS_RECORD, session.recordKey, () => fresh);

  // If this download fails, the next sync must be another.
  await sessionStore.remove(LAST_DOWNLOAD);
  await download(session, { fresh, inDoubt, onProgress: progressReporter(syncing) });
  if (inDoubt) syncing.inDoubt = false;
  if (session.signal.aborted) return;
  await sessionStore.set(LAST_DOWNLOAD, { beganAt: fresh.syncedAt, revision }).catch(() => {});
}

/**
 * A single item leaves the last download's revision as it is. The date says only when the last change was, so an
 * edit can hide a lowered grant before it, and the next check must still find the date moved.
 */
async function meet(session: Session, syncing: Syncing, need: Need): Promise<void> {
  const beganAt = Date.now();
  let { check, whole } = need;
  whole ||= need.ids.length > MOST_SINGLE_ITEMS || !(await downloadWithin(DOWNLOAD_EVERY_MS));
  for (const id of need.ids) {
    if (whole) break;
    const outcome = await updateItem(session, id);
    whole = outcome === 'refused';
    check ||= outcome === 'unexplained';
  }
  if (check || whole) await checkOrDownload(session, syncing, whole);
  syncing.lastSync = beganAt;
  await Promise.allSettled(listeners.map(async (listener) => listener()));
}

async function run(session: Session, syncing: Syncing, need: Need): Promise<void> {
  syncing.progress = { done: 0, total: 0 };
  announce('sync');
  try {
    await keepAwakeDuring(meet(session, syncing, need));
    syncing.problem = null;
  } catch (error) {
    syncing.problem = phraseOf(error);
    throw error;
  } finally {
    if (!session.signal.aborted) sessionStore.set(PROBLEM, syncing.problem ?? undefined).catch(() => {});
    syncing.progress = null;
    syncing.running = undefined;
    announce('sync');
  }
}

/**
 * Resolves once a sync that began after this call has met the need. One runs at a time, and callers who arrive
 * meanwhile share the next. When it throws, each item and the rights to it are still as some sync left them.
 */
export async function syncFor(wanted: Partial<Need>): Promise<void> {
  const session = await requireSession();
  const syncing = syncingOf(session);
  const start = (need: Need) => (syncing.running = { need, done: run(session, syncing, need) }).done;
  if (!syncing.running && !syncing.queued) return start(together(NO_NEED, wanted));
  const queued = (syncing.queued ??= {
    need: NO_NEED,
    done: Promise.allSettled([syncing.running?.done]).then((): Promise<void> => {
      syncing.queued = undefined;
      return start(queued.need);
    }),
  }) as NonNullable<Syncing['queued']>;
  queued.need = together(queued.need, wanted);
  return queued.done;
}

/** Downloads the vault, so that it is at least as new as the moment of this call. */
export function sync(): Promise<void> {
  return syncFor({ whole: true });
}

/** Downloads the vault if its revision has moved. A check or download that is under way will do. */
export async function catchUp(): Promise<void> {
  const { running } = syncingOf(await requireSession());
  return running?.need.check || running?.need.whole ? running.done : syncFor({ check: true });
}

/** As `sync`, but every item is decrypted and stored again. */
export async function rebuild(): Promise<void> {
  syncingOf(await requireSession()).inDoubt = true;
  return sync();
}

export async function syncStatus(): Promise<SyncStatus> {
  return statusOf(await requireSession());
}

export async function statusOf(session: Session): Promise<SyncStatus> {
  const syncing = syncingOf(session);
  if (syncing.lastSync === undefined) {
    // Without a vault there is no record to read, and the read would wait behind a first sync's transaction.
    const stored = (await vaultOf(session)) && (await readFreshness(session));
    syncing.lastSync ??= stored?.syncedAt ?? null;
  }
  if (syncing.problem === undefined) {
    const kept = (await sessionStore.get<Phrase>(PROBLEM)) ?? null;
    if (syncing.problem === undefined) syncing.problem = kept;
  }
  return { lastSync: syncing.lastSync, progress: syncing.progress ?? null, problem: syncing.problem ?? null };
}
