import { announce } from '../../platform/announcements.ts';
import { memorise, recall } from '../../platform/session-store.ts';
import type { DryRun } from '../fill/messages.ts';

/** A minute to find the login, and a minute for it to leave. */
const LONGEST_DRY_RUN_MS = 120_000;

const keyOf = (id: string) => `fill:trial:${id}`;

export async function noteDryRun(id: string, trial: DryRun): Promise<void> {
  await memorise(keyOf(id), { trial, at: Date.now() });
  announce('fill');
}

export async function dryRunOf(id: string): Promise<DryRun | null> {
  const noted = await recall<{ trial: DryRun; at: number }>(keyOf(id));
  if (noted?.trial.state === 'running' && Date.now() - noted.at > LONGEST_DRY_RUN_MS) {
    return { state: 'failed', detail: { key: 'fill_noLogin' } };
  }
  return noted?.trial ?? null;
}
