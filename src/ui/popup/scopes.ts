import type { VaultOverview } from '../../core/vault/views.ts';
import { t } from '../../locales/t.ts';
import type { IconName } from '../shared/Icon.tsx';
import type { Scope } from './ItemList.tsx';

export interface ScopeOption {
  scope: Scope;
  name: string;
  icon: IconName;
  count: number;
}

/** Where items are, besides collections. */
export function scopeOptionsOf({ counts, folders }: VaultOverview): ScopeOption[] {
  return [
    { scope: { kind: 'favorites' }, name: t('popup_favorites'), icon: 'star', count: counts.favorites },
    { scope: { kind: 'personal' }, name: t('popup_personal'), icon: 'user', count: counts.personal },
    ...folders.map(({ id, name, count }): ScopeOption => ({
      scope: { kind: 'folder', id },
      name: name ?? t('popup_unreadableName'),
      icon: 'folder',
      count,
    })),
    { scope: { kind: 'archive' }, name: t('popup_archive'), icon: 'archive', count: counts.archive },
    { scope: { kind: 'trash' }, name: t('popup_trash'), icon: 'trash', count: counts.trash },
  ];
}

/** Null when the collection or folder is no longer the member's. */
export function describeScope(
  scope: Scope,
  overview: VaultOverview,
): { name: string; grant?: string } | null {
  const key = JSON.stringify(scope);
  if (scope.kind !== 'collection')
    return scopeOptionsOf(overview).find((place) => JSON.stringify(place.scope) === key) ?? null;
  const held = overview.collections.find(({ id }) => id === scope.id);
  return held ? { name: held.name ?? t('popup_unreadableName'), grant: t(`grant_${held.grant}`) } : null;
}
