import type { Subject } from '../../core/access/model.ts';
import { type Phrase, phraseOf, Problem } from '../../core/problem.ts';
import { parseSync, type SyncReply } from '../../core/server/sync-schema.ts';
import { nextTask } from '../../core/slices.ts';
import { type Build, buildIndex } from '../../core/vault/build-index.ts';
import { encodeIndex, type VaultIndex } from '../../core/vault/index-format.ts';
import { openOrganizationKeys } from '../../core/vault/organization-keys.ts';
import { subjectOf, wrappedKeysOf } from '../../core/vault/profile.ts';
import { readIndex } from '../../core/vault/read-index.ts';
import type { SyncStatus } from '../../core/vault/views.ts';
import { announce } from '../../platform/announcements.ts';
import { database } from '../../platform/database.ts';
import { readDeviceKeys } from '../../platform/device-key.ts';
import { encryptJsonRecord, encryptRecord, withRecordLock } from '../../platform/encrypted-records.ts';
import { sessionStore } from '../../platform/session-store.ts';
import { noteSync, reasonToEnd } from '../account/after-sync.ts';
import { requireSession, type Session } from '../account/session.ts';
import { commit, type Commit } from './commit.ts';
import { freshAt, FRESHNESS_RECORD, readFreshness } from './freshness.ts';
import { keepAwakeDuring } from './keep-awake.ts';
import { INDEX_RECORD, replaceVault, vaultOf } from './vault.ts';

const REPLY_TIMEOUT_MS = 5 * 60_000;
const PROGRESS_EVERY_MS = 150;
/** The last failure, in session memory, so that the popup still shows it after the background has stopped. */
const PROBLEM = 'sync.problem';
/** Set by wxt.config.ts. It changes with src/core and with the libraries. */
const CORE_DIGEST = import.meta.env.CORE_DIGEST as string;

/** One session's syncing. */
interface Syncing extends Partial<SyncStatus> {
  running?: Promise<void>;
  queued?: Promise<void>;
  /** The stored items are in doubt, so the next sync reuses nothing. */
  inDoubt?: boolean;
}

const bySession = new WeakMap<Session, Syncing>();
const listeners: (() => unknown)[] = [];
const roleListeners: ((session: Session) => void)[] = [];

function syncingOf(session: Session): Syncing {
  if (!bySession.has(session)) bySession.set(session, {});
  return bySession.get(session)!;
}

/** Called after each good sync. A listener that fails does not fail the sync. */
export function onSynced(listener: () => unknown): void {
  listeners.push(listener);
}

/** Called when a sync shows that the member's token names other memberships or rights than they now have. */
export function onRolesChanged(listener: (session: Session) => void): void {
  roleListeners.push(listener);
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

/** The stored index, if this code derived it and the item store agrees with it. */
async function reusable(stored: VaultIndex | null): Promise<VaultIndex | null> {
  if (!stored || stored.head.derivedBy !== CORE_DIGEST) return null;
  const count = await (await database()).count('items').catch(() => null);
  return count === stored.classOf.length ? stored : null;
}

/** Ends the session, and throws the reason, when the reply shows that it should not go on. */
async function requireSoundSession(session: Session, raw: unknown, reply: SyncReply): Promise<void> {
  const reason =
    (await reasonToEnd(session, raw, subjectOf(reply, session.server))) ??
    // The user key was replaced, and anything written under this one could never be read.
    (await openOrganizationKeys(wrappedKeysOf(reply), session.userKey).then(() => null, phraseOf));
  if (!reason) return;
  session.end(reason);
  throw new Problem(reason.key, reason.params);
}

function rolesOf({ memberships }: Subject): string {
  return memberships
    .map(({ organizationId, role, status, permissions }) =>
      [organizationId, role, status, permissions].join(),
    )
    .toSorted()
    .join();
}

/** The official server takes memberships and rights from the token, and answers an old one in part or not at all. */
async function followRoles(session: Session, before: Subject | undefined, now: Subject): Promise<void> {
  if (session.server !== 'bitwarden' || !before || rolesOf(before) === rolesOf(now)) return;
  await session.expireToken();
  for (const listener of roleListeners) listener(session);
}

async function pull(session: Session, syncing: Syncing): Promise<void> {
  const { signal, recordKey, cacheKey } = session;
  const { inDoubt } = syncing;
  const stored = (await vaultOf(session))?.index ?? null;
  const fresh = freshAt(Date.now());
  const [raw, previous] = await Promise.all([
    session.api.request('GET', '/sync', { timeoutMs: REPLY_TIMEOUT_MS }),
    inDoubt ? null : reusable(stored),
  ]);

  const parsedAt = performance.now();
  const reply = parseSync(raw);
  if (reply.profile.id !== session.userId) throw new Problem('vault_otherAccount');
  await requireSoundSession(session, raw, reply);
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
    derivedBy: CORE_DIGEST,
    device: await readDeviceKeys(session),
    pause,
  });
  const { subject } = build.index.head.overview;
  // Before the new rights are stored, so that nothing can use them with the old token.
  await followRoles(session, stored?.head.overview.subject, subject);
  const changed = differs(build, previous);
  const records: Commit['records'] = [
    [FRESHNESS_RECORD, await encryptJsonRecord(FRESHNESS_RECORD, fresh, recordKey)],
  ];
  if (changed)
    records.push([INDEX_RECORD, await encryptRecord(INDEX_RECORD, encodeIndex(build.index), cacheKey)]);
  measure('sync: decrypt and index', parsedAt);

  await withRecordLock(FRESHNESS_RECORD, async () => {
    const onProgress = (written: number) => report(reply.ciphers.length + written);
    await commit({ ...build, fromScratch: !previous, records, signal, onProgress });
    if (changed) replaceVault(session, readIndex(build.index));
  });
  measure('sync: decrypt, index and store', parsedAt);

  syncing.lastSync = fresh.syncedAt;
  if (inDoubt) syncing.inDoubt = false;
  if (changed) announce('vault');
  const followUps = [() => noteSync(session, raw, subject), ...listeners];
  await Promise.allSettled(followUps.map(async (followUp) => followUp()));
}

async function run(session: Session, syncing: Syncing): Promise<void> {
  syncing.progress = { done: 0, total: 0 };
  announce('sync');
  try {
    await keepAwakeDuring(pull(session, syncing));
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

/** As `sync`, but every item is decrypted and stored again. */
export async function rebuild(): Promise<void> {
  syncingOf(await requireSession()).inDoubt = true;
  return sync();
}

export async function syncStatus(): Promise<SyncStatus> {
  const session = await requireSession();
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
