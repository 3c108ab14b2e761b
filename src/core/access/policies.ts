import type { Policy, Role, Subject } from './model.ts';

const POLICIES = {
  masterPassword: { type: 1, exempt: [] },
  generator: { type: 2, exempt: [] },
  noPersonalItems: { type: 5, exempt: ['owner', 'admin'] },
  maximumTimeout: { type: 9, exempt: ['owner'] },
  noPin: { type: 14, exempt: [] },
  restrictedItemTypes: { type: 15, exempt: [] },
  defaultMatch: { type: 16, exempt: ['owner', 'admin'] },
} satisfies Record<string, { type: number; exempt: Role[] }>;

/** The policies of one kind that bind the subject. One from an unknown organisation does. */
export function bindingPolicies(subject: Subject, name: keyof typeof POLICIES): Policy[] {
  const { type, exempt } = POLICIES[name];
  return subject.policies.filter((policy) => {
    if (policy.type !== type) return false;
    const held = subject.memberships.find(({ organizationId }) => organizationId === policy.organizationId);
    if (!held) return true;
    const joined = held.status === 'accepted' || held.status === 'confirmed';
    const applies = held.settings.enabled && held.settings.usePolicies && joined;
    return applies && !exempt.some((role) => role === held.role);
  });
}

const CARD = 3;

/** Whether a policy forbids this item type. Personal items fall under every organisation's policy. */
export function isTypeRestricted(subject: Subject, organizationId: string | null, type: number): boolean {
  return bindingPolicies(subject, 'restrictedItemTypes').some(
    (policy) =>
      (organizationId === null || policy.organizationId === organizationId) &&
      (Array.isArray(policy.data) ? policy.data.includes(type) : type === CARD),
  );
}

/** The match rule that an organisation sets for addresses without one of their own. */
export function defaultMatchOf(subject: Subject): number | null {
  const [policy] = bindingPolicies(subject, 'defaultMatch');
  const rule = (policy?.data as { uriMatchDetection?: unknown } | null | undefined)?.uriMatchDetection;
  return typeof rule === 'number' ? rule : null;
}
