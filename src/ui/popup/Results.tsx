import type { ItemPage, VaultOverview } from '../../core/vault/views.ts';
import { t } from '../../locales/t.ts';
import { Button } from '../shared/Button.tsx';
import { EmptyState } from '../shared/EmptyState.tsx';
import { ItemList, type ListQuery, type RowActions } from './ItemList.tsx';
import { describeScope } from './scopes.ts';

interface Props extends RowActions {
  overview: VaultOverview;
  query: ListQuery;
  found: ItemPage;
  onQuery: (query: ListQuery) => void;
}

/** What a search found, or what a collection, a folder or the trash holds. */
export function Results({ overview, found, onQuery, ...list }: Props) {
  const { search, scope } = list.query;
  const place = scope && (describeScope(scope, overview) ?? { name: t('popup_placeGone') });
  return (
    <section>
      {place && (
        <div class="scope">
          <Button
            variant="quiet"
            icon="back"
            label={t('popup_back')}
            onClick={() => onQuery({ search: '' })}
          />
          <div class="grow">
            <h2>
              <bdi>{place.name}</bdi>
            </h2>
            <p class="muted small">{place.grant}</p>
          </div>
        </div>
      )}
      <p class={found.total ? 'section-title' : 'visually-hidden'} role="status">
        {t('popup_itemCount', { count: found.total })}
      </p>
      <ItemList {...list} first={found} />
      {found.total === 0 && (
        <EmptyState
          icon={search ? 'search' : 'collection'}
          title={t(search ? 'popup_nothingFound' : 'popup_nothingHere')}
        >
          {search && <p>{t('popup_searchHint')}</p>}
          {search && scope && (
            <Button onClick={() => onQuery({ search })}>{t('popup_lookEverywhere')}</Button>
          )}
        </EmptyState>
      )}
    </section>
  );
}
