import { useLayoutEffect } from 'preact/hooks';
import type { TabMatches } from '../../background/fill/messages.ts';
import type { Phrase } from '../../core/problem.ts';
import type { ItemPage, SyncStatus, VaultOverview } from '../../core/vault/views.ts';
import { send } from '../shared/send.ts';
import { useAnswer, useAsk } from '../shared/use-ask.ts';
import { targetTab, watchTabs } from './target-tab.ts';

/** A vault, collection or folder of up to this many items is listed whole at once. */
export const SMALL_LIST = 80;

/** The web page that the popup acts on. */
export interface CurrentPage extends TabMatches {
  tabId: number;
  url: string;
}

/** What the first screen needs. A member is undefined until it has been answered. */
export interface VaultState {
  /** Null before the first sync. */
  overview: VaultOverview | null | undefined;
  firstItems: ItemPage | undefined;
  /** Null when the tab holds nothing that can be filled. */
  page: CurrentPage | null | undefined;
  status: SyncStatus | undefined;
  problem: Phrase | null;
  /** Why the page's matches are unknown. The rest of the vault still works. */
  pageProblem: Phrase | null;
  reload: () => void;
}

async function readPage(): Promise<CurrentPage | null> {
  const { id: tabId, url = '' } = (await targetTab()) ?? {};
  if (tabId === undefined) return null;
  const matches = await send('fill.matches', { tabId });
  return matches.host === null ? null : { ...matches, tabId, url };
}

/** Asks everything at once, without waiting to hear whether the vault is unlocked: if not, each is refused. */
export function useVault(): VaultState {
  const overview = useAsk('vault.overview', {}, ['account', 'vault']);
  const first = useAsk('vault.list', { limit: SMALL_LIST }, ['account', 'vault']);
  const page = useAnswer('page', readPage, ['account', 'vault', 'fill', 'settings']);
  const status = useAsk('vault.syncStatus', {}, ['account', 'sync']);
  useLayoutEffect(() => watchTabs(page.reload), []);

  // A refusal from before the unlock is about to be replaced, and is nothing to tell the member.
  const real = (problem: Phrase | null) => (problem?.key === 'account_locked' ? null : problem);
  return {
    overview: overview.value,
    firstItems: first.value,
    page: real(page.problem) ? null : page.value,
    status: status.value,
    problem: real(overview.problem ?? first.problem),
    pageProblem: real(page.problem),
    reload: () => [overview, first, page, status].forEach(({ reload }) => reload()),
  };
}
