import { describe, expect, test } from 'vitest';
import { buildEngine } from '../../../src/core/access/engine.ts';
import { tightened, withoutCredentials } from '../../../src/core/address/saved.ts';
import { checkExpectation } from '../../../src/core/audit/expectations.ts';
import { findInOrganization } from '../../../src/core/audit/findings.ts';
import { applyStep } from '../../../src/core/audit/plan/apply.ts';
import { stepsOf } from '../../../src/core/audit/plan/steps.ts';
import { remediesFor } from '../../../src/core/audit/remedies.ts';
import { baselineOf, changesSince, countNewlyDefeated, editorsOf } from '../../../src/core/audit/review.ts';
import { tableFile } from '../../../src/core/audit/table-file.ts';
import { assess, dueAfterLeavers } from '../../../src/core/audit/verdict.ts';
import { atOnce } from '../../../src/core/slices.ts';
import { group, item, member, organization, type Parts } from '../access/build.ts';

const owner = member('owner', {}, { role: 'owner', accessAll: true });
const company = (parts: Parts) =>
  organization('vaultwarden', { ...parts, members: [owner, ...(parts.members ?? [])] });
const restricted = member('m', { A: 'viewHidden' });
const bound = (state: string) => ({
  binding: { state, fault: null, addedSecret: false, addedAddresses: [], removedAddresses: [] },
});

describe('the verdict', () => {
  function assessed(parts: Parts, rules = []) {
    const engine = buildEngine(company(parts));
    return assess(
      engine,
      findInOrganization(engine),
      rules.map((rule) => checkExpectation(engine, rule)),
    );
  }
  const safe = item('safe', ['A'], bound('protected'));

  test.each([
    ['unused', { members: [member('m', { A: 'view' })], items: [item('i', ['A'])] }],
    ['inKeyveil', { members: [restricted], items: [safe, item('i', ['A'])] }],
    ['inKeyveil', { members: [restricted], items: [safe, item('i', ['A'], bound('exposed'))] }],
    ['inKeyveil', { members: [restricted], items: [safe, item('i', ['A'], bound('unopened'))] }],
    ['inKeyveil', { members: [restricted], items: [safe, item('i', ['A'], { trashed: true })] }],
    ['holds', { members: [restricted], items: [safe, item('open', ['B'])] }],
    ['unsure', { members: [restricted], items: [safe], gaps: ['items'] }],
    [
      'broken',
      {
        members: [member('m', { A: 'viewHidden', B: 'view' })],
        items: [item('i', ['A', 'B'], bound('protected'))],
      },
    ],
    [
      'broken',
      {
        members: [member('m', { A: 'viewHidden', B: 'view' })],
        items: [item('card', ['A', 'B'], { type: 3 })],
      },
    ],
  ])('case %# is %s', (verdict, parts) => expect(assessed(parts).verdict).toBe(verdict));

  test('a broken expectation breaks it, and each restricted login is counted once', () => {
    const rule = { who: { kind: 'role', role: 'user' }, rule: 'neverReaches', collection: null };
    expect(assessed({ members: [restricted], items: [safe] }, [rule]).verdict).toBe('broken');
    const items = [safe, item('plain', ['A']), item('both', ['A', 'B']), item('open', ['B'])];
    const { logins } = assessed({ members: [member('m', { A: 'viewHidden', B: 'view' })], items });
    expect(logins).toEqual({ defeated: 1, readable: 1, unchecked: 0, protected: 1 });
  });

  test('a password that two leavers reached is due once, until it is changed after both', () => {
    const members = ['x', 'y'].map((id) => member(id, { A: 'viewHidden' }, { status: 'revoked' }));
    const events = [
      ['x', 10],
      ['y', 20],
    ].map(([organizationUserId, date]) => ({ type: 1511, organizationUserId, date }));
    const due = (passwordChanged) =>
      dueAfterLeavers(company({ members, items: [item('i', ['A'], { passwordChanged })] }), events);
    expect([due(null), due(15), due(25)]).toEqual([1, 1, 0]);
  });
});

