import { reservedFor } from '../../core/access/reserved.ts';
import type { Organization } from '../../core/access/organization.ts';
import { hasAccessAll, isAdmin } from '../../core/access/roles.ts';
import { type Expectation, expectationKey, MAX_EXPECTATIONS } from '../../core/audit/expectation-schema.ts';
import { readShared, SHARED_EXPECTATIONS } from '../../core/audit/snapshot/shared-expectations.ts';
import { Problem } from '../../core/problem.ts';
import { readReservedNotes } from '../sync/reserved-notes.ts';
import { sync } from '../sync/sync.ts';
import { changeExpectations, loadExpectations } from './expectation-store.ts';
import { readOrganization, requireCapability } from './read.ts';
import { addEntries, makeReserved, rewriteNotes } from './reserved-writes.ts';

/** Whether the collection is there, with a grant for this admin and none for anyone who is not one. */
function isInOrder({ members, groups, selfId, server }: Organization, id: string): boolean {
  const holds = ({ grants }: { grants: { collectionId: string }[] }) =>
    grants.some(({ collectionId }) => collectionId === id);
  const self = members.find((member) => member.id === selfId);
  const reaches = self && (holds(self) || (server === 'vaultwarden' && hasAccessAll(self)));
  return (
    Boolean(reaches) && !groups.some(holds) && !members.some((member) => holds(member) && !isAdmin(member))
  );
}

async function readFresh(organizationId: string) {
  await sync();
  const shared = readShared(await readReservedNotes(organizationId, 'sharedExpectations'));
  if (shared.fault) throw new Problem(`admin_shared_${shared.fault}`);
  return shared;
}

/** Resolves to the shared rules as the server then has them. */
export function changeShared(
  organizationId: string,
  add: Expectation[],
  remove: Expectation[],
): Promise<Expectation[]> {
  return navigator.locks.request('shared expectations', async () => {
    await requireCapability(organizationId, 'shareExpectations');
    const organization = await readOrganization(organizationId);
    if (organization.shared?.fault) throw new Problem(`admin_shared_${organization.shared.fault}`);
    const [existing] = reservedFor('sharedExpectations', organization.collections);
    const collectionId =
      existing && isInOrder(organization, existing)
        ? existing
        : await makeReserved(organization, 'sharedExpectations', SHARED_EXPECTATIONS.name);
    const place = { organizationId, collectionId };

    const before = await readFresh(organizationId);
    if (new Set([...before.expectations, ...add].map(expectationKey)).size > MAX_EXPECTATIONS + remove.length)
      throw new Problem('admin_tooManyExpectations', { limit: MAX_EXPECTATIONS });
    await addEntries(place, SHARED_EXPECTATIONS, before.entriesFor(add, remove));
    const after = await readFresh(organizationId);
    // The change is made. What this leaves undone, the next one does.
    await rewriteNotes(place, SHARED_EXPECTATIONS, after.tidying()).catch(() => {});
    return after.expectations;
  });
}

/** Moves this browser's rules into the vault. Each goes from here only once it has been read back from there. */
export async function shareExpectations(organizationId: string): Promise<void> {
  const local = await loadExpectations(organizationId);
  const shared = new Set((await changeShared(organizationId, local, [])).map(expectationKey));
  await changeExpectations(
    organizationId,
    [],
    local.filter((each) => shared.has(expectationKey(each))),
  );
}
