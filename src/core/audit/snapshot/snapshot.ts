import { decide } from '../../access/decide.ts';
import { mayOpenAdmin, organizationFacts } from '../../access/facts.ts';
import type { Membership } from '../../access/model.ts';
import type { Collection, Gap, Organization } from '../../access/organization.ts';
import { defaultMatchOf } from '../../access/policies.ts';
import { purposeOf, reservedFor } from '../../access/reserved.ts';
import type { DeviceKeys } from '../../binding/keyring.ts';
import type { SymmetricKey } from '../../crypto/keys.ts';
import { decryptName } from '../../item/content.ts';
import { byName, compareNames } from '../../name-order.ts';
import { Problem } from '../../problem.ts';
import type { OrganizationReads } from '../../server/organization.ts';
import type { Cipher } from '../../server/sync-schema.ts';
import { isNoteIn } from '../../vault/reserved-notes.ts';
import type { VaultOverview } from '../../vault/views.ts';
import { readBinding } from './binding.ts';
import { type BoundOutlines, outlineItems } from './items.ts';
import { type MyItemsOwners, readOwners, withMyItems } from './my-items.ts';
import { readRoster } from './roster.ts';
import { readShared } from './shared-expectations.ts';

interface SnapshotSource {
  organizationId: string;
  reads: OrganizationReads;
  key: SymmetricKey;
  /** The reader's own vault. */
  overview: Pick<VaultOverview, 'subject' | 'organizations' | 'collections'>;
  /** The reader's own items of this organisation, for when they may not read them all. */
  ownItems: () => Promise<Cipher[]>;
  myItemsOwners?: MyItemsOwners;
  /** Without it, no bound login opens. */
  device?: DeviceKeys;
  boundOutlines?: BoundOutlines;
}

/** Throws the rule's reason unless the admin page is open to the member for this organisation. */
export function requireAdminRights(overview: SnapshotSource['overview'], organizationId: string): Membership {
  const decision = mayOpenAdmin(overview.subject, organizationId, overview.collections);
  const self = overview.subject.memberships.find((held) => held.organizationId === organizationId);
  if (!decision.allow || !self) throw new Problem(decision.rule);
  return self;
}

export async function assembleOrganization(source: SnapshotSource): Promise<Organization> {
  const { organizationId: id, reads, key, overview, myItemsOwners: owners = new Map() } = source;
  const { subject } = overview;
  const self = requireAdminRights(overview, id);
  const ownCollections = overview.collections.filter(
    (own) => own.organizationId === id && own.id !== self.myItemsId,
  );
  const official = subject.server === 'bitwarden';
  const [roster, everyItem] = await Promise.all([
    readRoster(reads, subject, self, ownCollections),
    decide(subject, 'readAllItems', organizationFacts(id)).allow ? reads.items(official) : null,
  ]);

  const collections = new Map<string, Collection>();
  for (const { id, name, externalId } of roster.collections) {
    collections.set(id, { id, name: decryptName(name, key), externalId });
  }
  const unlisted = roster.gaps.includes('collections')
    ? ownCollections.filter((own) => !collections.has(own.id))
    : [];
  const reader = roster.members.find((member) => member.id === self.memberId);
  for (const own of unlisted) {
    collections.set(own.id, { id: own.id, name: own.name, externalId: null });
    reader?.grants.push({ collectionId: own.id, grant: own.grant });
  }

  const policies = subject.policies.filter(({ organizationId }) => organizationId === id);
  const ciphers = everyItem ?? (await source.ownItems());
  const { keyring, binding } = await readBinding(
    ciphers,
    [...collections.values()],
    key,
    source.device ?? { userId: '' },
  );
  const sharedIn = reservedFor('sharedExpectations', [...collections.values()]);
  const { inUse, expectations, fault } = readShared({ ciphers, collectionIds: sharedIn, key });
  const reserved = [...collections.values()].filter(purposeOf).map((collection) => collection.id);
  const outlined = await outlineItems(
    ciphers.filter((cipher) => !isNoteIn(cipher, reserved)),
    {
      key,
      keyring,
      known: source.boundOutlines ?? new Map(),
      // Asked for no member in particular, so that the reader's own role exempts nobody.
      defaultMatch: defaultMatchOf({ server: 'bitwarden', memberships: [], policies }) ?? undefined,
    },
  );

  // Only beside a whole list of the shared collections is any other one known to be My Items.
  const whole = official && !roster.gaps.includes('collections');
  const isMyItems = (held: string) => held === self.myItemsId || (whole && !collections.has(held));
  if (self.myItemsId) owners.set(self.myItemsId, self.memberId);
  if (whole) await readOwners(reads, outlined, new Set(collections.keys()), owners);
  const items = outlined.map((item) => withMyItems(item, isMyItems, owners));
  const gaps: Gap[] = everyItem ? [...roster.gaps] : [...roster.gaps, 'items'];
  if (outlined.some((item) => item.collectionIds.some((held) => isMyItems(held) && !owners.has(held))))
    gaps.push('myItems');

  return {
    id,
    name: overview.organizations.find((organization) => organization.id === id)?.name ?? '',
    server: subject.server,
    settings: self.settings,
    policies,
    selfId: self.memberId,
    members: roster.members.toSorted((a, b) => compareNames(a.name || a.email, b.name || b.email)),
    groups: roster.groups.toSorted(byName),
    collections: [...collections.values()].toSorted(byName),
    items: items.toSorted(byName),
    ...(binding && { binding }),
    ...(inUse && { shared: { expectations, fault } }),
    gaps,
    unsure: [...roster.unsure, ...unlisted.map((own) => own.id)],
    managed: roster.managed,
  };
}
