import type { Group, Organization } from '../../access/organization.ts';
import { purposeOf } from '../../access/reserved.ts';
import type { Phrase } from '../../problem.ts';
import type { Step, StepOf } from './change.ts';

// The official server's limits. A collection's name may take 1,000 characters once it is encrypted.
const MAX_INVITATIONS = 20;
const MAX_EMAIL = 256;
const MAX_GROUP_NAME = 100;
const MAX_COLLECTION_NAME_BYTES = 680;
const MAX_EXTERNAL_ID = 300;

const EMAIL = /^[^\s@<>"]+@[^\s@<>".]+(\.[^\s@<>".]+)*$/;

/**
 * Vaultwarden shows a collection's manager both Edit and Manage of a group as Manage. Saving that back
 * would promote the group, so the manager has to say which it is.
 */
export function ambiguousGroups(
  { server, groups, unsure }: Organization,
  collectionId: string | null,
): Group[] {
  if (server !== 'vaultwarden' || collectionId === null || !unsure.includes(collectionId)) return [];
  return groups.filter(({ grants }) =>
    grants.some((g) => g.collectionId === collectionId && g.grant === 'manage'),
  );
}

function missing(list: { id: string }[], ids: (string | null)[], edits: object = {}): Phrase | null {
  const known = new Set(list.map(({ id }) => id));
  const wanted = [...ids, ...Object.entries(edits).flatMap(([id, value]) => (value ? id : []))];
  return wanted.every((id) => id === null || known.has(id)) ? null : { key: 'manage_gone' };
}

function checkEmails({ members }: Organization, emails: string[]): Phrase | null {
  if (emails.length === 0) return { key: 'manage_noEmail' };
  if (emails.length > MAX_INVITATIONS)
    return { key: 'manage_tooManyEmails', params: { limit: MAX_INVITATIONS } };
  const bad = emails.find((email) => email.length > MAX_EMAIL || !EMAIL.test(email));
  if (bad !== undefined) return { key: 'manage_badEmail', params: { email: bad } };
  const present = members.find(({ email }) => emails.includes(email.toLowerCase()));
  return present ? { key: 'manage_alreadyMember', params: { email: present.email } } : null;
}

function checkGroup({ groups, members, collections }: Organization, step: StepOf<'group'>): Phrase | null {
  const name = step.name?.trim();
  if (name === '' || (step.id === null && !name)) return { key: 'manage_noName' };
  if (name && name.length > MAX_GROUP_NAME)
    return { key: 'manage_nameTooLong', params: { limit: MAX_GROUP_NAME } };
  return (
    missing(groups, [step.id]) ?? missing(members, [], step.members) ?? missing(collections, [], step.grants)
  );
}

function checkCollection(organization: Organization, step: StepOf<'collection'>): Phrase | null {
  const { collections, members, groups, unsure, gaps } = organization;
  const gone =
    missing(collections, [step.id]) ?? missing(members, [], step.members) ?? missing(groups, [], step.groups);
  if (gone) return gone;
  const name = (step.name ?? collections.find(({ id }) => id === step.id)?.name)?.trim();
  if (!name) return { key: 'manage_noName' };
  if (new TextEncoder().encode(step.name).length > MAX_COLLECTION_NAME_BYTES) {
    return { key: 'manage_nameTooLong', params: { limit: MAX_COLLECTION_NAME_BYTES } };
  }
  if ((step.externalId?.length ?? 0) > MAX_EXTERNAL_ID) {
    return { key: 'manage_externalIdTooLong', params: { limit: MAX_EXTERNAL_ID } };
  }
  if (step.id === null) return null;
  const ambiguous = ambiguousGroups(organization, step.id);
  const unread = gaps.includes('members') || (unsure.includes(step.id) && ambiguous.length === 0);
  if (unread) return { key: 'manage_grantsUnread' };
  const open = ambiguous.find(({ id }) => step.groups?.[id] === undefined);
  return open ? { key: 'manage_chooseGroupGrant', params: { name: open.name } } : null;
}

/** Without its collection, or the external id that marks it, no bound login would open. */
function checkRecord(
  { binding, items, gaps }: Organization,
  step: StepOf<'collection' | 'deleteGroup' | 'deleteCollection'>,
): Phrase | null {
  const unmarks =
    step.kind !== 'collection' ||
    (step.externalId !== undefined && !purposeOf({ externalId: step.externalId.trim() }));
  const needed = binding?.fault === null && (gaps.includes('items') || items.some((item) => item.binding));
  return unmarks && needed && binding.collectionId === step.id ? { key: 'binding_recordNeeded' } : null;
}

/** An item in no collection reaches no member. Another admin may have taken it out of its other one meanwhile. */
function checkLeftInOne(
  { items }: Organization,
  { collectionId, itemIds }: StepOf<'takeOut'>,
): Phrase | null {
  const leaving = new Set(itemIds);
  const stranded = items.find(
    ({ id, collectionIds }) => leaving.has(id) && collectionIds.every((held) => held === collectionId),
  );
  return stranded ? { key: 'overview_lastCollection', params: { item: stranded.name } } : null;
}

/** What is wrong with the input, or would be lost because the server did not show it. Rights are in permit.ts. */
export function faultOf(organization: Organization, step: Step): Phrase | null {
  const { members, groups, collections, gaps, unsure, server } = organization;
  switch (step.kind) {
    case 'invite':
    case 'member': {
      const own =
        step.kind === 'invite' ? checkEmails(organization, step.emails) : missing(members, [step.id]);
      // A save replaces the member's groups and grants, which are read from the collections' side.
      const unread =
        gaps.includes('memberDetails') ||
        gaps.includes('collections') ||
        (server === 'vaultwarden' && unsure.length > 0);
      if (!own && unread && step.kind === 'member') return { key: 'manage_grantsUnread' };
      return own ?? missing(groups, [], step.groups) ?? missing(collections, [], step.grants);
    }
    case 'group':
      if (step.id !== null && gaps.includes('groups')) return { key: 'manage_grantsUnread' };
      return checkGroup(organization, step);
    case 'collection':
      return checkCollection(organization, step) ?? checkRecord(organization, step);
    case 'takeOut':
      return missing(organization.items, step.itemIds) ?? checkLeftInOne(organization, step);
    case 'tighten': {
      const item = organization.items.find(({ id }) => id === step.itemId);
      return item?.addresses.some(({ uri }) => uri === step.uri) ? null : { key: 'manage_gone' };
    }
    case 'deleteGroup':
      return missing(groups, [step.id]);
    case 'deleteCollection':
      return missing(collections, [step.id]) ?? checkRecord(organization, step);
    default:
      return missing(members, [step.id]);
  }
}
