import { activeMembership, allow, type Decision, deny } from './decision.ts';
import { type Destination, flagsOf, type ItemAccess, type ItemAction, type Subject } from './model.ts';
import { bindingPolicies, isTypeRestricted } from './policies.ts';

/** Null when the subject is a member in good standing, or the item is personal. */
function refuseOutsider(subject: Subject, organizationId: string | null): Decision | null {
  const held = organizationId === null ? null : activeMembership(subject, organizationId);
  return held && 'allow' in held ? held : null;
}

export function isRestricted(item: Pick<ItemAccess, 'organizationId' | 'viewPassword'>): boolean {
  return item.organizationId !== null && item.viewPassword !== true;
}

export function myItemsOf({ memberships }: Subject, organizationId: string): string | undefined {
  return memberships.find((held) => held.organizationId === organizationId)?.myItemsId;
}

export function decideItem(subject: Subject, action: ItemAction, item: ItemAccess): Decision {
  const refusal = refuseOutsider(subject, item.organizationId);
  if (refusal) return refusal;
  if (isTypeRestricted(subject, item.organizationId, item.type)) return deny('rule_typeRestricted');

  const { grants } = item;
  const granted = allow(item.organizationId === null ? 'rule_ownItem' : 'rule_granted', grants);
  const hidden = isRestricted(item) ? deny('rule_passwordsHidden', grants) : null;
  const stays = hidden && deny('rule_restrictedStays', grants);
  const withheld = item.condition === 'withheld' ? deny('rule_withheld') : null;
  const closed = item.bound && item.bound !== 'open' ? deny(`rule_bound_${item.bound}`) : null;
  const broken = item.condition === 'broken' ? deny('rule_broken') : (withheld ?? closed);
  const format = broken ?? (item.condition === 'whole' ? null : deny('rule_formatReadOnly'));
  const trashed = item.state === 'trashed' ? deny('rule_inTrash') : null;
  const unwritable = (item.edit === true ? null : deny('rule_viewOnly', grants)) ?? format ?? trashed;

  switch (action) {
    case 'view':
      return granted;
    case 'fill':
      return broken ?? trashed ?? (item.state === 'active' ? granted : deny('rule_archived'));
    case 'reveal':
    case 'copySecret':
    case 'export':
      return hidden ?? broken ?? granted;
    case 'edit':
      return unwritable ?? granted;
    case 'editSecret':
      return hidden ?? unwritable ?? granted;
    case 'editAddresses':
      return unwritable ?? (hidden ? deny('rule_addressesLocked', grants) : granted);
    case 'assign':
      return stays ?? unwritable ?? granted;
    case 'clone':
      return stays ?? unwritable ?? (item.bound ? deny('rule_boundStays') : granted);
    case 'organise':
      return trashed ?? granted;
    case 'trash':
      return trashed ?? (item.canDelete === true ? granted : undeletable(item));
    case 'restore':
      if (!trashed) return deny('rule_notInTrash');
      return item.canRestore === true ? granted : undeletable(item);
    default:
      return deny('rule_unknown');
  }
}

function undeletable(item: ItemAccess): Decision {
  return deny(item.edit ? 'rule_deleteNeedsManage' : 'rule_viewOnly', item.grants);
}

export function decideCreate(
  subject: Subject,
  { organizationId, type, grants, from = [] }: Destination,
): Decision {
  const refusal = refuseOutsider(subject, organizationId);
  if (refusal) return refusal;
  if (isTypeRestricted(subject, organizationId, type)) return deny('rule_typeRestricted');
  if (organizationId === null) {
    return bindingPolicies(subject, 'noPersonalItems').length
      ? deny('rule_noPersonalItems')
      : allow('rule_ownItem');
  }
  if (grants.length === 0) return deny('rule_needsCollection');
  const myItemsId = myItemsOf(subject, organizationId);
  const onlyShared = from.length > 0 && from.every((id) => id !== myItemsId);
  if (onlyShared && grants.some(({ collectionId }) => collectionId === myItemsId))
    return deny('rule_myItemsClosed');
  const viewOnly = grants.filter(({ grant }) => flagsOf(grant).readOnly);
  return viewOnly.length ? deny('rule_viewOnly', viewOnly) : allow('rule_granted', grants);
}
