import { announce } from '../../platform/announcements.ts';
import { sessionStore } from '../../platform/session-store.ts';
import type { DryRun } from './messages.ts';

/** A minute to find the login, and a minute for it to leave. */
const LONGEST_DRY_RUN_MS = 120_000;

const keyOf = (id: string) => `fill:trial:${id}`;

export async function noteDryRun(id: string, dryRun: DryRun): Promise<void> {
  await sessionStore.set(keyOf(id), { dryRun, at: Date.now() });
  announce('fill');
}

export async function dryRunOf(id: string): Promise<DryRun | null> {
  const noted = await sessionStore.get<{ dryRun: DryRun; at: number }>(keyOf(id));
  if (noted?.dryRun.state === 'running' && Date.now() - noted.at > LONGEST_DRY_RUN_MS) {
    return { state: 'failed', detail: { key: 'fill_noLogin' } };
  }
  return noted?.dryRun ?? null;
}
