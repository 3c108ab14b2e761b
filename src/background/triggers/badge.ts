import browser from 'webextension-polyfill';
import { t } from '../../locales/t.ts';
import { OUTLIVES_SIGN_OUT, sessionStore } from '../../platform/session-store.ts';
import { matchesFor } from '../fill/matches.ts';

const MOST_SHOWN = 99;
/** A page's frames load in bursts. */
const GATHER_MS = 50;

const WARNING_COLOUR = '#b02620';
/** In session memory, and kept through a lock so that the lock itself finds the mark to take off. */
const MARKED = `${OUTLIVES_SIGN_OUT}iconMarked`;

const due = new Set<number>();

async function draw(tabId: number): Promise<void> {
  const [{ length }, marked] = await Promise.all([matchesFor(tabId), sessionStore.get<true>(MARKED)]);
  const count = length > MOST_SHOWN ? `${MOST_SHOWN}+` : String(length || '');
  const text = marked ? `${count}!` : count;
  if (text)
    await browser.action.setBadgeBackgroundColor({ tabId, color: marked ? WARNING_COLOUR : '#0b6b68' });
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

/** An admin's warning: an exclamation mark in every tab, and a tooltip that names nothing. */
export function markIcon(marked: boolean): Promise<void> {
  return navigator.locks.request('icon', async () => {
    if (marked === Boolean(await sessionStore.get(MARKED))) return;
    await sessionStore.set(MARKED, marked || undefined);
    await browser.action.setBadgeBackgroundColor({ color: WARNING_COLOUR });
    await browser.action.setBadgeText({ text: marked ? '!' : '' });
    await browser.action.setTitle({ title: marked ? t('overview_iconTitle') : 'Keyveil' });
    await updateBadges({});
  });
}
