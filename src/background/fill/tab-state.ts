import browser from 'webextension-polyfill';
import { memorise, recall } from '../../platform/session-store.ts';

const KINDS = ['steps', 'notice', 'restrictedSites', 'challenge', 'pick', 'round'] as const;
type Kind = (typeof KINDS)[number];

// What starts with `kept:` outlives a lock, which would otherwise lift a refusal.
const keyOf = (kind: Kind, tabId: number) =>
  `${kind === 'restrictedSites' ? 'kept' : 'fill'}:${kind}:${tabId}`;

/** One kind of record for each tab, in session memory, so that it outlives the worker. Never a secret. */
export function tabState<Value>(kind: Kind) {
  return {
    read: (tabId: number) => recall<Value>(keyOf(kind, tabId)),
    write: (tabId: number, value: Value) => memorise(keyOf(kind, tabId), value),
    clear: (tabId: number) => memorise(keyOf(kind, tabId), undefined),
  };
}

export function forgetTab(tabId: number): Promise<void> {
  return browser.storage.session.remove(KINDS.map((kind) => keyOf(kind, tabId)));
}

/** One fill at a time in a tab. */
export function withTabLock<Result>(tabId: number, work: () => Promise<Result>): Promise<Result> {
  return navigator.locks.request(`fill:${tabId}`, work);
}

/** The address at which a tab is being asked for HTTP Basic credentials. The browser may not show it yet. */
export const challenges = /* @__PURE__ */ tabState<string>('challenge');

/** The tab shows the page at `url` now, which ends a challenge from any other address. */
export async function leaveChallenge(tabId: number, url: string): Promise<void> {
  const asking = await challenges.read(tabId);
  if (asking && asking.split('#')[0] !== url.split('#')[0]) await challenges.clear(tabId);
}
