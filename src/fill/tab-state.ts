import browser from 'webextension-polyfill';
import { memorise, recall } from '../account/memory.ts';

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
export function inTurn<Result>(tabId: number, work: () => Promise<Result>): Promise<Result> {
  return navigator.locks.request(`fill:${tabId}`, work);
}
