import { tabState } from '../../platform/tab-state.ts';

/** The address at which a tab is being asked for HTTP Basic credentials. The browser may not show it yet. */
export const challenges = tabState<string>('challenge');

/** The tab shows the page at `url` now, which ends a challenge from any other address. */
export async function leaveChallenge(tabId: number, url: string): Promise<void> {
  const asking = await challenges.read(tabId);
  if (asking && asking.split('#')[0] !== url.split('#')[0]) await challenges.clear(tabId);
}
