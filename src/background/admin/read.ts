import type { Capability } from '../../core/access/capabilities.ts';
import { type AdminAction, decide } from '../../core/access/decide.ts';
import { organizationFacts } from '../../core/access/facts.ts';
import type { Organization } from '../../core/access/organization.ts';
import { type History, readHistory } from '../../core/audit/history.ts';
import type { BoundOutlines } from '../../core/audit/snapshot/items.ts';
import type { MyItemsOwners } from '../../core/audit/snapshot/my-items.ts';
import { assembleOrganization, requireAdminRights } from '../../core/audit/snapshot/snapshot.ts';
import { Problem } from '../../core/problem.ts';
import { organizationReads } from '../../core/server/organization.ts';
import { readDeviceKeys } from '../../platform/device-key.ts';
import { requireSession, type Session } from '../account/session.ts';
import { readItems } from '../sync/reserved-notes.ts';
import { ownerKey, requireVault } from '../sync/vault.ts';

export async function requireCapability(
  organizationId: string,
  capability: Capability | AdminAction,
): Promise<void> {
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

/** What is slow to find out, and so is kept from one read to the next until the vault locks. */
const learned = new WeakMap<Session, { myItemsOwners: MyItemsOwners; boundOutlines: BoundOutlines }>();

/** The organisation as the server has it now. Nothing of it is stored, and nothing of it enters the vault. */
export async function readOrganization(organizationId: string): Promise<Organization> {
  const session = await requireSession();
  if (!learned.has(session)) learned.set(session, { myItemsOwners: new Map(), boundOutlines: new Map() });
  const vault = await requireVault();
  requireAdminRights(vault.overview, organizationId);
  const organization = await assembleOrganization({
    organizationId,
    reads: organizationReads(session.api, organizationId),
    ...learned.get(session),
    device: await readDeviceKeys(session),
    key: await ownerKey(organizationId),
    overview: vault.overview,
    ownItems: () => readItems(vault, (placed) => placed.organizationId === organizationId),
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
