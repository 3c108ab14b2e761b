import { type Expectation, expectationKey, MAX_EXPECTATIONS } from '../../core/audit/expectation-schema.ts';
import { requireAdminRights } from '../../core/audit/snapshot/snapshot.ts';
import { Problem } from '../../core/problem.ts';
import { unlessLost } from '../../platform/database.ts';
import { readEncrypted, updateEncrypted } from '../../platform/encrypted-records.ts';
import { requireSession } from '../account/session.ts';
import { requireVault } from '../sync/vault.ts';

const VERSION = 1;

interface Stored {
  version: number;
  /** By organisation id. */
  expectations: Record<string, Expectation[]>;
}

const RECORD = 'expectations';

function opened(stored: Stored | undefined): Stored['expectations'] {
  if (stored && stored.version !== VERSION) throw new Problem('common_newerData');
  return stored?.expectations ?? {};
}

async function recordKeyFor(organizationId: string): Promise<CryptoKey> {
  requireAdminRights((await requireVault()).overview, organizationId);
  return (await requireSession()).recordKey;
}

/** Throws `admin_expectationsGone` for a record that will never open, until a change starts a new one. */
export async function loadExpectations(organizationId: string): Promise<Expectation[]> {
  const stored = await readEncrypted<Stored>(RECORD, await recordKeyFor(organizationId)).catch(
    (error: unknown) => {
      if (!(error instanceof Problem && error.key === 'common_damagedData')) unlessLost(error);
      throw new Problem('admin_expectationsGone');
    },
  );
  return opened(stored)[organizationId] ?? [];
}

/** Adds and removes rather than replaces, so that two open pages do not undo each other. All or nothing. */
export async function changeExpectations(
  organizationId: string,
  add: Expectation[],
  remove: Expectation[],
): Promise<void> {
  await updateEncrypted<Stored>(RECORD, await recordKeyFor(organizationId), (stored) => {
    const all = opened(stored);
    const kept = new Map(
      [...(all[organizationId] ?? []), ...add].map((rule) => [expectationKey(rule), rule]),
    );
    for (const rule of remove) kept.delete(expectationKey(rule));
    if (kept.size > MAX_EXPECTATIONS)
      throw new Problem('admin_tooManyExpectations', { limit: MAX_EXPECTATIONS });
    return { version: VERSION, expectations: { ...all, [organizationId]: [...kept.values()] } };
  });
}
