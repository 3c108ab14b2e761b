import * as v from 'valibot';
import { GRANTS, PERMISSIONS } from '../../access/model.ts';

export const ASSIGNABLE_ROLES = ['user', 'admin', 'owner', 'custom'] as const;

const id = v.pipe(v.string(), v.nonEmpty(), v.maxLength(100));
const text = v.pipe(v.string(), v.maxLength(10_000));

/** By the other side's id; null withdraws the grant. */
const grantEdits = v.optional(v.record(id, v.nullable(v.picklist(GRANTS))));
/** By the other side's id; true joins and false leaves. */
const groupEdits = v.optional(v.record(id, v.boolean()));

const memberEdits = {
  role: v.optional(v.picklist(ASSIGNABLE_ROLES)),
  permissions: v.optional(v.array(v.picklist(PERMISSIONS))),
  groups: groupEdits,
  grants: grantEdits,
  accessSecretsManager: v.optional(v.boolean()),
};

/**
 * One change to an organisation. It holds only what the admin touched, and is laid over the server's
 * state at the moment of saving, so it never undoes what another admin did meanwhile.
 * A null `id` creates the group or collection.
 */
export const changeSchema = v.variant('kind', [
  v.object({ kind: v.literal('invite'), emails: v.array(text), ...memberEdits }),
  // `retire` drops access-all and the permissions that the migration of 2024 retired.
  v.object({ kind: v.literal('member'), id, ...memberEdits, retire: v.optional(v.literal(true)) }),
  // `phrase` is the fingerprint phrase that the admin compared.
  v.object({ kind: v.literal('confirm'), id, phrase: text }),
  v.object({ kind: v.picklist(['reinvite', 'revoke', 'restore', 'remove']), id }),
  v.object({
    kind: v.literal('group'),
    id: v.nullable(id),
    name: v.optional(text),
    accessAll: v.optional(v.literal(false)),
    members: groupEdits,
    grants: grantEdits,
  }),
  v.object({
    kind: v.literal('collection'),
    id: v.nullable(id),
    name: v.optional(text),
    externalId: v.optional(text),
    members: grantEdits,
    groups: grantEdits,
  }),
  v.object({ kind: v.picklist(['deleteGroup', 'deleteCollection']), id }),
  v.object({ kind: v.literal('takeOut'), collectionId: id, itemIds: v.array(id) }),
  // Has the item's address `uri` match by its host alone.
  v.object({ kind: v.literal('tighten'), itemId: id, uri: text, https: v.boolean() }),
  v.object({ kind: v.literal('makeUsers'), ids: v.array(id) }),
  v.object({ kind: v.literal('migrate'), rules: v.picklist(['documented', 'server']) }),
]);

export type Change = v.InferOutput<typeof changeSchema>;
/** A change to one member, group or collection, or to items. */
export type Step = Exclude<Change, { kind: 'migrate' | 'makeUsers' }>;
export type StepOf<Kind extends Step['kind']> = Extract<Step, { kind: Kind }>;
export type GrantEdits = NonNullable<v.InferOutput<typeof grantEdits>>;
export type GroupEdits = NonNullable<v.InferOutput<typeof groupEdits>>;

/** Stands for a group or collection that the server has not named yet. */
export const NEW_ID = 'new';
export const invitedId = (email: string): string => `${NEW_ID} ${email}`;

/** Addresses as people paste them: any separator, any case, with `Name <address>` around them. */
export function parseEmails(typed: string): string[] {
  const bare = typed.replace(/(?:"[^"]*"|[^,;<>@"\n])*<([^<>]*)>/g, ' $1 ');
  return [...new Set(bare.toLowerCase().split(/[\s,;]+/))].filter(Boolean);
}
