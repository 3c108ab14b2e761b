import * as v from 'valibot';

export const EXPECTATION_RULES = [
  'neverSeesPasswords',
  'neverEdits',
  'neverReaches',
  'canFill',
  'canSeePasswords',
  'canEdit',
] as const;
export type ExpectationRule = (typeof EXPECTATION_RULES)[number];

export const EXPECTATION_ROLES = ['owner', 'admin', 'user', 'custom'] as const;
export const MAX_EXPECTATIONS = 1000;

// The name is kept beside the id so that a rule can still be told once what it names is deleted.
const named = { id: v.pipe(v.string(), v.maxLength(100)), name: v.pipe(v.string(), v.maxLength(2000)) };

export const expectationSchema = v.object({
  who: v.variant('kind', [
    v.object({ kind: v.picklist(['group', 'member']), ...named }),
    v.object({ kind: v.literal('role'), role: v.picklist(EXPECTATION_ROLES) }),
  ]),
  rule: v.picklist(EXPECTATION_RULES),
  /** Null for every collection. */
  collection: v.nullable(v.object(named)),
});

export type Expectation = v.InferOutput<typeof expectationSchema>;
export type Who = Expectation['who'];

/** Equal for two rules that say the same. */
export function expectationKey({ who, rule, collection }: Expectation): string {
  return [who.kind, who.kind === 'role' ? who.role : who.id, rule, collection?.id].join(' ');
}
