import { expect, test } from 'vitest';
import { compareSight } from '../../../src/core/access/compare.ts';
import { buildEngine } from '../../../src/core/access/engine.ts';
import { migrate } from '../../../src/core/access/migration.ts';
import { ALL_THREE, group, item, member, organization } from './build.ts';

const words = ({ grants }) => grants.map(({ collectionId, grant }) => `${collectionId}:${grant}`).join(' ');
const custom = (retired, permissions = []) => ({
  role: 'custom',
  retiredPermissions: [retired],
  permissions,
});

test.each([
  ['a User', {}, 'user A:viewHidden', 'user A:viewHidden'],
  ['access to all', { accessAll: true }, 'user A:manage B:manage', 'user A:edit B:edit'],
  ['a Manager', { role: 'manager' }, 'user A:manage', 'user A:manage'],
  [
    'a Manager in a group',
    { role: 'manager', groupIds: ['G'] },
    'user A:manage B:manage',
    'user A:manage B:manage',
  ],
  [
    'a Manager with access to all',
    { role: 'manager', accessAll: true },
    'user A:manage B:manage',
    'user A:manage B:manage',
  ],
  ['edit assigned', custom('editAssignedCollections'), 'user A:manage', 'user A:manage'],
  [
    'edit assigned and more',
    custom('editAssignedCollections', ['manageUsers']),
    'user A:manage',
    'custom A:manage',
  ],
  ['only delete assigned', custom('deleteAssignedCollections'), 'user ', 'user A:viewHidden'],
  [
    'delete assigned and more',
    custom('deleteAssignedCollections', ['manageUsers']),
    'custom A:viewHidden',
    'custom A:viewHidden',
  ],
])('%s, as documented and as the server did', (_, rights, ...expected) => {
  const before = organization('bitwarden', {
    members: [member('m', { A: 'viewHidden' }, rights)],
    groups: [group('G', { B: 'view' })],
  });
  const results = ['documented', 'server'].map((rules) => migrate(before, rules).members[0]);
  expect(results.map((after) => `${after.role} ${words(after)}`)).toEqual(expected);
});

test('a group with access to all gets a grant on each collection', () => {
  const before = organization('vaultwarden', { groups: [group('G', {}, true)] });
  expect(words(migrate(before, 'documented').groups[0])).toBe('A:manage B:manage');
  expect(words(migrate(before, 'server').groups[0])).toBe('A:edit B:edit');
});

test('the access-all that Vaultwarden sets for a role is left alone', () => {
  const members = [
    member('o', {}, { role: 'owner', accessAll: true }),
    member('c', {}, { role: 'custom', permissions: [...ALL_THREE], accessAll: true }),
  ];
  expect(migrate(organization('vaultwarden', { members }), 'documented').members).toEqual(members);
});

test('the preview shows who gains and loses sight of passwords', () => {
  const before = organization('vaultwarden', {
    members: [
      member('manager', { A: 'viewHidden' }, { role: 'manager' }),
      member('all', { A: 'viewHidden' }, { groupIds: ['G'] }),
    ],
    groups: [group('G', {}, true)],
    items: [item('a', ['A']), item('b', ['B']), item('loose', [])],
  });
  const changes = compareSight(buildEngine(before), buildEngine(migrate(before, 'documented')));
  expect(
    changes.flatMap((c) => c.items.map((i) => `${c.member.id} ${i.item.id} ${i.before}>${i.after}`)),
  ).toEqual(['manager a fill>see', 'all a see>fill', 'all loose see>none']);
});
