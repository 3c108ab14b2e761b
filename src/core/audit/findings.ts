import { hidesPasswords } from '../access/combine.ts';
import type { Engine } from '../access/engine.ts';
import { type Legacy, legacyOf } from '../access/migration.ts';
import type { Organization } from '../access/organization.ts';
import { purposeOf } from '../access/reserved.ts';
import { isManager } from '../access/roles.ts';
import type { AddressFlaw } from '../address/saved.ts';
import { ItemType } from '../item/types.ts';
import type { LoggedEvent } from '../server/organization.ts';
import { type BindingFinding, bindingFindings } from './binding.ts';
import { type DefeatCause, findDefeats } from './defeats.ts';
import { isUnfillable } from './expectations.ts';
import { ACCESS_CHANGES, EXPOSURES } from './history.ts';

/** Members and items are positions in the organisation's lists. */
export type Finding = BindingFinding | GrantFinding;

type GrantFinding = { members: number[]; items: number[] } & (
  | { kind: 'defeated'; cause: DefeatCause; collectionId: string; byId: string | null }
  /** `accessChanged`: the log shows a later change, so the member may not have been restricted then. */
  | { kind: 'otherClient'; count: number; latest: number; accessChanged: boolean }
  | { kind: 'unfillable' | 'card' | 'singleOwner' }
  | { kind: 'looseAddress'; flaw: AddressFlaw; uri: string }
  | { kind: 'unmanaged'; collectionId: string }
  | { kind: 'legacy'; legacy: Legacy; groupId: string | null }
);

/** The gravest first. */
export const SEVERITY = {
  defeated: 'high',
  otherClient: 'high',
  recordEditor: 'high',
  leftDevice: 'high',
  addedSecret: 'high',
  addedAddress: 'high',
  boundUnreadable: 'high',
  looseAddress: 'medium',
  unfillable: 'medium',
  card: 'medium',
  noDevice: 'medium',
  singleOwner: 'low',
  unmanaged: 'low',
  legacy: 'low',
} as const satisfies Record<Finding['kind'], string>;

function itemFindings(engine: Engine): Finding[] {
  const { organization, restrictedOn } = engine;
  return organization.items.flatMap((item, at): Finding[] => {
    if (item.trashed || item.secrets.length === 0) return [];
    const loose = item.addresses.flatMap(({ uri, flaws }) => flaws.map((flaw) => ({ uri, flaw })));
    const card = item.type === ItemType.card;
    const unfillable = isUnfillable(item);
    if (!card && !unfillable && loose.length === 0) return [];
    const candidates = new Set(
      engine.collectionsOf[at]?.flatMap((collection) => restrictedOn[collection] ?? []),
    );
    const about = {
      members: [...candidates].filter((member) => hidesPasswords(engine.onItem(member, at))),
      items: [at],
    };
    if (about.members.length === 0) return [];
    if (card || unfillable) return [{ kind: card ? 'card' : 'unfillable', ...about }];
    return loose.map((address) => ({ kind: 'looseAddress', ...address, ...about }));
  });
}

/** Apart from the rest, because the event log arrives later. */
export function findInEvents(engine: Engine, events: LoggedEvent[]): Finding[] {
  const { members, items } = engine.organization;
  const memberAt = new Map(members.map(({ userId }, at) => [userId, at]));
  const itemAt = new Map<string | null, number>(items.map(({ id }, at) => [id, at]));
  const lastChange = new Map<string | null, number>();
  const found = new Map<string, Finding & { kind: 'otherClient' }>();

  for (const event of events.toSorted((a, b) => b.date - a.date)) {
    if (ACCESS_CHANGES.has(event.type)) {
      const about = event.cipherId ?? event.collectionId ?? event.groupId ?? event.organizationUserId;
      if (!lastChange.has(about)) lastChange.set(about, event.date);
    }
    const [member, item] = [memberAt.get(event.actingUserId), itemAt.get(event.cipherId)];
    if (!EXPOSURES.has(event.type) || !event.actingUserId || member === undefined || item === undefined)
      continue;
    // Whoever has the admin endpoints can show a password in the web vault's admin console.
    if (!hidesPasswords(engine.onItem(member, item)) || engine.footings[member]?.adminRoute !== 'none')
      continue;
    const earlier = found.get(`${member} ${item}`);
    if (earlier) earlier.count++;
    else {
      const { id = null, groupIds = [] } = members[member] ?? {};
      const bearing = [id, event.cipherId, ...groupIds, ...(items[item]?.collectionIds ?? [])];
      const accessChanged = bearing.some((about) => lastChange.has(about));
      const about = { members: [member], items: [item] };
      found.set(`${member} ${item}`, {
        kind: 'otherClient',
        count: 1,
        latest: event.date,
        accessChanged,
        ...about,
      });
    }
  }
  return [...found.values()];
}

/** Owners and Admins can step in anywhere; the finding is that nobody was given the job. */
function unmanagedFindings(engine: Engine): Finding[] {
  const { server, members, collections, unsure, gaps } = engine.organization;
  if (gaps.includes('memberDetails')) return [];
  const able = [...members.keys()].filter((at) => {
    const member = members[at];
    return member && (server === 'bitwarden' || isManager(member));
  });
  return collections.flatMap(({ id, externalId }, at): Finding[] => {
    if (purposeOf({ externalId })) return [];
    const managed =
      unsure.includes(id) || able.some((member) => engine.onCollection(member, at) === 'manage');
    return managed ? [] : [{ kind: 'unmanaged', collectionId: id, members: [], items: [] }];
  });
}

function roleFindings(organization: Organization): Finding[] {
  const { members, groups } = organization;
  const where = (test: (member: Organization['members'][number]) => boolean) =>
    members.flatMap((member, at) => (test(member) ? [at] : []));
  const owners = where(({ role, status }) => role === 'owner' && status === 'confirmed');
  const found: Finding[] = owners.length === 1 ? [{ kind: 'singleOwner', members: owners, items: [] }] : [];
  for (const legacy of new Set(members.flatMap((member) => legacyOf(organization, member)))) {
    const holders = where((member) => legacyOf(organization, member).includes(legacy));
    found.push({ kind: 'legacy', legacy, groupId: null, members: holders, items: [] });
  }
  for (const { id } of groups.filter(({ accessAll }) => accessAll)) {
    const holders = where(({ groupIds }) => groupIds.includes(id));
    found.push({ kind: 'legacy', legacy: 'accessAll', groupId: id, members: holders, items: [] });
  }
  return found;
}

/** What the organisation's grants, items and roles give rise to. */
export function findInOrganization(engine: Engine): Finding[] {
  const { organization } = engine;
  const defeated = findDefeats(engine).map(({ collection, ...defeat }): Finding => ({
    kind: 'defeated',
    collectionId: organization.collections[collection]?.id ?? '',
    ...defeat,
  }));
  return [
    ...defeated,
    ...itemFindings(engine),
    ...bindingFindings(engine),
    ...unmanagedFindings(engine),
    ...roleFindings(organization),
  ];
}
