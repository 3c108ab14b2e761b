import { decide } from '../../../core/access/decide.ts';
import type { Decision } from '../../../core/access/decision.ts';
import type { Placing } from '../../../core/item/form.ts';
import type { VaultOverview } from '../../../core/vault/views.ts';

export type Owner = Pick<Placing, 'organizationId' | 'collectionIds'>;

function grantsOn({ collections }: VaultOverview, { collectionIds }: Owner) {
  return collections
    .filter(({ id }) => collectionIds.includes(id))
    .map(({ id, grant }) => ({ collectionId: id, grant }));
}

/** `from` are the collections that hold the item now. */
export function mayAdd(overview: VaultOverview, type: number, owner: Owner, from?: string[]): Decision {
  const { organizationId } = owner;
  return decide(overview.subject, 'create', {
    kind: 'destination',
    organizationId,
    type,
    grants: grantsOn(overview, owner),
    from,
  });
}

/** Whether the member will lose sight of the passwords of an item that they put there. */
export function hidesPasswords(overview: VaultOverview, owner: Owner): boolean {
  const grants = grantsOn(overview, owner).map(({ grant }) => grant);
  return grants.includes('editHidden') && !grants.includes('edit') && !grants.includes('manage');
}

/** The wanted collections that the member can add to; else their personal vault or, by policy, My Items. */
export function firstOwner(overview: VaultOverview, type: number, wanted: string[]): Owner {
  const open = overview.collections.filter(
    ({ id, organizationId }) =>
      wanted.includes(id) && mayAdd(overview, type, { organizationId, collectionIds: [id] }).allow,
  );
  if (open[0]) return { organizationId: open[0].organizationId, collectionIds: open.map(({ id }) => id) };
  const personal = { organizationId: null, collectionIds: [] };
  if (mayAdd(overview, type, personal).allow) return personal;
  const held = overview.subject.memberships.find(({ myItemsId }) => myItemsId);
  if (held?.myItemsId) return { organizationId: held.organizationId, collectionIds: [held.myItemsId] };
  return { organizationId: overview.organizations[0]?.id ?? null, collectionIds: [] };
}
