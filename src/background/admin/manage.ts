import type { Organization } from '../../core/access/organization.ts';
import type { Change } from '../../core/audit/plan/change.ts';
import { digestOf, previewOf } from '../../core/audit/plan/preview.ts';
import { stepsOf } from '../../core/audit/plan/steps.ts';
import { Problem } from '../../core/problem.ts';
import { organizationWrites } from '../../core/server/organization-writes.ts';
import { type LoggedEvent, organizationReads } from '../../core/server/organization.ts';
import { loadWordList } from '../../platform/word-list.ts';
import { requireSession } from '../account/session.ts';
import { settleRecord } from '../binding/devices.ts';
import { settleLogins } from '../binding/jobs.ts';
import { sync } from '../sync/sync.ts';
import { readOrganization, requireCapability } from './read.ts';
import { explain, permitSteps, writeSteps } from './save-steps.ts';
import { readMemberKey } from './write-step.ts';

/** The logins move to the new key afterwards. If that is cut short, the Devices tab offers to finish it. */
async function withdrawDevicesOf({ id, binding }: Organization, memberId: string): Promise<void> {
  if (!binding?.devices.some(({ member, withdrawn }) => member?.id === memberId && !withdrawn)) return;
  await settleRecord(id).catch(() => {
    throw new Problem('binding_leftNotWithdrawn');
  });
  settleLogins(id).catch(() => {});
}

async function save(organizationId: string, change: Change, previewed: number): Promise<void> {
  // Nothing that the page knows is trusted: the rights, the grants and the preview all come from a fresh read.
  const organization = await readOrganization(organizationId);
  const steps = stepsOf(organization, change);
  await permitSteps(organization, steps);
  if (digestOf(previewOf(organization, steps)) !== previewed) throw new Problem('manage_previewStale');
  await writeSteps(organization, steps);
  if (change.kind === 'revoke' || change.kind === 'remove') await withdrawDevicesOf(organization, change.id);
}

/** `previewed` is the digest of the preview that the admin saw. Saves take turns, since each reads before it writes. */
export function saveChange(organizationId: string, change: Change, previewed: number): Promise<void> {
  return navigator.locks.request('save organisation', () =>
    save(organizationId, change, previewed)
      // A sync makes open pages read the organisation again, which a failed save needs most. It reports its own faults.
      .finally(() => sync().catch(() => {})),
  );
}

export async function readFingerprint(organizationId: string, memberId: string): Promise<string> {
  await requireCapability(organizationId, 'manageMembers');
  const writes = organizationWrites((await requireSession()).api, organizationId);
  return (await readMemberKey({ writes, loadWords: loadWordList }, memberId).catch(explain)).phrase;
}

export interface EventBatch {
  events: LoggedEvent[];
  /** Asks for the older ones; null at the end of the period. */
  next: string | null;
}

/** Vaultwarden sends 30 events a page, too few to filter. */
const PAGES_PER_BATCH = 10;

export async function readEvents(organizationId: string, start: number, end: number, from: string | null) {
  await requireCapability(organizationId, 'readEvents');
  const reads = organizationReads((await requireSession()).api, organizationId);
  const batch: EventBatch = { events: [], next: from };
  for (let pages = 0; pages < PAGES_PER_BATCH && (pages === 0 || batch.next); pages++) {
    const page = await reads.events(start, end, batch.next);
    if (!page) throw new Problem('admin_eventsRefused');
    batch.events.push(...page.data);
    batch.next = page.continuationToken === batch.next ? null : page.continuationToken;
  }
  return batch;
}
