import type { runningGuards, startGuard } from './guard.ts';

export interface GuardHandle {
  start: typeof startGuard;
  running: typeof runningGuards;
}

/**
 * The guard is a script of its own, so that only a restricted fill pays for it. The fill script finds it
 * here, in the isolated world that they share and the page cannot reach.
 */
export const world = globalThis as { keyveilGuard?: GuardHandle };

/** Marks a field while its login is being sent. An attribute, because the guards of other frames must see it too. */
export const SENDING_MARK = 'data-keyveil-sending';
