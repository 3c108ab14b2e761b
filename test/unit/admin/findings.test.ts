import { describe, expect, test } from 'vitest';
import { buildEngine } from '../../../src/core/access/engine.ts';
import { findInEvents, findInOrganization } from '../../../src/core/audit/findings.ts';
import { exposureOf, revokedAt } from '../../../src/core/audit/leavers.ts';
import { ALL_THREE, group, item, member, organization, SERVERS } from '../access/build.ts';

const hidden = (rest = {}) => member('m', { A: 'viewHidden' }, rest);
const event = (type, date, rest = {}) => ({
  type,
  date,
  actingUserId: 'user-m',
  cipherId: 'i',
  collectionId: null,
  groupId: null,
  organizationUserId: null,
  ...rest,
});

describe.each(SERVERS)('findings on %s', (server) => {
  const bitwarden = server === 'bitwarden';
  const found = (kind, parts, events = []) => {
    const org = organization(server, { members: [hidden()], items: [item('i', ['A'])], ...parts });
    const engine = buildEngine(org);
    return [...findInOrganization(engine), ...findInEvents(engine, events)].filter(
      (finding) => finding.kind === kind,
    );
  };
  const about = { members: [0], items: [0] };
  const defeat = (cause, byId = null) => [{ kind: 'defeated', cause, byId, collectionId: 'A', ...about }];

  test('a restriction defeated by another collection', () => {
    const items = [item('i', ['A', 'B']), item('safe', ['A'])];
    expect(found('defeated', { items, members: [member('m', { A: 'viewHidden', B: 'view' })] })).toEqual(
      defeat('collection', 'B'),
    );
    expect(
      found('defeated', { items, members: [member('m', { A: 'viewHidden', B: 'editHidden' })] }),
    ).toEqual([]);
    const note = [item('i', ['A', 'B'], { secrets: [] })];
    expect(
      found('defeated', { items: note, members: [member('m', { A: 'viewHidden', B: 'view' })] }),
    ).toEqual([]);
  });

  test('a restriction defeated by another group, or by a direct grant', () => {
    const groups = [group('G', { A: 'viewHidden' }), group('H', { A: 'edit' })];
    const inGroups = (grants, ...groupIds) => ({ groups, members: [member('m', grants, { groupIds })] });
    expect(found('defeated', inGroups({}, 'G', 'H'))).toEqual(defeat('group', 'H'));
    expect(found('defeated', inGroups({ A: 'view' }, 'G'))).toEqual(defeat('direct'));
    expect(found('defeated', inGroups({ A: 'viewHidden' }, 'G', 'H'))).toEqual([]);
  });

  test('View with EditHidden is a defeat only where they are merged', () => {
    const parts = { items: [item('i', ['A', 'B'])], members: [member('m', { A: 'editHidden', B: 'view' })] };
    expect(found('defeated', parts)).toEqual(bitwarden ? [] : defeat('collection', 'B'));
  });

  test('a restriction defeated by a role or by access to all', () => {
    const as = (rights) => found('defeated', { members: [hidden(rights)], groups: [group('G', {}, true)] });
    expect(as({ role: 'admin' })).toEqual(defeat(bitwarden ? 'adminRoute' : 'role'));
    expect(as({ role: 'custom', permissions: ALL_THREE })).toEqual(
      defeat(bitwarden ? 'adminRoute' : 'accessAll'),
    );
    expect(as({ groupIds: ['G'] })).toEqual(bitwarden ? [] : defeat('groupAccessAll', 'G'));
    expect(as({ role: 'custom', permissions: ['manageUsers'] })).toEqual([]);
    expect(as({ role: 'admin', status: 'revoked' })).toEqual([]);
  });

  const address = (fillable, ...flaws) => ({ addresses: [{ uri: 'u', match: null, fillable, flaws }] });
  test.each([
    [{ kind: 'unfillable' }, { addresses: [] }],
    [{ kind: 'unfillable' }, address(false)],
    [{ kind: 'card' }, { type: 3, secrets: ['card.number'], addresses: [] }],
    ...['http', 'regex', 'openPrefix', 'sharedDomain'].map((flaw) => [
      { kind: 'looseAddress', flaw, uri: 'u' },
      address(true, flaw),
    ]),
  ])('%j, only for an item that is restricted and in use', (finding, shape) => {
    const items = [item('i', ['A'], shape)];
    expect(found(finding.kind, { items })).toEqual([{ ...finding, ...about }]);
    expect(found(finding.kind, {})).toEqual([]);
    expect(found(finding.kind, { items, members: [member('m', { A: 'view' })] })).toEqual([]);
    expect(found(finding.kind, { items: [{ ...items[0], trashed: true }] })).toEqual([]);
  });

  test('a reveal or copy by a restricted member', () => {
    const exposures = [event(1108, 5), event(1111, 9)];
    expect(found('otherClient', {}, exposures)).toEqual([
      { kind: 'otherClient', count: 2, latest: 9, accessChanged: false, ...about },
    ]);
    expect(found('otherClient', {}, [event(1107, 5), event(1114, 6)])).toEqual([]);
    expect(found('otherClient', { members: [member('m', { A: 'view' })] }, exposures)).toEqual([]);
    const edited = (date) => event(1502, date, { cipherId: null, organizationUserId: 'm' });
    expect(found('otherClient', {}, [...exposures, edited(10)])[0].accessChanged).toBe(true);
    expect(found('otherClient', {}, [...exposures, edited(7)])[0].accessChanged).toBe(false);
  });

  test('a collection that nobody manages', () => {
    const unmanaged = (rights, parts = {}) =>
      found('unmanaged', { members: [member('m', { A: 'manage' }, rights)], ...parts }).map(
        (f) => f.collectionId,
      );
    expect(unmanaged({ role: 'custom' })).toEqual(['B']);
    expect(unmanaged({ role: 'custom', status: 'revoked' })).toEqual(['A', 'B']);
    expect(unmanaged({})).toEqual(bitwarden ? ['B'] : ['A', 'B']);
    expect(unmanaged({ role: 'custom', groupIds: ['G'] }, { groups: [group('G', { B: 'manage' })] })).toEqual(
      [],
    );
    expect(unmanaged({}, { gaps: ['memberDetails'] })).toEqual([]);
  });

  test('a single Owner', () => {
    const owners = (status) => ({
      members: [member('a', {}, { role: 'owner' }), member('b', {}, { role: 'owner', status })],
    });
    expect(found('singleOwner', owners('invited'))).toEqual([
      { kind: 'singleOwner', members: [0], items: [] },
    ]);
    expect(found('singleOwner', owners('confirmed'))).toEqual([]);
  });

  test('legacy roles', () => {
    const members = [hidden({ role: 'manager' }), member('n', {}, { accessAll: true, groupIds: ['G'] })];
    expect(found('legacy', { members, groups: [group('G', {}, true)] })).toMatchObject([
      { legacy: 'manager', members: [0] },
      { legacy: 'accessAll', groupId: null, members: [1] },
      { legacy: 'accessAll', groupId: 'G', members: [1] },
    ]);
    expect(found('legacy', { members: [hidden({ role: 'owner', accessAll: !bitwarden })] })).toEqual([]);
  });
});

