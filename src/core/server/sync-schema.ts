import * as v from 'valibot';
import { Problem } from '../problem.ts';

export const MAX_ITEMS = 200_000;

const list = <Schema extends v.GenericSchema>(entry: Schema) => v.nullish(v.array(entry), []);
const flag = (whenAbsent: boolean) => v.nullish(v.boolean(), whenAbsent);
const text = v.nullish(v.string(), null);

/**
 * An item as the server sent it, properties that Keyveil does not know included. Only the id is vouched for:
 * the rest is checked when it is read, so that one bad item fails alone.
 */
export interface Cipher {
  id: string;
  [property: string]: unknown;
}

function isCipher(value: unknown): boolean {
  const id = (value as Cipher | null)?.id;
  return typeof id === 'string' && id !== '' && !id.includes('\n');
}

const organization = v.object({
  id: v.string(),
  name: v.nullish(v.string(), ''),
  key: text,
  organizationUserId: v.nullish(v.string(), ''),
  type: v.number(),
  status: v.number(),
  permissions: v.nullish(v.record(v.string(), v.unknown()), {}),
  accessAll: flag(false),
  enabled: flag(true),
  allowAdminAccessToAllCollectionItems: flag(true),
  limitCollectionCreation: flag(true),
  limitCollectionDeletion: flag(true),
  limitItemDeletion: flag(false),
  useEvents: flag(false),
  useGroups: flag(false),
  usePolicies: flag(true),
  useCustomPermissions: flag(false),
  useSecretsManager: flag(false),
});

const policy = v.object({
  organizationId: v.string(),
  type: v.number(),
  enabled: flag(true),
  data: v.nullish(v.unknown(), null),
});

/** The entries of a profile that hold the account's private key, encrypted under the user key. */
export const accountKeys = {
  privateKey: text,
  accountKeys: v.nullish(
    v.object({ publicKeyEncryptionKeyPair: v.nullish(v.object({ wrappedPrivateKey: text })) }),
  ),
};

const syncReply = v.object({
  profile: v.object({
    id: v.string(),
    ...accountKeys,
    premium: flag(true),
    premiumFromOrganization: flag(false),
    organizations: list(organization),
    organizationsNew: list(organization),
  }),
  folders: list(v.object({ id: v.string(), name: text })),
  collections: list(
    v.object({
      id: v.string(),
      organizationId: v.string(),
      name: text,
      externalId: text,
      type: v.nullish(v.number(), 0),
      // A flag that is missing gives the least access.
      readOnly: flag(true),
      hidePasswords: flag(true),
      manage: flag(false),
    }),
  ),
  policies: list(policy),
  policiesNew: list(policy),
  domains: v.nullish(
    v.object({
      equivalentDomains: list(list(v.string())),
      globalEquivalentDomains: list(v.object({ domains: list(v.string()), excluded: flag(false) })),
    }),
  ),
  // Null is an empty vault; a reply without the property is not a sync, and must not empty ours.
  ciphers: v.nullable(
    v.custom<Cipher[]>((value) => Array.isArray(value) && value.every(isCipher)),
    [],
  ),
});

export type SyncReply = v.InferOutput<typeof syncReply>;

/** Throws a `Problem` that names the first property at fault, or the limit. */
export function parseSync(reply: unknown): SyncReply {
  const parsed = v.safeParse(syncReply, reply, { abortEarly: true });
  if (!parsed.success)
    throw new Problem('vault_malformed', { where: v.getDotPath(parsed.issues[0]) ?? 'sync' });
  const found = parsed.output.ciphers.length;
  if (found > MAX_ITEMS) throw new Problem('vault_tooManyItems', { found, limit: MAX_ITEMS });
  return parsed.output;
}
