import type { TextKey } from '../../locales/keys.ts';
import type { HeldGrant, Membership, Subject } from './model.ts';

/** A rule is named by the key of the sentence that explains it. */
export type Rule = Extract<TextKey, `rule_${string}`>;

export interface Decision {
  allow: boolean;
  rule: Rule;
  /** The grants that the rule rests on. */
  grants: HeldGrant[];
}

export const allow = (rule: Rule, grants: HeldGrant[] = []): Decision => ({ allow: true, rule, grants });
export const deny = (rule: Rule, grants: HeldGrant[] = []): Decision => ({ allow: false, rule, grants });

/** The membership when it is confirmed and the organisation is enabled, or else the refusal. */
export function activeMembership(subject: Subject, organizationId: string): Membership | Decision {
  const held = subject.memberships.find((membership) => membership.organizationId === organizationId);
  if (held?.status !== 'confirmed') return deny('rule_notMember');
  return held.settings.enabled ? held : deny('rule_organizationDisabled');
}
