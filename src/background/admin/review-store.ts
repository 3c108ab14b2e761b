import type { Review } from '../../core/audit/review.ts';
import { requireAdminRights } from '../../core/audit/snapshot/snapshot.ts';
import { Problem } from '../../core/problem.ts';
import { unlessLost } from '../../platform/database.ts';
import { readEncrypted, updateEncrypted } from '../../platform/encrypted-records.ts';
import { requireSession } from '../account/session.ts';
import { requireVault } from '../sync/vault.ts';

const VERSION = 1;

type Stored = Review & { version: number };

async function recordOf(organizationId: string): Promise<[name: string, key: CryptoKey]> {
  requireAdminRights((await requireVault()).overview, organizationId);
  return [`review ${organizationId}`, (await requireSession()).recordKey];
}

function refuseNewer(stored: Stored | undefined): void {
  if (stored && stored.version !== VERSION) throw new Problem('common_newerData');
}

/** Null before the first review. Throws `admin_reviewGone` for a record that will never open. */
export async function loadReview(organizationId: string): Promise<Review | null> {
  const stored = await readEncrypted<Stored>(...(await recordOf(organizationId))).catch((error: unknown) => {
    if (!(error instanceof Problem && error.key === 'common_damagedData')) unlessLost(error);
    throw new Problem('admin_reviewGone');
  });
  refuseNewer(stored);
  return stored ? { at: stored.at, baseline: stored.baseline } : null;
}

export async function saveReview(organizationId: string, review: Review): Promise<void> {
  await updateEncrypted<Stored>(...(await recordOf(organizationId)), (stored) => {
    refuseNewer(stored);
    return { version: VERSION, ...review };
  });
}
