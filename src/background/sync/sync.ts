import { phraseOf, Problem } from '../../core/problem.ts';
import { parseSync } from '../../core/server/sync-schema.ts';
import { type Build, buildIndex } from '../../core/vault/build-index.ts';
import { encodeIndex, type VaultIndex } from '../../core/vault/index-format.ts';
import { readIndex } from '../../core/vault/read-index.ts';
import type { SyncStatus } from '../../core/vault/views.ts';
import { announce } from '../../platform/announcements.ts';
import { encryptJsonRecord, encryptRecord, withRecordLock } from '../../platform/encrypted-records.ts';
import { noteSync, requireSession, type Session } from '../account/session.ts';
import { freshAt, FRESHNESS_RECORD, readFreshness } from './freshness.ts';
import { commit, type Commit } from './store.ts';
import { INDEX_RECORD, replaceVault, vaultOf } from './vault.ts';

const REPLY_TIMEOUT_MS = 5 * 60_000;
const PROGRESS_EVERY_MS = 150;

/** One session's syncing. */
interface Syncing extends Partial<SyncStatus> {
  running?: Promise<void>;
  queued?: Promise<void>;
}

const bySession = new WeakMap<Session, Syncing>();
const listeners: (() => unknown)[] = [];

function syncingOf(session: Session): Syncing {
  if (!bySession.has(session)) bySession.set(session, {});
  return bySession.get(session)!;
}

/** Called after each good sync. A listener that fails does not fail the sync. */
export function onSynced(listener: () => unknown): void {
  listeners.push(listener);
}

function nextTask(): Promise<void> {
  // A timer would be clamped to 4 ms.
  const { port1, port2 } = new MessageChannel();
  port2.postMessage(null);
  return new Promise((resolve) => {
    port1.addEventListener('message', () => resolve(port1.close()));
    port1.start();
  });
}

/** Decrypting is the first half of the progress, and storing the second. */
function progressReporter(syncing: Syncing, total: number) {
  let announced = 0;
  return (steps: number) => {
    syncing.progress = { done: Math.floor(steps / 2), total };
    if (performance.now() - announced < PROGRESS_EVERY_MS) return;
    announced = performance.now();
    announce('sync');
  };
}

function differs({ index, written, removed }: Build, previous: VaultIndex | null): boolean {
  if (!previous || written.length || removed.length) return true;
  if (index.classOf.some((position, row) => position !== previous.classOf[row])) return true;
  return JSON.stringify(index.head) !== JSON.stringify(previous.head);
}

/** Names a phase in the browser's profiler, keeping only its latest run. */
function measure(name: string, start: number): void {
  performance.clearMeasures(name);
  performance.measure(name, { start });
}

async function pull(session: Session, syncing: Syncing): Promise<void> {
  const { signal, recordKey } = session;
  const previous = (await vaultOf(session))?.index ?? null;
  const fresh = freshAt(Date.now());
  const raw = await session.api.request('GET', '/sync', { timeoutMs: REPLY_TIMEOUT_MS });

  const parsedAt = performance.now();
  const reply = parseSync(raw);
  if (reply.profile.id !== session.userId) throw new Problem('vault_otherAccount');
  const report = progressReporter(syncing, reply.ciphers.length);
  const pause = async (done: number) => {
    report(done);
    await nextTask();
    signal.throwIfAborted();
  };
  const build = await buildIndex({
    reply,
    server: session.server,
    userKey: session.userKey,
    previous,
    pause,
  });
  const changed = differs(build, previous);
  const records: Commit['records'] = [
    [FRESHNESS_RECORD, await encryptJsonRecord(FRESHNESS_RECORD, fresh, recordKey)],
  ];
  if (changed)
    records.push([INDEX_RECORD, await encryptRecord(INDEX_RECORD, encodeIndex(build.index), recordKey)]);
  measure('sync: decrypt and index', parsedAt);

  await withRecordLock(FRESHNESS_RECORD, async () => {
    const onProgress = (written: number) => report(reply.ciphers.length + written);
    await commit({ ...build, fromScratch: !previous, records, signal, onProgress });
    if (changed) replaceVault(session, readIndex(build.index));
  });
  measure('sync: decrypt, index and store', parsedAt);

  syncing.lastSync = fresh.syncedAt;
  if (changed) announce('vault');
  const followUps = [() => noteSync(raw, build.index.head.overview.subject), ...listeners];
  await Promise.allSettled(followUps.map(async (followUp) => followUp()));
}

async function run(session: Session, syncing: Syncing): Promise<void> {
  syncing.progress = { done: 0, total: 0 };
  announce('sync');
  try {
    await pull(session, syncing);
    syncing.problem = null;
  } catch (error) {
    syncing.problem = phraseOf(error);
    throw error;
  } finally {
    syncing.progress = null;
    syncing.running = undefined;
    announce('sync');
  }
}

/**
 * Resolves once a sync that began after this call has been stored. One runs at a time, and callers who
 * arrive meanwhile share the next. When it throws, the vault is as it was.
 */
export async function sync(): Promise<void> {
  const session = await requireSession();
  const syncing = syncingOf(session);
  const start = () => (syncing.running ??= run(session, syncing));
  if (!syncing.running) return start();
  return (syncing.queued ??= syncing.running
    .catch(() => {})
    .then(() => {
      syncing.queued = undefined;
      return start();
    }));
}

/** As `sync`, but a sync that is under way will do. */
export async function catchUp(): Promise<void> {
  return syncingOf(await requireSession()).running ?? sync();
}

export async function syncStatus(): Promise<SyncStatus> {
  const session = await requireSession();
  const syncing = syncingOf(session);
  if (syncing.lastSync === undefined) {
    // Without a vault there is no record to read, and the read would wait behind a first sync's transaction.
    const stored = (await vaultOf(session)) && (await readFreshness(session));
    syncing.lastSync ??= stored?.syncedAt ?? null;
  }
  return { lastSync: syncing.lastSync, progress: syncing.progress ?? null, problem: syncing.problem ?? null };
}
