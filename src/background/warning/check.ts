// While an admin's vault is unlocked, looks hourly for a broken expectation or a newly defeated restriction.
import browser from 'webextension-polyfill';
import { decide } from '../../core/access/decide.ts';
import { buildEngine } from '../../core/access/engine.ts';
import { organizationFacts } from '../../core/access/facts.ts';
import type { Organization } from '../../core/access/organization.ts';
import { checkInSteps, withShared } from '../../core/audit/expectations.ts';
import { countNewlyDefeated } from '../../core/audit/review.ts';
import { type Phrase, phraseOf } from '../../core/problem.ts';
import { inSlices } from '../../core/slices.ts';
import { announce } from '../../platform/announcements.ts';
import { readEncrypted, updateEncrypted } from '../../platform/encrypted-records.ts';
import { getSession, requireSession } from '../account/session.ts';
import { loadExpectations } from '../admin/expectation-store.ts';
import { readOrganization } from '../admin/read.ts';
import { loadReview } from '../admin/review-store.ts';
import { keepAwakeDuring } from '../sync/keep-awake.ts';
import { getVault } from '../sync/vault.ts';
import { markIcon } from '../triggers/badge.ts';

export const CHECK_ALARM = 'admin check';

const EVERY_MINUTES = 60;
/** The member has just unlocked in order to fill something. */
const AFTER_UNLOCK_MS = 60_000;
const RECORD = 'admin warning';

interface Warning {
  /** Items. */
  defeated: number;
  /** Expectations. */
  broken: number;
}

/** Kept through a lock, or an admin who locks every quarter of an hour would be checked as often. */
interface Stored {
  off?: boolean;
  checkedAt?: number;
  /** Why the last check failed. The warnings of the one before then stand. */
  problem?: Phrase;
  /** By organisation id. */
  warnings?: Record<string, Warning>;
}

export interface WarningStatus extends Pick<Stored, 'checkedAt' | 'problem'> {
  on: boolean;
  warnings: (Warning & { id: string; name: string })[];
}

async function readStored(): Promise<Stored> {
  return (
    (await readEncrypted<Stored>(RECORD, (await requireSession()).recordKey).catch(() => undefined)) ?? {}
  );
}

/** Those that the member can check as a whole. */
async function organizationsToCheck(): Promise<{ id: string; name: string }[]> {
  const overview = (await getVault())?.overview;
  return (
    overview?.organizations.filter(
      ({ id }) => decide(overview.subject, 'readAllItems', organizationFacts(id)).allow,
    ) ?? []
  );
}

export async function warningStatus(): Promise<WarningStatus> {
  const { off, checkedAt, problem, warnings = {} } = await readStored();
  const found = (off ? [] : await organizationsToCheck()).flatMap((organization) => {
    const warning = warnings[organization.id];
    return warning && warning.defeated + warning.broken > 0 ? { ...organization, ...warning } : [];
  });
  return { on: !off, checkedAt, problem, warnings: found };
}

/** Brings the icon and the alarm in line with the lock, the member's rights and their choice. */
export async function followState(): Promise<void> {
  const wanted = (await getSession()) && (await organizationsToCheck()).length > 0 && (await warningStatus());
  await markIcon(Boolean(wanted && wanted.warnings.length > 0));
  if (!wanted || !wanted.on) return void (await browser.alarms.clear(CHECK_ALARM));
  if (await browser.alarms.get(CHECK_ALARM)) return;
  const due = Math.min(wanted.checkedAt ?? 0, Date.now()) + EVERY_MINUTES * 60_000;
  const when = Math.max(due, Date.now() + AFTER_UNLOCK_MS);
  await browser.alarms.create(CHECK_ALARM, { when, periodInMinutes: EVERY_MINUTES });
}

async function store(change: (stored: Stored) => Stored): Promise<void> {
  await updateEncrypted<Stored>(RECORD, (await requireSession()).recordKey, (stored = {}) => ({
    ...stored,
    ...change(stored),
  }));
  await followState();
  announce('warning');
}

export function setWarning(on: boolean): Promise<void> {
  return store(() => ({ off: !on }));
}

/** Also called with each reading of an open admin page, so that a remedy clears the mark at once. */
export async function checkOrganization(organization: Organization): Promise<void> {
  const { id } = organization;
  // The admin page says when either is lost. The rest can still be checked.
  const [local, review] = await Promise.all([
    loadExpectations(id).catch(() => []),
    loadReview(id).catch(() => null),
  ]);
  const engine = buildEngine(organization);
  const warning = { defeated: await inSlices(countNewlyDefeated(engine, review?.baseline)), broken: 0 };
  for (const expectation of withShared(local, organization)) {
    if ((await inSlices(checkInSteps(engine, expectation))).state === 'broken') warning.broken++;
  }
  await store(({ warnings }) => ({ warnings: { ...warnings, [id]: warning } }));
}

async function checkEach(): Promise<void> {
  let problem: Phrase | undefined;
  for (const { id } of await organizationsToCheck()) {
    await readOrganization(id)
      .then(checkOrganization)
      .catch((error: unknown) => (problem = phraseOf(error)));
  }
  await store(() => ({ checkedAt: Date.now(), problem }));
}

export async function checkAll(): Promise<void> {
  if (!(await getSession()) || (await readStored()).off) return followState();
  await keepAwakeDuring(checkEach());
}
