import {
  type Capability,
  decideCapability,
  decideOpenAdmin,
  type OrganizationFacts,
} from './capabilities.ts';
import {
  type CollectionAction,
  type CollectionDraft,
  type CollectionFacts,
  decideCollection,
  decideDraft,
} from './collection-rules.ts';
import { activeMembership, allow, type Decision, deny } from './decision.ts';
import { decideCreate, decideItem } from './item-rules.ts';
import { decideMember, type MemberAction, type MemberFacts } from './member-rules.ts';
import type { Destination, ItemAccess, ItemAction, Subject } from './model.ts';
import { isAdmin } from './roles.ts';

type ItemQuestion = [action: ItemAction, item: ItemAccess] | [action: 'create', destination: Destination];

/** Keyveil's own tools, which no server has a permission for. They are for Owners and Admins. */
export type AdminAction = 'manageBinding' | 'shareExpectations';

type OrganizationQuestion =
  | [action: Capability | 'openAdmin' | AdminAction, organization: OrganizationFacts]
  | [action: CollectionAction, collection: CollectionFacts]
  | [action: 'saveGrants', draft: CollectionDraft]
  | [action: MemberAction, member: MemberFacts];

type Question = ItemQuestion | OrganizationQuestion;

// Each rule file denies an action that is not its own, so an action on the wrong kind of thing is refused.
function answer(subject: Subject, [action, resource]: Question): Decision {
  if (resource.kind === 'item') return decideItem(subject, action as ItemAction, resource);
  if (resource.kind === 'destination') {
    return action === 'create' ? decideCreate(subject, resource) : deny('rule_unknown');
  }
  const held = activeMembership(subject, resource.organizationId);
  if ('allow' in held) return held;
  if (held.role === null) return deny('rule_unknown');
  const { server } = subject;
  switch (resource.kind) {
    case 'organization':
      if (action === 'manageBinding' || action === 'shareExpectations')
        return isAdmin(held) ? allow('rule_byRole') : deny('rule_needsAdminRole');
      return action === 'openAdmin'
        ? decideOpenAdmin(server, held, resource.grants ?? [])
        : decideCapability(server, held, action as Capability);
    case 'collection':
      return decideCollection(server, held, action as CollectionAction, resource);
    case 'collectionDraft':
      return action === 'saveGrants' ? decideDraft(server, held, resource) : deny('rule_unknown');
    case 'member':
      return decideMember(server, held, action as MemberAction, resource);
    default:
      return deny('rule_unknown');
  }
}

/** The one place that says yes or no. Pure; an error or an unknown value denies. */
export function decide(subject: Subject, ...question: Question): Decision {
  try {
    return answer(subject, question);
  } catch {
    return deny('rule_unknown');
  }
}
