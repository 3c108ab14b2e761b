import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { compareSight } from '../../../src/core/access/compare.ts';
import { buildEngine } from '../../../src/core/access/engine.ts';
import { legacyOf, migrate } from '../../../src/core/access/migration.ts';
import { flagsOf, grantOf, GRANTS, PERMISSIONS } from '../../../src/core/access/model.ts';
import { type Organization, RETIRED_PERMISSIONS } from '../../../src/core/access/organization.ts';
import { accessToItem } from '../../../src/core/access/effective-access.ts';
import { findDefeats } from '../../../src/core/audit/defeats.ts';
import { ALL_THREE, group, item, member, organization, SERVERS } from './build.ts';

const COLLECTIONS = ['A', 'B', 'C', 'D'];
const GROUPS = ['G', 'H', 'I'];
const RUNS = { seed: 5, numRuns: 500 };

const seldom = fc.nat(7).map((n) => n === 3);
const grants = fc.dictionary(fc.constantFrom(...COLLECTIONS), fc.constantFrom(...GRANTS));
const rights = fc.record({
  role: fc.constantFrom('user', 'user', 'user', 'custom', 'manager', 'admin', 'owner'),
  status: fc.constantFrom('confirmed', 'confirmed', 'confirmed', 'confirmed', 'revoked', 'accepted'),
  permissions: fc.subarray([...PERMISSIONS]),
  retiredPermissions: fc.subarray([...RETIRED_PERMISSIONS]),
  accessAll: seldom,
  groupIds: fc.subarray(GROUPS),
});
const organizations = fc
  .record({
    server: fc.constantFrom(...SERVERS),
    members: fc.array(fc.tuple(grants, rights), { minLength: 1, maxLength: 6 }),
    groups: fc.array(fc.tuple(grants, seldom), { minLength: 3, maxLength: 3 }),
    items: fc.array(fc.subarray(COLLECTIONS), { minLength: 1, maxLength: 8 }),
    disabled: seldom,
    groupsOff: seldom,
  })
  .map((made) =>
    organization(made.server, {
      members: made.members.map(([held, rest], at) => member(`m${at}`, held, rest)),
      groups: made.groups.map(([held, all], at) => group(GROUPS[at], held, all)),
      collections: COLLECTIONS.map((id) => ({ id, name: id, externalId: null })),
      items: made.items.map((within, at) => item(`i${at}`, within)),
      settings: { enabled: !made.disabled, useGroups: !made.groupsOff },
    }),
  );

/** Each server's steps as docs/permissions.md words them, on flags, sharing nothing with src/core/access. */
function naive({ server, settings, groups }: Organization, who, collectionIds: string[]) {
  if (who.status !== 'confirmed' || !settings.enabled) return null;
  const own = groups.filter(
    ({ id }) => who.groupIds.includes(id) && (server === 'bitwarden' || settings.useGroups),
  );
  const candidates = collectionIds.flatMap((id) => {
    const on = (holder) => holder.grants.filter((g) => g.collectionId === id).map((g) => flagsOf(g.grant));
    return on(who).length > 0 ? on(who) : own.flatMap(on);
  });
  if (server === 'bitwarden') {
    const order = (a, b) =>
      b.manage - a.manage || a.readOnly - b.readOnly || a.hidePasswords - b.hidePasswords;
    return candidates.length > 0 ? grantOf(candidates.toSorted(order)[0]) : null;
  }
  const custom = who.role === 'custom' && ALL_THREE.every((name) => who.permissions.includes(name));
  const all = who.accessAll || custom || own.some((each) => each.accessAll);
  if (!all && candidates.length === 0) return null;
  if (all || who.role === 'owner' || who.role === 'admin') return who.role === 'user' ? 'edit' : 'manage';
  return grantOf({
    readOnly: candidates.every((flags) => flags.readOnly),
    hidePasswords: candidates.every((flags) => flags.hidePasswords),
    manage: candidates.some((flags) => flags.manage),
  });
}

