import type { Capability } from '../../core/access/capabilities.ts';
import { decide } from '../../core/access/decide.ts';
import { organizationFacts } from '../../core/access/facts.ts';
import type { Organization } from '../../core/access/organization.ts';
import { type History, readHistory } from '../../core/audit/history.ts';
import type { MyItemsOwners } from '../../core/audit/snapshot/my-items.ts';
import { assembleOrganization, requireAdminRights } from '../../core/audit/snapshot/snapshot.ts';
import { Problem } from '../../core/problem.ts';
import { organizationReads } from '../../core/server/organization.ts';
import type { Cipher } from '../../core/server/sync-schema.ts';
import type { Vault } from '../../core/vault/read-index.ts';
import { database } from '../../platform/database.ts';
import { requireSession, type Session } from '../account/session.ts';
import { ownerKey, requireVault } from '../sync/vault.ts';

async function readOwnItems({ index }: Vault, organizationId: string): Promise<Cipher[]> {
  const { store } = (await database()).transaction('items');
  const reading = index.column('ids').flatMap((id, row) => {
    const placed = index.head.classes[index.classOf[row] ?? -1];
    if (placed?.organizationId !== organizationId) return [];
    const { collectionIds } = placed;
    return store
      .get(id)
      .then((stored): Cipher => ({ ...JSON.parse(String(stored ?? '{}')), id, collectionIds }));
  });
  return Promise.all(reading);
}

export async function requireCapability(organizationId: string, capability: Capability): Promise<void> {
  const decision = decide(
    (await requireVault()).overview.subject,
    capability,
    organizationFacts(organizationId),
  );
  if (!decision.allow) throw new Problem(decision.rule);
}

/** Reading can take long: a lock or a loss of rights meanwhile must not be answered with the data. */
async function stillAllowed<Value>(organizationId: string, value: Value): Promise<Value> {
  requireAdminRights((await requireVault()).overview, organizationId);
  return value;
}

const myItemsOwners = new WeakMap<Session, MyItemsOwners>();

/** The organisation as the server has it now. Nothing of it is stored, and nothing of it enters the vault. */
export async function readOrganization(organizationId: string): Promise<Organization> {
  const session = await requireSession();
  if (!myItemsOwners.has(session)) myItemsOwners.set(session, new Map());
  const vault = await requireVault();
  requireAdminRights(vault.overview, organizationId);
  const organization = await assembleOrganization({
    organizationId,
    reads: organizationReads(session.api, organizationId),
    myItemsOwners: myItemsOwners.get(session),
    key: await ownerKey(organizationId),
    overview: vault.overview,
    ownItems: () => readOwnItems(vault, organizationId),
  });
  return stillAllowed(organizationId, organization);
}

/** Throws the reason when the member may not read the event log, or there is none. */
export async function readOrganizationHistory(organizationId: string): Promise<History> {
  const { api } = await requireSession();
  await requireCapability(organizationId, 'readEvents');
  const history = await readHistory(organizationReads(api, organizationId), Date.now());
  if (!history) throw new Problem('admin_eventsRefused');
  return stillAllowed(organizationId, history);
}
