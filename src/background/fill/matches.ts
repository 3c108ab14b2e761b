import { matchAddress, pageKeys } from '../../core/address/match.ts';
import { parseSaved } from '../../core/address/saved.ts';
import { siteOf } from '../../core/address/site.ts';
import type { ItemSummary } from '../../core/vault/views.ts';
import { listFrames } from '../../platform/frames.ts';
import { lastUsed } from '../activity/last-used.ts';
import { getVault, sharedMatchRules } from '../sync/vault.ts';
import { challenges } from './challenge.ts';

/** An item for the page itself comes before any item that only one of its frames matches. */
const TOP_FRAME_LEAD = 1_000_000;

/** The logins that match any of the addresses, the first being the page's own. None while locked. */
export async function matchesAmong(urls: string[]): Promise<ItemSummary[]> {
  const vault = await getVault();
  if (!vault) return [];
  const shared = await sharedMatchRules(vault);
  const best = new Map<string, { summary: ItemSummary; score: number }>();
  for (const url of new Set(urls)) {
    const keys = pageKeys(url, shared.equivalents, [shared.organizationMatch, shared.memberMatch]);
    for (const { summary, uris } of vault.candidates(keys)) {
      for (const saved of uris) {
        const closeness = matchAddress(saved, url, { ...shared, restricted: summary.restricted });
        if (closeness === null) continue;
        const score = closeness + (url === urls[0] ? TOP_FRAME_LEAD : 0);
        if (score > (best.get(summary.id)?.score ?? -1)) best.set(summary.id, { summary, score });
      }
    }
  }
  const used = best.size > 1 ? await lastUsed() : {};
  return [...best.values()]
    .sort((a, b) => b.score - a.score || (used[b.summary.id] ?? 0) - (used[a.summary.id] ?? 0))
    .map(({ summary }) => summary);
}

/** The logins for one address, the closest first. */
export function matchesUrl(url: string): Promise<ItemSummary[]> {
  return matchesAmong([url]);
}

/** Whether the member has a restricted login anywhere on this site, whatever its match rule. */
export async function isRestrictedSite(url: string): Promise<boolean> {
  const vault = await getVault();
  if (!vault) return false;
  const { equivalents, organizationMatch } = await sharedMatchRules(vault);
  const site = siteOf(url);
  return (
    vault
      .candidates(pageKeys(url, equivalents, [organizationMatch]))
      .some(
        ({ summary, uris }) =>
          summary.restricted &&
          uris.some(({ uri }) => siteOf(parseSaved(uri, 'https:')?.href ?? '') === site),
      ) || (await matchesUrl(url)).some(({ restricted }) => restricted)
  );
}

/** The tab's address and those of its frames, or the one that is asking for HTTP Basic credentials. */
export async function urlsInTab(tabId: number): Promise<string[]> {
  const [challenge, frames] = await Promise.all([challenges.read(tabId), listFrames(tabId)]);
  return challenge ? [challenge] : frames.map(({ url }) => url);
}

/** The logins for a tab's page and its frames, the closest first. */
export async function matchesFor(tabId: number): Promise<ItemSummary[]> {
  return matchesAmong(await urlsInTab(tabId));
}
