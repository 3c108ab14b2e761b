import { sessionStore } from './session-store.ts';

const KINDS = [
  'steps',
  'notice',
  'decoyed',
  'restrictedSites',
  'challenge',
  'pick',
  'round',
  'username',
  'newPassword',
  'failure',
  'choosing',
] as const;
type Kind = (typeof KINDS)[number];

// What starts with `kept:` outlives a lock, which would otherwise lift a refusal.
const keyOf = (kind: Kind, tabId: number) =>
  `${kind === 'restrictedSites' ? 'kept' : 'fill'}:${kind}:${tabId}`;

/** One kind of record for each tab, in session memory, so that it outlives the worker. Never a secret. */
export function tabState<Value>(kind: Kind) {
  return {
    read: (tabId: number) => sessionStore.get<Value>(keyOf(kind, tabId)),
    write: (tabId: number, value: Value) => sessionStore.set(keyOf(kind, tabId), value),
    clear: (tabId: number) => sessionStore.remove(keyOf(kind, tabId)),
  };
}

export function forgetTab(tabId: number): Promise<void> {
  return sessionStore.remove(...KINDS.map((kind) => keyOf(kind, tabId)));
}

/** One fill at a time in a tab. */
export function withTabLock<Result>(tabId: number, work: () => Promise<Result>): Promise<Result> {
  return navigator.locks.request(`fill:${tabId}`, work);
}