describe.each(SERVERS)('leavers on %s', (server) => {
  const leaver = hidden({ status: 'revoked', groupIds: ['G'] });
  const org = organization(server, {
    members: [leaver],
    groups: [group('G', { B: 'view' })],
    items: [
      item('changed', ['A'], { passwordChanged: 200 }),
      item('with a seed', ['A'], { passwordChanged: 200, secrets: ['login.password', 'login.totp'] }),
      item('changed before', ['B'], { passwordChanged: 50 }),
      item('never changed', ['A'], { trashed: true }),
      item('added later', ['A'], { created: 150 }),
      item('note', ['A'], { secrets: [] }),
      item('elsewhere', []),
    ],
  });
  const list = (who, leftAt) =>
    exposureOf(org, who, leftAt).map((e) => `${e.item.id}: ${e.sight}, ${e.state}`);

  test('a revoked member’s secrets, those to change first', () => {
    expect(list(leaver, 100)).toEqual([
      'changed before: see, unchanged',
      'never changed: fill, unchanged',
      'with a seed: fill, partly',
      'changed: fill, changed',
      'added later: fill, addedLater',
    ]);
  });

  test('without a date nothing counts as changed, and an Admin reached everything', () => {
    expect(list(leaver, null).filter((line) => line.endsWith('unchanged'))).toHaveLength(5);
    expect(list({ ...leaver, role: 'admin', accessAll: true }, 100)).toContain('elsewhere: see, unchanged');
  });

  test('the date is the member’s last revocation', () => {
    const log = [
      ['m', 10],
      ['m', 30],
      ['other', 40],
    ].map(([organizationUserId, date]) => event(1511, date, { organizationUserId }));
    expect(revokedAt(leaver, log)).toBe(30);
    expect(revokedAt(hidden(), log)).toBeNull();
    expect(revokedAt(leaver, [])).toBeNull();
  });
});
