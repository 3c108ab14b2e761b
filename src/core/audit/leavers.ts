import { type Sight, sightOf } from '../access/compare.ts';
import { buildEngine } from '../access/engine.ts';
import type { Item, Member, Organization } from '../access/organization.ts';
import type { Device } from '../binding/record.ts';
import type { LoggedEvent } from '../server/organization.ts';
import { everHadDevice } from './binding.ts';
import { REVOCATIONS } from './history.ts';

export interface Exposure {
  item: Item;
  /** `fill` needs changing too: the member's device held the key and the ciphertext. */
  sight: Exclude<Sight, 'none'>;
  /** `partly`: the password changed, but the item holds other secrets, whose age no server records. */
  state: 'unchanged' | 'partly' | 'changed' | 'addedLater';
}

/** When the log last shows the member's access being revoked. */
export function revokedAt(member: Member, events: LoggedEvent[]): number | null {
  const dates = events
    .filter(({ type, organizationUserId }) => REVOCATIONS.has(type) && organizationUserId === member.id)
    .map(({ date }) => date);
  return member.status === 'revoked' && dates.length > 0 ? Math.max(...dates) : null;
}

function stateOf({ created, passwordChanged, secrets }: Item, leftAt: number | null): Exposure['state'] {
  if (leftAt !== null && created !== null && created > leftAt) return 'addedLater';
  if (leftAt === null || passwordChanged === null || passwordChanged <= leftAt) return 'unchanged';
  return secrets.every((path) => path === 'login.password') ? 'changed' : 'partly';
}

const ORDER = ['unchanged', 'partly', 'changed', 'addedLater'];

function reachOf(organization: Organization, member: Member): Pick<Exposure, 'item' | 'sight'>[] {
  const engine = buildEngine({
    ...organization,
    settings: { ...organization.settings, enabled: true },
    members: [{ ...member, status: 'confirmed' }],
  });
  return organization.items.flatMap((item, at) => {
    const sight = sightOf(engine, 0, at);
    const holdsSecret = item.secrets.length > 0 || item.condition === 'broken';
    return sight === 'none' || !holdsSecret ? [] : [{ item, sight }];
  });
}

function withStates(reached: Pick<Exposure, 'item' | 'sight'>[], leftAt: number | null): Exposure[] {
  return reached
    .map((each) => ({ ...each, state: stateOf(each.item, leftAt) }))
    .sort((a, b) => ORDER.indexOf(a.state) - ORDER.indexOf(b.state));
}

const isProtected = ({ item }: Pick<Exposure, 'item'>) => item.binding?.state === 'protected';

/**
 * The secrets that a member's grants reach, as if they were still confirmed; those to change come first.
 * Without a leaving date nothing counts as changed.
 */
export function exposureOf(organization: Organization, member: Member, leftAt: number | null): Exposure[] {
  const hadDevice = everHadDevice(organization, member);
  return withStates(
    reachOf(organization, member).filter((each) => hadDevice || !isProtected(each)),
    leftAt,
  );
}

/** The protected logins that `exposureOf` leaves out, since the member never had an approved device. */
export function protectedFrom(organization: Organization, member: Member): Item[] {
  if (!organization.binding || everHadDevice(organization, member)) return [];
  return reachOf(organization, member)
    .filter(isProtected)
    .map(({ item }) => item);
}

/** The bound logins that a device could open. All of them for a fleet key, or when its member's grants are forgotten. */
export function exposureThrough(organization: Organization, device: Device): Exposure[] {
  const member = organization.members.find(({ id }) => id === device.member?.id);
  const reached = member
    ? reachOf(organization, member)
    : organization.items.map((item) => ({ item, sight: 'fill' as const }));
  return withStates(
    reached.filter(({ item }) => item.binding),
    device.withdrawn ? Date.parse(device.withdrawn.at) : null,
  );
}

export const isDue = ({ state }: Exposure): boolean => state === 'unchanged' || state === 'partly';
