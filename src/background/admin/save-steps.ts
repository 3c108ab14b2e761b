import type { Organization } from '../../core/access/organization.ts';
import { applyStep } from '../../core/audit/plan/apply.ts';
import type { Step } from '../../core/audit/plan/change.ts';
import { refusalOf } from '../../core/audit/plan/permit.ts';
import { Problem } from '../../core/problem.ts';
import { ServerProblem } from '../../core/server/http.ts';
import { organizationWrites } from '../../core/server/organization-writes.ts';
import { loadWordList } from '../../platform/word-list.ts';
import { requireSession } from '../account/session.ts';
import { ownerKey, requireVault } from '../sync/vault.ts';
import { takeOut, tighten } from './item-steps.ts';
import { writeStep } from './write-step.ts';

/** Vaultwarden answers a missing right with a bare 401, which says nothing about the session. */
export function explain(error: unknown): never {
  const refused = error instanceof ServerProblem && (error.status === 401 || error.status === 403);
  throw refused ? new Problem('manage_serverRefused') : error;
}

/** Throws the reason why the member may not save these steps. */
export async function permitSteps(organization: Organization, steps: Step[]): Promise<void> {
  const refusal = refusalOf((await requireVault()).overview.subject, organization, steps);
  if (refusal) throw new Problem(refusal.key, refusal.params);
}

/** Sends steps that have been permitted, each laid over the result of the one before. */
export async function writeSteps(before: Organization, steps: Step[]): Promise<void> {
  const { subject } = (await requireVault()).overview;
  const key = await ownerKey(before.id);
  let organization = before;
  for (const step of steps) {
    const writes = organizationWrites((await requireSession()).api, before.id);
    if (step.kind === 'takeOut') await takeOut(organization, step).catch(explain);
    else if (step.kind === 'tighten') await tighten(organization, step).catch(explain);
    else
      await writeStep({ subject, organization, writes, key, loadWords: loadWordList }, step).catch(explain);
    organization = applyStep(organization, step);
  }
}
