import { type Sight, sightOf } from '../access/compare.ts';
import { buildEngine } from '../access/engine.ts';
import type { Item, Member, Organization } from '../access/organization.ts';
import type { LoggedEvent } from '../server/organization.ts';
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

/**
 * The secrets that a member's grants reach, as if they were still confirmed; those to change come first.
 * Without a leaving date nothing counts as changed.
 */
export function exposureOf(organization: Organization, member: Member, leftAt: number | null): Exposure[] {
  const engine = buildEngine({
    ...organization,
    settings: { ...organization.settings, enabled: true },
    members: [{ ...member, status: 'confirmed' }],
  });
  return organization.items
    .flatMap((item, at): Exposure[] => {
      const sight = sightOf(engine, 0, at);
      const holdsSecret = item.secrets.length > 0 || item.condition === 'broken';
      return sight === 'none' || !holdsSecret ? [] : [{ item, sight, state: stateOf(item, leftAt) }];
    })
    .toSorted((a, b) => ORDER.indexOf(a.state) - ORDER.indexOf(b.state));
}
