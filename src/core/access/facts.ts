import type { OrganizationFacts } from './capabilities.ts';
import type { CollectionFacts } from './collection-rules.ts';
import { decide } from './decide.ts';
import type { Decision } from './decision.ts';
import { accessToCollection } from './effective-access.ts';
import type { MemberFacts, RoleChoice } from './member-rules.ts';
import type { Grant, HeldGrant, Subject } from './model.ts';
import type { Organization } from './organization.ts';

export function organizationFacts(organizationId: string): OrganizationFacts {
  return { kind: 'organization', organizationId };
}

interface OwnCollection {
  id: string;
  organizationId: string;
  grant: Grant;
}

/** `collections` are the member's own, from their sync. */
export function mayOpenAdmin(
  subject: Subject,
  organizationId: string,
  collections: OwnCollection[],
): Decision {
  const grants = collections
    .filter((collection) => collection.organizationId === organizationId)
    .map(({ id, grant }) => ({ collectionId: id, grant }));
  return decide(subject, 'openAdmin', { ...organizationFacts(organizationId), grants });
}

/** A collection as it stands for one member; by default the reader. */
export function collectionFacts(
  organization: Organization,
  collectionId: string,
  memberId = organization.selfId,
): CollectionFacts {
  const member = organization.members.find(({ id }) => id === memberId);
  const effective = member && accessToCollection(organization, member, collectionId);
  const managing = ({ grants }: { grants: HeldGrant[] }) =>
    grants.some((held) => held.collectionId === collectionId && held.grant === 'manage');
  // Vaultwarden's write guard counts a group's Manage even where a direct grant overrides it.
  const overridden =
    organization.server === 'vaultwarden' && effective?.sources.some((s) => s.grant === 'manage');
  const vouched = memberId === organization.selfId && organization.managed.includes(collectionId);
  return {
    kind: 'collection',
    organizationId: organization.id,
    collectionId,
    manages: effective?.grant === 'manage' || overridden === true || vouched,
    assigned: member?.grants.some((held) => held.collectionId === collectionId) ?? false,
    unmanaged:
      !organization.unsure.includes(collectionId) &&
      !organization.members.some(managing) &&
      !organization.groups.some(managing),
  };
}

/** `memberId` is null for an invitation. */
export function memberFacts(
  organization: Organization,
  memberId: string | null,
  next: RoleChoice | null = null,
): MemberFacts {
  const { members } = organization;
  const member = members.find(({ id }) => id === memberId);
  const owners = members.filter(({ role, status }) => role === 'owner' && status === 'confirmed');
  return {
    kind: 'member',
    organizationId: organization.id,
    target:
      memberId === null
        ? null
        : {
            id: memberId,
            role: member?.role ?? null,
            status: member?.status ?? null,
            claimed: member?.claimed,
          },
    next,
    otherOwners: owners.filter((owner) => owner !== member).length,
  };
}
