import { canEdit, showsPasswords } from './combine.ts';
import { accessToCollection, accessToItem } from './effective-access.ts';
import type { ItemAccess } from './model.ts';
import type { Item, Member, Organization } from './organization.ts';

/** The item as the member's own sync would bring it, ready for `decide`. Null when it would not come. */
export function predictItem(organization: Organization, member: Member, item: Item): ItemAccess | null {
  const { grant } = accessToItem(organization, member, item);
  if (grant === null) return null;
  const limited = organization.server === 'bitwarden' && organization.settings.limitItemDeletion;
  const canDelete = limited ? grant === 'manage' : canEdit(grant);
  const hasDevice = organization.binding?.devices.some(
    (device) => !device.withdrawn && (!device.member || device.member.id === member.id),
  );
  return {
    kind: 'item',
    organizationId: organization.id,
    type: item.type,
    state: item.trashed ? 'trashed' : 'active',
    edit: canEdit(grant),
    viewPassword: showsPasswords(grant),
    canDelete,
    canRestore: canDelete,
    condition: item.condition,
    ...(item.binding && { bound: hasDevice ? 'open' : 'notApproved' }),
    grants: item.collectionIds.flatMap((collectionId) => {
      const held = accessToCollection(organization, member, collectionId).grant;
      return held ? [{ collectionId, grant: held }] : [];
    }),
  };
}
