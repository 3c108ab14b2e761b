import type { Grant } from '../../core/access/model.ts';
import type { Item, Member, Organization } from '../../core/access/organization.ts';
import { fold } from '../../core/fold.ts';
import { ItemType } from '../../core/item/types.ts';
import { t } from '../../locales/t.ts';

export const memberName = (member: Member | undefined): string => member?.name || member?.email || '';

export const itemName = (item: Item | undefined): string => item?.name || t('admin_unreadable');

export const isFilled = ({ type }: Pick<Item, 'type'>): boolean =>
  type === ItemType.login || type === ItemType.card;

export const roleName = ({ role }: Pick<Member, 'role'>): string =>
  t(role ? `role_${role}` : 'admin_unknown');

export const statusName = ({ status }: Member): string => t(status ? `status_${status}` : 'admin_unknown');

export const grantName = (grant: Grant | null): string => t(grant ? `grant_${grant}` : 'admin_noAccess');

const MATCH_RULES = ['Domain', 'Host', 'Prefix', 'Exact', 'Pattern', 'Never'] as const;

export function matchName(match: number): string {
  const rule = MATCH_RULES[match];
  return t(rule ? `account_match${rule}` : 'admin_unknown');
}

/** The role, and the status unless it is the usual one. */
export function standingOf(member: Member): string {
  return member.status === 'confirmed' ? roleName(member) : `${roleName(member)} · ${statusName(member)}`;
}

export function collectionName({ collections }: Organization, id: string | null): string {
  const found = collections.find((collection) => collection.id === id);
  return found?.name ?? t(found ? 'admin_unreadable' : 'admin_unseen');
}

export function groupName({ groups }: Organization, id: string | null): string {
  return groups.find((group) => group.id === id)?.name || t('admin_unseen');
}

export function scopeOf({ members, groups, collections, items }: Organization): string[] {
  return [
    t('admin_members', { count: members.length }),
    t('admin_groups', { count: groups.length }),
    t('admin_collections', { count: collections.length }),
    t('admin_items', { count: items.length }),
  ];
}

/** A test for texts that hold every word of the search, whatever their case and accents. */
export function searchFor(search: string): (text: string) => boolean {
  const words = fold(search).split(/\s+/).filter(Boolean);
  return (text) => words.every((word) => fold(text).includes(word));
}
