import { useLayoutEffect, useMemo, useRef } from 'preact/hooks';
import { t } from '../../locales/t.ts';
import { Button } from '../shared/Button.tsx';
import { EmptyState } from '../shared/EmptyState.tsx';
import { ProblemNotice } from '../shared/ProblemNotice.tsx';
import { itemName } from '../shared/item-labels.ts';
import { send } from '../shared/send.ts';
import { useAction } from '../shared/use-action.ts';
import { useAnswer } from '../shared/use-ask.ts';
import { Browse } from './Browse.tsx';
import { BrowserSavingNotice } from './BrowserSavingNotice.tsx';
import { Drafts } from './Drafts.tsx';
import { ItemList, type ListQuery, type RowActions, SCREENFUL } from './ItemList.tsx';
import { PageSection } from './PageSection.tsx';
import { Results } from './Results.tsx';
import { SearchBar } from './SearchBar.tsx';
import { UnsentEventsNotice } from './UnsentEventsNotice.tsx';
import { WarningNotice } from './WarningNotice.tsx';
import { Waiting } from './Waiting.tsx';
import { newItemRoute, saveFromPage } from './capture.tsx';
import { requestCopy } from './copy.ts';
import { requestFill } from './fill.ts';
import { onListKey, SEARCH_ID } from './list-keys.ts';
import { Offers } from './offer/Offers.tsx';
import type { ScreenProps } from './route.ts';
import { SMALL_LIST, type VaultState } from './use-vault.ts';

interface Props extends Pick<ScreenProps, 'go'> {
  vault: VaultState;
  query: ListQuery;
  onQuery: (query: ListQuery) => void;
  /** The item that the member has just come back from. */
  focusRow: string | null;
}

async function find(query: ListQuery) {
  return {
    query,
    found: await send('vault.list', { ...query, limit: query.search ? SCREENFUL : SMALL_LIST }),
  };
}

export function Home({ vault, go, query, onQuery, focusRow }: Props) {
  const { overview, firstItems, page } = vault;
  const narrowed = query.search.trim() !== '' || query.scope !== undefined;
  const results = useAnswer(narrowed ? JSON.stringify(query) : null, () => find(query), ['vault']);
  const action = useAction();
  const main = useRef<HTMLElement>(null);
  const ready = overview && firstItems && page !== undefined;
  const rows: RowActions = {
    matching: useMemo(() => new Set(page?.items.map(({ id }) => id)), [page]),
    hasPage: Boolean(page),
    onOpen: (item) => go({ screen: 'item', id: item.id, name: itemName(item) }),
    onFill: ({ id }) => action.run(() => requestFill(id)),
    onCopy: ({ id }, path, noun) => action.run(() => requestCopy(id, path, noun)),
  };

  useLayoutEffect(() => document.getElementById(SEARCH_ID)?.focus(), [query.scope]);
  // Back from an item that was found by a search, the results are asked for again before anything is drawn.
  const drawn = useRef(false);
  drawn.current ||= !narrowed || results.value !== undefined || results.problem !== null;
  useLayoutEffect(() => {
    if (focusRow) document.querySelector<HTMLElement>(`[data-row="${CSS.escape(focusRow)}"]`)?.focus();
  }, [drawn.current]);

  function changeQuery(next: ListQuery) {
    action.clear();
    main.current?.scrollTo(0, 0);
    onQuery(next);
  }

  function onKeyDown(event: KeyboardEvent) {
    if (event.key !== 'Escape' || !narrowed) return onListKey(event);
    event.preventDefault();
    changeQuery(query.search ? { ...query, search: '' } : { search: '' });
  }

  async function takeFirst() {
    // A page can lure a click on the in-field button and then an Enter, so that alone must not fill.
    if (!narrowed) return document.querySelector<HTMLElement>('.item-row > .button')?.focus();
    // Asked afresh, because the rows on screen may be one key press behind.
    const [first] = (await find(query)).found.items;
    if (first && rows.matching.has(first.id)) await requestFill(first.id);
    else if (first) rows.onOpen(first);
  }

  function body() {
    if (!ready || !drawn.current) return <Waiting vault={vault} />;
    if (narrowed && results.value)
      return <Results {...rows} {...results.value} overview={overview} onQuery={changeQuery} />;
    return (
      <>
        {page && (
          <PageSection
            {...rows}
            page={page}
            onSave={() => action.run(() => saveFromPage(page, go))}
            onSignIn={(id) => action.run(() => requestFill(id, true))}
          />
        )}
        <Browse overview={overview} onScope={(scope) => changeQuery({ search: '', scope })} />
        {firstItems.total > rows.matching.size && (
          <section>
            <h2 class="section-title">{t(rows.matching.size ? 'popup_otherItems' : 'popup_allItems')}</h2>
            <ItemList {...rows} query={{ search: '' }} first={firstItems} skipMatching />
          </section>
        )}
        {firstItems.total === 0 && (
          <EmptyState icon="key" title={t('popup_emptyVault')}>
            <p>{t('popup_emptyVaultHint')}</p>
          </EmptyState>
        )}
      </>
    );
  }

  return (
    <>
      <header class="bar" onKeyDown={onKeyDown}>
        <h1 class="visually-hidden">Keyveil</h1>
        <SearchBar query={query} onQuery={changeQuery} onEnter={() => action.run(takeFirst)} />
        <Button
          variant="quiet"
          icon="plus"
          label={t('edit_newItem')}
          denied={overview ? null : t('vault_notSynced')}
          onClick={() => go(newItemRoute(page, query.scope))}
        />
        <Button variant="quiet" icon="menu" label={t('popup_menu')} onClick={() => go({ screen: 'menu' })} />
      </header>
      <main ref={main} class="home" onKeyDown={onKeyDown}>
        <div class="notices stack" hidden={narrowed}>
          <Offers overview={overview} page={page} />
          <BrowserSavingNotice />
          <UnsentEventsNotice />
          <WarningNotice />
          <Drafts go={go} />
        </div>
        <ProblemNotice problem={action.problem ?? results.problem ?? vault.pageProblem} />
        {body()}
      </main>
    </>
  );
}
