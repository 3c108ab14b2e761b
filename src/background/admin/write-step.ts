import { flagsOf, type HeldGrant, PERMISSIONS, type Subject } from '../../core/access/model.ts';
import {
  type Group,
  type Member,
  type Organization,
  RETIRED_PERMISSIONS,
} from '../../core/access/organization.ts';
import { applyStep, editedGroup, editedMember, editIds } from '../../core/audit/plan/apply.ts';
import { NEW_ID, type Step, type StepOf } from '../../core/audit/plan/change.ts';
import { mayGrant } from '../../core/audit/plan/permit.ts';
import { CryptoFault } from '../../core/crypto/bytes.ts';
import { encryptText } from '../../core/crypto/enc-string.ts';
import { fingerprintPhrase } from '../../core/crypto/fingerprint.ts';
import type { SymmetricKey } from '../../core/crypto/keys.ts';
import { wrapForMember } from '../../core/crypto/rsa.ts';
import { Problem } from '../../core/problem.ts';
import type { MemberBody, OrganizationWrites } from '../../core/server/organization-writes.ts';

export interface Writer {
  subject: Subject;
  organization: Organization;
  writes: OrganizationWrites;
  key: SymmetricKey;
  loadWords: () => Promise<readonly string[]>;
}

const ROLE_TYPES = { owner: 0, admin: 1, user: 2, manager: 3, custom: 4 };

/** What the official server calls the collection that a policy may give each new member. */
const DEFAULT_COLLECTION = 'My Items';

const myItemsName = ({ subject, key }: Writer) =>
  subject.server === 'bitwarden' ? encryptText(DEFAULT_COLLECTION, key) : undefined;

/** The official server refuses a grant that the caller may not set, and keeps those that are left out. */
function submittable(writer: Writer, holder: StepOf<'invite' | 'member' | 'group'>, grants: HeldGrant[]) {
  const { subject, organization } = writer;
  return grants
    .filter(
      (held) =>
        subject.server === 'vaultwarden' || mayGrant(subject, organization, holder, held.collectionId).allow,
    )
    .map(({ collectionId, grant }) => ({ id: collectionId, ...flagsOf(grant) }));
}

function memberBody(writer: Writer, step: StepOf<'invite' | 'member'>): MemberBody {
  const member = editedMember(writer.organization, step);
  if (member.role === null) throw new Problem('rule_unknown');
  const held = new Set<string>([...member.permissions, ...member.retiredPermissions]);
  return {
    type: ROLE_TYPES[member.role],
    permissions: Object.fromEntries(
      [...PERMISSIONS, ...RETIRED_PERMISSIONS].map((name) => [name, held.has(name)]),
    ),
    accessAll: member.accessAll,
    accessSecretsManager: member.accessSecretsManager,
    collections: submittable(writer, step, member.grants),
    groups: member.groupIds,
  };
}

async function writeGroup(writer: Writer, step: StepOf<'group'>) {
  const { name, accessAll, externalId, grants } = editedGroup(writer.organization, step);
  // Read from the group itself: someone who manages only groups is not told each member's groups.
  const users = editIds(step.id === null ? [] : await writer.writes.groupMembers(step.id), step.members);
  const collections = submittable(writer, step, grants);
  return writer.writes.saveGroup(step.id, { name, accessAll, externalId, users, collections });
}

function writeCollection({ organization, writes, key }: Writer, step: StepOf<'collection'>) {
  const after = applyStep(organization, step);
  const collection = after.collections.find(({ id }) => id === (step.id ?? NEW_ID));
  if (!collection?.name) throw new Problem('manage_noName');
  const grantsOf = (holders: (Member | Group)[]) =>
    holders.flatMap(({ id, grants }) =>
      grants
        .filter((held) => held.collectionId === collection.id)
        .map(({ grant }) => ({ id, ...flagsOf(grant) })),
    );
  return writes.saveCollection(step.id, {
    name: encryptText(collection.name, key),
    externalId: collection.externalId,
    users: grantsOf(after.members),
    groups: grantsOf(after.groups),
  });
}

function refuseBadKey(error: unknown): never {
  throw error instanceof CryptoFault ? new Problem('manage_badPublicKey') : error;
}

/** The public key that the server holds for a member, and its fingerprint phrase. */
export async function readMemberKey({ writes, loadWords }: Pick<Writer, 'writes' | 'loadWords'>, id: string) {
  const [found, words] = await Promise.all([writes.publicKey(id), loadWords()]);
  if (!found) throw new Problem('manage_noPublicKey');
  try {
    return { publicKey: found.key, phrase: fingerprintPhrase(found.userId, found.key, words) };
  } catch (error) {
    return refuseBadKey(error);
  }
}

/** The organisation's key goes only to the key whose phrase the admin compared, whatever the server sends now. */
async function confirm(writer: Writer, step: StepOf<'confirm'>) {
  const { publicKey, phrase } = await readMemberKey(writer, step.id);
  if (phrase !== step.phrase) throw new Problem('manage_phraseChanged');
  const wrapped = await wrapForMember(writer.key, publicKey).catch(refuseBadKey);
  return writer.writes.confirm(step.id, wrapped, encryptText(DEFAULT_COLLECTION, writer.key));
}

/** Sends one step that has been permitted. */
export function writeStep(
  writer: Writer,
  step: Exclude<Step, { kind: 'takeOut' | 'tighten' }>,
): Promise<unknown> {
  const { writes } = writer;
  switch (step.kind) {
    case 'invite':
      return writes.invite(step.emails, memberBody(writer, step));
    case 'member':
      return writes.saveMember(step.id, {
        ...memberBody(writer, step),
        defaultUserCollectionName: myItemsName(writer),
      });
    case 'restore':
      return writes.restore(step.id, myItemsName(writer));
    case 'confirm':
      return confirm(writer, step);
    case 'group':
      return writeGroup(writer, step);
    case 'collection':
      return writeCollection(writer, step);
    default:
      return writes[step.kind](step.id);
  }
}