describe('remedies', () => {
  const inGroups = (grants = {}) => member('m', grants, { groupIds: ['hides', 'shows'] });
  const hides = group('hides', { A: 'viewHidden' });
  test.each([
    [['takeOut', 'hideForMembers'], { members: [member('m', { A: 'viewHidden', B: 'manage' })] }],
    [
      ['takeOut', 'hideForMembers'],
      { members: [inGroups()], groups: [hides, group('shows', { B: 'view' })] },
    ],
    [
      ['hideForMembers', 'hideForGroup', 'leaveGroup'],
      { members: [inGroups()], groups: [hides, group('shows', { A: 'edit' })] },
    ],
    [['hideForMembers', 'dropDirect'], { members: [inGroups({ A: 'view' })], groups: [hides] }],
    [['leaveGroup'], { members: [inGroups()], groups: [hides, group('shows', {}, true)] }],
    [['makeUsers'], { members: [{ ...inGroups(), role: 'admin', accessAll: true }], groups: [hides] }],
  ])('each of %j mends its defeat, and the member can still fill', (names, parts) => {
    const before = company({ ...parts, items: [item('i', ['A', 'B'])] });
    const defeats = (state) =>
      findInOrganization(buildEngine(state)).filter(({ kind }) => kind === 'defeated');
    const remedies = remediesFor(buildEngine(before), defeats(before)[0]);
    expect(remedies.map(({ name }) => name)).toEqual(names);
    for (const { name, change } of remedies) {
      const after = stepsOf(before, change).reduce(applyStep, before);
      expect([defeats(after), buildEngine(after).onItem(1, 0)], name).toEqual([
        [],
        expect.stringMatching(/Hidden$/),
      ]);
    }
  });

  test('the reader is not offered their own demotion', () => {
    const engine = buildEngine(
      organization('vaultwarden', {
        members: [{ ...owner, groupIds: ['hides'] }],
        groups: [hides],
        items: [item('i', ['A'])],
      }),
    );
    expect(remediesFor(engine, findInOrganization(engine)[0])).toEqual([]);
  });

  test.each([
    ['https://acme.zendesk.com/login', null, false, { uri: 'https://acme.zendesk.com/login', match: 1 }],
    ['https://a.example', 2, false, { uri: 'https://a.example', match: 1 }],
    ['HTTP://nas:5000', 0, true, { uri: 'https://nas:5000', match: 1 }],
    ['http://a.example/admin/', 2, true, { uri: 'https://a.example/admin/', match: 2 }],
    ['http://a.example/', 3, true, { uri: 'https://a.example/', match: 3 }],
    ['a.example', 4, false, null],
    ['https://a.example/', 5, false, null],
  ])('tightening %s with rule %s never widens it', (uri, match, https, expected) =>
    expect(tightened({ uri, match }, https)).toEqual(expected),
  );
});

describe('a review', () => {
  const then = company({
    members: [restricted, member('gone', { B: 'view' })],
    items: [item('i', ['A']), item('open', ['B']), item('note', ['A'], { secrets: [] })],
  });
  const baseline = JSON.parse(JSON.stringify(baselineOf(then)));
  const elsewhere = { addresses: [{ uri: 'https://mine.example', match: null, flaws: [] }] };

  test('finds nothing in the same organisation, and keeps no name of an item', () => {
    expect(changesSince(buildEngine(then), baseline)).toEqual({ sight: [], addresses: [] });
    expect(Object.keys(baseline.items[0])).toEqual(['id', 'collectionIds', 'addresses']);
  });

  test('lists who gained and lost which passwords, and the restricted items with another address', () => {
    const now = company({
      members: [member('m', { A: 'view' })],
      items: [item('new', ['A']), item('open', ['B'], elsewhere), item('i', ['A'], elsewhere), then.items[2]],
    });
    const { sight, addresses } = changesSince(buildEngine(now), baseline);
    expect(
      sight.flatMap(({ member: who, items }) =>
        items.map((each) => `${who.id} ${each.item.id} ${each.before} ${each.after}`),
      ),
    ).toEqual(['m new none see', 'm i fill see', 'gone open see none']);
    expect(addresses).toMatchObject([
      {
        item: { id: 'i' },
        added: [{ uri: 'https://mine.example' }],
        removed: [{ uri: 'https://example.com' }],
      },
    ]);
    const events = [
      [5, 'user-owner'],
      [20, 'user-m'],
      [30, 'user-m'],
    ].map(([date, actingUserId]) => ({ type: 1101, cipherId: 'i', date, actingUserId }));
    expect(editorsOf(now, addresses[0].item, events, 10)).toMatchObject([{ member: { id: 'm' }, at: 30 }]);
  });

  test('accepts the defeats that it had, and no later one', () => {
    const seeing = (id: string) => member(id, { A: 'viewHidden', B: 'view' });
    const withMembers = (...members) => company({ members, items: [item('i', ['A', 'B'])] });
    const accepted = baselineOf(withMembers(seeing('m')));
    const count = (state, review?) => atOnce(countNewlyDefeated(buildEngine(state), review));
    expect([
      count(withMembers(seeing('m'))),
      count(withMembers(seeing('m')), accepted),
      count(withMembers(seeing('m'), seeing('n')), accepted),
    ]).toEqual([1, 0, 1]);
  });
});

test.each([
  ['http://admin:hunter2@nas:5000/login', 'http://nas:5000/login'],
  ['admin:p@ss@nas', 'nas'],
  ['https://a.example/in?token=abc#x', 'https://a.example/in?…'],
  ['https://a.example/@team', 'https://a.example/@team'],
  ['^https?://a\\.example/', '^https?://a\\.example/'],
])('a report gives %s without its credentials', (uri, shown) => expect(withoutCredentials(uri)).toBe(shown));

test('a CSV for Excel has a byte-order mark and the language’s separator, and the one for scripts has neither', async () => {
  const table = { columns: ['member', 'item'], rows: [['Zoë', '=1;2']] };
  const bytes = async (format, language) =>
    Buffer.from(await (await tableFile(table, format, language)).arrayBuffer()).toString();
  expect(await bytes('excel', 'en-GB')).toBe("\uFEFFmember,item\nZoë,'=1;2\n");
  expect(await bytes('excel', 'nl')).toBe('\uFEFFmember;item\nZoë;"\'=1;2"\n');
  expect(await bytes('csv', 'nl')).toBe("member,item\nZoë,'=1;2\n");
});
