// Work on many logins. Nothing of a job is stored: each login shows how far it got, so running it again resumes it.
import type { SavedUri } from '../../core/address/saved.ts';
import { unfinishedLogins } from '../../core/audit/binding.ts';
import { currentKey } from '../../core/binding/keyring.ts';
import { type Phrase, phraseOf, Problem } from '../../core/problem.ts';
import { ServerProblem } from '../../core/server/http.ts';
import { announce } from '../../platform/announcements.ts';
import { readOrganization, requireCapability } from '../admin/read.ts';
import { keepAwakeDuring } from '../sync/keep-awake.ts';
import { sync } from '../sync/sync.ts';
import { keyringOf } from './device.ts';
import { recover, settleRecord } from './devices.ts';
import {
  bindLogin,
  type LoginTarget,
  type Resolution,
  resolveLogin,
  settleLogin,
  unbindLogin,
} from './logins.ts';

export interface JobProgress {
  total: number;
  done: number;
  /** The logins that were left as they are. Under `total` together with `done` when the job was stopped. */
  failed: { id: string; problem: Phrase }[];
}

let running: { progress: JobProgress; stopping: boolean } | null = null;

export const jobProgress = (): JobProgress | null => running?.progress ?? null;

/** The login under way is finished first. */
export function stopJob(): void {
  if (running) running.stopping = true;
}

/** As against a lock, a lost connection or a faulty record, with which no other login would fare better. */
function concernsOneLogin(error: unknown): boolean {
  if (error instanceof ServerProblem) return [400, 403, 404].includes(error.status ?? 0);
  const own =
    /^(rule_broken|rule_bound_(damaged|elsewhere|newer)|gate_fieldDamaged|binding_(notBindable|reviewFirst|changedSince|keepsChanging))$/;
  return error instanceof Problem && own.test(error.key);
}

async function work(
  job: NonNullable<typeof running>,
  tasks: Map<string, () => Promise<void>>,
): Promise<void> {
  for (const [id, task] of tasks) {
    if (job.stopping) return;
    try {
      await task();
      job.progress.done++;
    } catch (error) {
      if (!concernsOneLogin(error)) throw error;
      job.progress.failed.push({ id, problem: phraseOf(error) });
    }
    announce('binding');
  }
}

function runJob<Each extends { id: string }>(
  organizationId: string,
  list: () => Promise<Each[]>,
  change: (target: LoginTarget, each: Each) => Promise<void>,
): Promise<JobProgress> {
  return navigator.locks.request('binding job', async () => {
    await sync();
    await requireCapability(organizationId, 'manageBinding');
    const logins = await list();
    const tasks = new Map(
      logins.map((each) => [each.id, () => change({ organizationId, id: each.id }, each)]),
    );
    const job = (running = { progress: { total: tasks.size, done: 0, failed: [] }, stopping: false });
    announce('binding');
    try {
      await keepAwakeDuring(work(job, tasks));
      return job.progress;
    } finally {
      running = null;
      announce('binding');
      await sync().catch(() => {});
    }
  });
}

export function bindAll(organizationId: string, logins: { id: string; addresses: SavedUri[] }[]) {
  const list = async () => {
    await currentKey(await keyringOf(organizationId));
    return logins;
  };
  return runJob(organizationId, list, (target, { addresses }) => bindLogin(target, addresses));
}

export function unbindAll(organizationId: string, ids: string[]) {
  return runJob(organizationId, async () => ids.map((id) => ({ id })), unbindLogin);
}

export async function resolve(organizationId: string, id: string, resolution: Resolution): Promise<void> {
  const { failed } = await runJob(
    organizationId,
    async () => [{ id }],
    (target) => resolveLogin(target, resolution),
  );
  if (failed[0]) throw new Problem(failed[0].problem.key, failed[0].problem.params);
}

/** After a change to the record: moves the logins to its newest key, and finishes those that are bound halfway. */
export function settleLogins(organizationId: string): Promise<JobProgress> {
  return runJob(
    organizationId,
    async () => unfinishedLogins(await readOrganization(organizationId)),
    settleLogin,
  );
}

export async function finishAll(organizationId: string): Promise<JobProgress> {
  await settleRecord(organizationId);
  return settleLogins(organizationId);
}

/** Also takes the recovery key of a record that was lost, and moves the logins that it opens to the present one. */
export async function recoverAll(organizationId: string, typed: string): Promise<JobProgress> {
  const { recoveryKey, ofRecord } = await recover(organizationId, typed);
  if (!ofRecord && (await keyringOf(organizationId)).standing !== 'approved')
    throw new Problem('binding_wrongRecoveryKey');
  const list = async () => {
    const organization = await readOrganization(organizationId);
    const closed = organization.items.filter(({ binding }) => binding?.state === 'unopened');
    return ofRecord ? [...closed, ...unfinishedLogins(organization)] : closed;
  };
  const progress = await runJob(organizationId, list, (target) => settleLogin({ ...target, recoveryKey }));
  if (!ofRecord && progress.done === 0) throw new Problem('binding_wrongRecoveryKey');
  return progress;
}
