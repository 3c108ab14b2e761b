import browser from 'webextension-polyfill';
import { matchesFor } from '../fill/matches.ts';

const MOST_SHOWN = 99;
/** A page's frames load in bursts. */
const GATHER_MS = 50;

const due = new Set<number>();

async function draw(tabId: number): Promise<void> {
  const { length } = await matchesFor(tabId);
  const text = length > MOST_SHOWN ? `${MOST_SHOWN}+` : String(length || '');
  if (text) await browser.action.setBadgeBackgroundColor({ tabId, color: '#0b6b68' });
  await browser.action.setBadgeText({ tabId, text });
}

/** Shows on the toolbar button how many logins match the tab. */
export function updateBadge(tabId: number): void {
  if (tabId < 0 || due.has(tabId)) return;
  due.add(tabId);
  setTimeout(() => {
    due.delete(tabId);
    // In turn, so that a slow count cannot overwrite a newer one. It fails only if the tab has closed.
    navigator.locks.request(`badge:${tabId}`, () => draw(tabId)).catch(() => {});
  }, GATHER_MS);
}

/** For the tabs in front, or for all. Any tab is brought up to date when it comes to the front. */
export async function updateBadges(tabs: { active?: true }): Promise<void> {
  for (const { id } of await browser.tabs.query(tabs)) if (id !== undefined) updateBadge(id);
}
