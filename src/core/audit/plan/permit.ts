import { decide } from '../../access/decide.ts';
import type { Decision } from '../../access/decision.ts';
import { collectionFacts, memberFacts, organizationFacts } from '../../access/facts.ts';
import type { Subject } from '../../access/model.ts';
import type { Organization } from '../../access/organization.ts';
import type { Phrase } from '../../problem.ts';
import { applyStep, editedMember } from './apply.ts';
import { NEW_ID, type Step, type StepOf } from './change.ts';
import { faultOf } from './validate.ts';

export const MEMBER_ACTIONS = {
  confirm: 'confirmMember',
  reinvite: 'editMember',
  revoke: 'revokeMember',
  restore: 'restoreMember',
  remove: 'removeMember',
} as const;

/** Whether a grant on the collection may be set from a member's or a group's dialog. */
export function mayGrant(
  subject: Subject,
  organization: Organization,
  holder: { kind: 'invite' | 'member' | 'group'; id?: string | null },
  collectionId: string,
): Decision {
  const toMember = holder.id === organization.selfId ? 'grantToSelf' : 'grantToMember';
  const action = holder.kind === 'group' ? 'grantToGroup' : toMember;
  return decide(subject, action, collectionFacts(organization, collectionId));
}

function* aboutMember(subject: Subject, organization: Organization, step: StepOf<'invite' | 'member'>) {
  const id = step.kind === 'member' ? step.id : null;
  const { role, permissions } = editedMember(organization, step);
  const facts = memberFacts(organization, id, role && { role, permissions });
  yield decide(subject, id === null ? 'invite' : 'editMember', facts);
  if (Object.keys(step.groups ?? {}).length > 0) yield decide(subject, 'changeGroups', facts);
  for (const collection in step.grants) yield mayGrant(subject, organization, step, collection);
}

function* aboutGroup(subject: Subject, organization: Organization, step: StepOf<'group'>) {
  yield decide(subject, 'manageGroups', organizationFacts(organization.id));
  for (const [id, joins] of Object.entries(step.members ?? {})) {
    if (joins) yield decide(subject, 'changeGroups', memberFacts(organization, id));
  }
  for (const collection in step.grants) yield mayGrant(subject, organization, step, collection);
}

function* aboutCollection(subject: Subject, organization: Organization, step: StepOf<'collection'>) {
  const { id: organizationId } = organization;
  yield step.id === null
    ? decide(subject, 'createCollection', organizationFacts(organizationId))
    : decide(subject, 'editCollection', collectionFacts(organization, step.id));
  const after = { ...applyStep(organization, step), unsure: [] };
  const hasManager = !collectionFacts(after, step.id ?? NEW_ID).unmanaged;
  yield decide(subject, 'saveGrants', { kind: 'collectionDraft', organizationId, hasManager });
}

/** Every question that a step puts to `decide`, the broadest first. */
function decisionsOn(subject: Subject, organization: Organization, step: Step): Iterable<Decision> {
  switch (step.kind) {
    case 'invite':
    case 'member':
      return aboutMember(subject, organization, step);
    case 'group':
      return aboutGroup(subject, organization, step);
    case 'collection':
      return aboutCollection(subject, organization, step);
    case 'takeOut':
    case 'tighten':
      return [decide(subject, 'editAllItems', organizationFacts(organization.id))];
    case 'deleteGroup':
      return [decide(subject, 'manageGroups', organizationFacts(organization.id))];
    case 'deleteCollection':
      return [decide(subject, 'deleteCollection', collectionFacts(organization, step.id))];
    default:
      return [decide(subject, MEMBER_ACTIONS[step.kind], memberFacts(organization, step.id))];
  }
}

/** Why the steps cannot be saved, or null. The page asks before its preview, and the background before it writes. */
export function refusalOf(subject: Subject, organization: Organization, steps: Step[]): Phrase | null {
  for (const step of steps) {
    const fault = faultOf(organization, step);
    for (const { allow, rule } of decisionsOn(subject, organization, step)) {
      // `decide` cannot tell about something that was deleted meanwhile; the fault names that better.
      if (!allow) return (rule === 'rule_unknown' && fault) || { key: rule };
    }
    if (fault) return fault;
  }
  return null;
}