function everyPair(org: Organization, answer: (member: number, item: number) => unknown) {
  return Object.fromEntries(
    org.members.flatMap((who, m) => org.items.map(({ id }, i) => [`${who.id} ${id}`, answer(m, i)])),
  );
}

test('the fast engine and the explaining one both equal a naive model', async () => {
  await fc.assert(
    fc.property(organizations, (org) => {
      const engine = buildEngine(org);
      const expected = everyPair(org, (m, i) => naive(org, org.members[m], org.items[i].collectionIds));
      expect(everyPair(org, engine.onItem)).toEqual(expected);
      expect(everyPair(org, (m, i) => accessToItem(org, org.members[m], org.items[i]).grant)).toEqual(
        expected,
      );
      expect(org.members.map((_, m) => COLLECTIONS.map((_, c) => engine.onCollection(m, c)))).toEqual(
        org.members.map((who) => COLLECTIONS.map((id) => naive(org, who, [id]))),
      );
    }),
    RUNS,
  );
});

test('the order of grants, groups, collections and members never matters, to the result or to its reasons', async () => {
  await fc.assert(
    fc.property(organizations, fc.array(fc.nat(), { minLength: 37, maxLength: 37 }), (org, ranks) => {
      let drawn = 0;
      const shuffle = (list) =>
        list
          .map((entry) => [ranks[drawn++ % ranks.length], entry])
          .toSorted((a, b) => a[0] - b[0])
          .map(([, entry]) => entry);
      const shuffled = {
        ...org,
        collections: shuffle(org.collections),
        groups: shuffle(org.groups).map((each) => ({ ...each, grants: shuffle(each.grants) })),
        members: shuffle(org.members).map((each) => ({
          ...each,
          grants: shuffle(each.grants),
          groupIds: shuffle(each.groupIds),
        })),
        items: shuffle(org.items).map((each) => ({ ...each, collectionIds: shuffle(each.collectionIds) })),
      };
      const answers = (each: Organization) => {
        const engine = buildEngine(each);
        return everyPair(each, (m, i) => {
          const { basis, sources } = accessToItem(each, each.members[m], each.items[i]);
          return [engine.onItem(m, i), basis, sources.map((source) => JSON.stringify(source)).toSorted()];
        });
      };
      expect(answers(shuffled)).toEqual(answers(org));
      expect(compareSight(buildEngine(org), buildEngine({ ...shuffled, items: org.items }))).toEqual([]);
    }),
    RUNS,
  );
});

test('a defeat is reported exactly where a grant hides a password that its holder can see', async () => {
  await fc.assert(
    fc.property(organizations, (org) => {
      const expected = org.members.flatMap((who, m) =>
        org.items.flatMap((each, i) => {
          const { grant, sources, adminRoute } = accessToItem(org, who, each);
          const sees = adminRoute !== 'none' || (grant !== null && !flagsOf(grant).hidePasswords);
          const hidden = sources.filter((source) => flagsOf(source.grant).hidePasswords);
          return sees ? hidden.map((source) => `${m} ${i} ${source.collectionId}`) : [];
        }),
      );
      const reported = findDefeats(buildEngine(org)).flatMap(({ members, items, collection }) =>
        members.flatMap((m) => items.map((i) => `${m} ${i} ${COLLECTIONS[collection]}`)),
      );
      expect(new Set(reported)).toEqual(new Set(expected));
    }),
    RUNS,
  );
});

test('the migration leaves nothing retired, changes nothing a second time, and does not touch its input', async () => {
  await fc.assert(
    fc.property(organizations, fc.constantFrom('documented', 'server'), (org, rules) => {
      const before = JSON.stringify(org);
      const after = migrate(org, rules);
      expect(JSON.stringify(org)).toBe(before);
      expect(after.members.flatMap((who) => legacyOf(after, who))).toEqual([]);
      expect(after.groups.filter(({ accessAll }) => accessAll)).toEqual([]);
      expect(migrate(after, rules)).toEqual(after);
    }),
    RUNS,
  );
});
