// The whole vault, from the request to the transaction. Rights come from here alone.
import type { Subject } from '../../core/access/model.ts';
import { phraseOf, Problem } from '../../core/problem.ts';
import { parseSync, type SyncReply } from '../../core/server/sync-schema.ts';
import { nextTask } from '../../core/slices.ts';
import { type Build, buildIndex } from '../../core/vault/build-index.ts';
import type { VaultIndex } from '../../core/vault/index-format.ts';
import { openOrganizationKeys } from '../../core/vault/organization-keys.ts';
import { subjectOf, wrappedKeysOf } from '../../core/vault/profile.ts';
import { readIndex } from '../../core/vault/read-index.ts';
import { announce } from '../../platform/announcements.ts';
import { readDeviceKeys } from '../../platform/device-key.ts';
import { encryptJsonRecord, withRecordLock } from '../../platform/encrypted-records.ts';
import { noteSync, reasonToEnd } from '../account/after-sync.ts';
import type { Session } from '../account/session.ts';
import { type Freshness, FRESHNESS_RECORD } from './freshness.ts';
import { commit, type Commit } from './item-store.ts';
import { measure } from './measure.ts';
import { CORE_DIGEST, indexRecord, replaceVault, reusableIndex, vaultOf } from './vault.ts';

const REPLY_TIMEOUT_MS = 5 * 60_000;

const roleListeners: ((session: Session) => void)[] = [];

/** Called when a sync shows that the member's token names other memberships or rights than they now have. */
export function onRolesChanged(listener: (session: Session) => void): void {
  roleListeners.push(listener);
}

function differs({ index, written, removed }: Build, previous: VaultIndex | null): boolean {
  if (!previous || written.length || removed.length) return true;
  if (index.classOf.some((position, row) => position !== previous.classOf[row])) return true;
  return JSON.stringify(index.head) !== JSON.stringify(previous.head);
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

export interface Download {
  fresh: Freshness;
  /** Every item is decrypted and stored again. */
  inDoubt: boolean;
  /** Decrypting is the first half of the progress, and storing the second. */
  onProgress(done: number, total: number): void;
}

export async function download(session: Session, { fresh, inDoubt, onProgress }: Download): Promise<void> {
  const { signal } = session;
  const stored = (await vaultOf(session))?.index;
  const [raw, previous] = await Promise.all([
    session.api.request('GET', '/sync', { timeoutMs: REPLY_TIMEOUT_MS }),
    inDoubt ? null : reusableIndex(session),
  ]);

  const parsedAt = performance.now();
  const reply = parseSync(raw);
  if (reply.profile.id !== session.userId) throw new Problem('vault_otherAccount');
  await requireSoundSession(session, raw, reply);
  const total = reply.ciphers.length;
  const report = (steps: number) => onProgress(Math.min(Math.floor(steps / 2), total), total);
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
    [FRESHNESS_RECORD, await encryptJsonRecord(FRESHNESS_RECORD, fresh, session.recordKey)],
  ];
  if (changed) records.push(await indexRecord(session, build.index));
  measure('sync: decrypt and index', parsedAt);

  await withRecordLock(FRESHNESS_RECORD, async () => {
    await commit({ ...build, fromScratch: !previous, records, signal }, (written) => report(total + written));
    if (changed) replaceVault(session, readIndex(build.index));
  });
  measure('sync: decrypt, index and store', parsedAt);

  if (changed) announce('vault');
  await noteSync(session, raw, subject).catch(() => {});
}
