import type { Member } from '../../access/organization.ts';
import { hasAccessAll, isAdmin, isManager } from '../../access/roles.ts';
import type { OrganizationReads, WireCollection, WireGrant } from '../../server/organization.ts';

/** As many as a browser opens to one HTTP/1.1 host, less two for the member's own sync and fills. */
const AT_ONCE = 4;

interface StoredGrants {
  /** Members' grants, by collection. */
  rows: Map<string, WireGrant[]>;
  /** Collections where an Edit may still read as Manage. */
  unsure: string[];
  /** Collections whose stored grants the server gave, which it does only to who may manage them. */
  opened: string[];
  /** Custom members whom the reply shows to have access to all collections. */
  accessAll: Set<string>;
}

/** Vaultwarden appends one Manage row for each confirmed member with full access, after the stored rows. */
function dropAppended(rows: WireGrant[], full: ReadonlySet<string>): WireGrant[] {
  const seen = new Set<string>();
  const kept = rows.toReversed().filter(({ id, manage }) => {
    const appended = manage && full.has(id) && !seen.has(id);
    seen.add(id);
    return !appended;
  });
  return kept.toReversed();
}

/**
 * Undoes what Vaultwarden's `collections/details` does to members' grants. Only a Manage row of a confirmed
 * member above User can be inflated, so only collections with such a row cost a request of their own.
 */
export async function readStoredGrants(
  reads: OrganizationReads,
  collections: WireCollection[],
  members: Member[],
  alsoTry: string[],
): Promise<StoredGrants> {
  const raised = members.filter(
    (member) => member.status === 'confirmed' && (isAdmin(member) || isManager(member)),
  );
  const inflatable = new Set(raised.map(({ id }) => id));
  const full = new Set(
    raised.filter((member) => isAdmin(member) || hasAccessAll(member)).map(({ id }) => id),
  );
  const rows = new Map(collections.map(({ id, users }) => [id, dropAppended(users, full)]));
  const result: StoredGrants = { rows, unsure: [], opened: [], accessAll: new Set() };

  const doubtful = [...rows].filter(
    ([collectionId, shown]) =>
      alsoTry.includes(collectionId) || shown.some(({ id, manage }) => manage && inflatable.has(id)),
  );
  async function work() {
    for (let next = doubtful.shift(); next; next = doubtful.shift()) {
      const [collectionId, shown] = next;
      const stored = await reads.storedGrants(collectionId);
      rows.set(collectionId, stored ?? shown);
      (stored ? result.opened : result.unsure).push(collectionId);
      // A row beyond the stored ones, or a second row of one member, was appended.
      const unmatched = new Set((stored ?? shown).map(({ id }) => id));
      for (const { id } of shown) if (!unmatched.delete(id) && inflatable.has(id)) result.accessAll.add(id);
    }
  }
  try {
    await Promise.all(Array.from({ length: AT_ONCE }, work));
  } finally {
    // After a failure the other workers stop too.
    doubtful.length = 0;
  }
  return result;
}
