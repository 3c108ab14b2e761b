import { compareSight, type SightChange } from '../../access/compare.ts';
import { buildEngine, type Engine } from '../../access/engine.ts';
import type { Member, Organization } from '../../access/organization.ts';
import type { Expectation } from '../expectation-schema.ts';
import { checkExpectation } from '../expectations.ts';
import { applyStep } from './apply.ts';
import type { Step } from './change.ts';

export interface Preview {
  before: Engine;
  after: Engine;
  /** A member here who is not confirmed gets this once they are. */
  changes: SightChange[];
  /** Ids of the members who are previewed as if they were confirmed. */
  waiting: Set<string>;
}

const isWaiting = ({ status }: Member) =>
  status === 'invited' || status === 'accepted' || status === 'staged';

/** An invitation changes nothing yet, so those whom it or an edit concerns are shown as they will be. */
function waitingIn(after: Organization, before: Organization, steps: Step[]): Set<string> {
  const known = new Set(before.members.map(({ id }) => id));
  const edited = new Set(steps.flatMap((step) => (step.kind === 'member' ? step.id : [])));
  const concerned = after.members.filter(({ id }) => edited.has(id) || !known.has(id));
  return new Set(concerned.filter(isWaiting).map(({ id }) => id));
}

export function previewOf(organization: Organization, steps: Step[]): Preview {
  const next = steps.reduce(applyStep, organization);
  const waiting = waitingIn(next, organization, steps);
  const engineOf = (state: Organization) =>
    buildEngine({
      ...state,
      members: state.members.map((member) =>
        waiting.has(member.id) ? { ...member, status: 'confirmed' } : member,
      ),
    });
  const [before, after] = [engineOf(organization), engineOf(next)];
  return { before, after, waiting, changes: compareSight(before, after) };
}

/** Equal for two previews that say the same, whatever their order: FNV-1a of each line, summed. */
export function digestOf({ changes }: Preview): number {
  const mix = (seed: number, text: string) => {
    let hash = seed;
    for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
    return hash;
  };
  let sum = 0;
  for (const { member, items } of changes) {
    const seed = mix(0x811c9dc5, member.id);
    for (const { item, before, after } of items)
      sum = (sum + mix(mix(mix(seed, before), after), item.id)) >>> 0;
  }
  return sum;
}

export interface BrokenExpectation {
  expectation: Expectation;
  /** Those who would break it, or break it further. None when what it names would be deleted. */
  members: Member[];
}

/** The expectations that the change would harm, and how many the reader's rights do not suffice to check. */
export function brokenExpectationsOf({ before, after }: Preview, expectations: Expectation[]) {
  const broken: BrokenExpectation[] = [];
  let unverified = 0;
  for (const expectation of expectations) {
    const [was, is] = [checkExpectation(before, expectation), checkExpectation(after, expectation)];
    const known = new Map(
      was.breaches.map(({ member, items }) => [member.id, new Set(items.map(({ id }) => id))]),
    );
    const members = is.breaches
      .filter(({ member, items }) => {
        const already = known.get(member.id);
        return !already || items.some(({ id }) => !already.has(id));
      })
      .map(({ member }) => member);
    const orphaned = is.state === 'orphaned' && was.state !== 'orphaned';
    if (members.length > 0 || orphaned) broken.push({ expectation, members });
    if (is.state === 'unverified') unverified++;
  }
  return { broken, unverified };
}
