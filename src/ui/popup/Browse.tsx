import { useMemo } from 'preact/hooks';
import type { VaultOverview } from '../../core/vault/views.ts';
import { t } from '../../locales/t.ts';
import { Button } from '../shared/Button.tsx';
import { CollectionTree } from '../shared/CollectionTree.tsx';
import type { Scope } from './ItemList.tsx';
import { scopeOptionsOf } from './scopes.ts';

/** Each organisation's collections, then favourites, folders and the trash. */
export function Browse({ overview, onScope }: { overview: VaultOverview; onScope: (scope: Scope) => void }) {
  const trees = useMemo(
    () => Map.groupBy(overview.collections, ({ organizationId }) => organizationId),
    [overview],
  );
  const places = scopeOptionsOf(overview).filter(({ count }) => count > 0);
  return (
    <>
      {overview.organizations.map(({ id, name }) => {
        const collections = trees.get(id);
        return (
          collections && (
            <section key={id}>
              <h2 class="section-title">
                {t('popup_collections')} <bdi class="truncate">{name}</bdi>
              </h2>
              <CollectionTree
                collections={collections}
                onSelect={({ id }) => onScope({ kind: 'collection', id })}
              />
            </section>
          )
        );
      })}
      {places.length > 0 && (
        <div class="places">
          {places.map(({ scope, name, icon, count }) => (
            <Button key={JSON.stringify(scope)} compact icon={icon} onClick={() => onScope(scope)}>
              <bdi class="truncate">{name}</bdi> <span class="muted">{count}</span>
            </Button>
          ))}
        </div>
      )}
    </>
  );
}
