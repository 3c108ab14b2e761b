import { memorise, recall } from '../../account/memory.ts';
import { announce } from '../../messages/changes.ts';
import type { SealedTrial } from '../../messages/fill.ts';

/** A minute to find the login, and a minute for it to leave. */
const LONGEST_TRIAL_MS = 120_000;

const keyOf = (id: string) => `fill:trial:${id}`;

export async function noteTrial(id: string, trial: SealedTrial): Promise<void> {
  await memorise(keyOf(id), { trial, at: Date.now() });
  announce('fill');
}

export async function trialOf(id: string): Promise<SealedTrial | null> {
  const noted = await recall<{ trial: SealedTrial; at: number }>(keyOf(id));
  if (noted?.trial.state === 'running' && Date.now() - noted.at > LONGEST_TRIAL_MS) {
    return { state: 'failed', detail: { key: 'fill_noLogin' } };
  }
  return noted?.trial ?? null;
}
