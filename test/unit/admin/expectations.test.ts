import { describe, expect, test } from 'vitest';
import { buildEngine } from '../../../src/core/access/engine.ts';
import { readExpectationFile, writeExpectationFile } from '../../../src/core/audit/expectation-file.ts';
import { checkExpectation } from '../../../src/core/audit/expectations.ts';
import { group, item, member, organization } from '../access/build.ts';

const G = { kind: 'group', id: 'G', name: 'Équipe' };
const A = { id: 'A', name: 'A' };
const base = {
  groups: [{ ...group('G', { A: 'viewHidden' }), name: 'Équipe' }, group('H')],
  members: [member('m', {}, { groupIds: ['G'] }), member('outsider', { A: 'manage' })],
  items: [item('i', ['A', 'B']), item('j', ['A'])],
};

describe('checking', () => {
  function check(rule, parts = {}, { who = G, collection = A } = {}) {
    const engine = buildEngine(organization('bitwarden', { ...base, ...parts }));
    const { state, breaches } = checkExpectation(engine, { who, rule, collection });
    return [
      state,
      ...breaches.map((breach) => `${breach.member.id}: ${breach.items.map(({ id }) => id)}`),
    ].join(' ');
  }
  const inGroup = (grants, rest) => ({ members: [member('m', grants, { groupIds: ['G'], ...rest })] });

  test.each([
    ['neverSeesPasswords', {}, 'holds'],
    ['neverSeesPasswords', inGroup({ B: 'view' }), 'broken m: i'],
    ['neverSeesPasswords', inGroup({}, { role: 'admin' }), 'broken m: i,j'],
    ['neverSeesPasswords', { ...inGroup({ A: 'view' }), items: [] }, 'broken m: '],
    ['neverSeesPasswords', inGroup({ A: 'view' }, { status: 'revoked' }), 'idle'],
    ['neverEdits', {}, 'holds'],
    ['neverEdits', inGroup({ B: 'editHidden' }), 'broken m: i'],
    ['neverReaches', {}, 'broken m: i,j'],
    ['neverReaches', { groups: [group('G')] }, 'holds'],
    ['canFill', {}, 'holds'],
    ['canFill', { groups: [group('G', { B: 'view' })] }, 'broken m: j'],
    ['canFill', { items: [item('i', ['A'], { addresses: [] })] }, 'broken m: i'],
    ['canFill', { items: [item('i', ['A'], { addresses: [], trashed: true })] }, 'holds'],
    ['canSeePasswords', {}, 'broken m: i,j'],
    ['canSeePasswords', inGroup({ A: 'view' }), 'holds'],
    ['canEdit', inGroup({ A: 'view' }), 'broken m: i,j'],
    ['canEdit', inGroup({ A: 'editHidden' }), 'holds'],
  ])('%s, case %#', (rule, parts, expected) => expect(check(rule, parts)).toBe(expected));

  test('a rule can cover a role or one member, and every collection', () => {
    const anywhere = (who) => check('neverSeesPasswords', {}, { who, collection: null });
    expect(anywhere({ kind: 'role', role: 'user' })).toBe('broken outsider: i,j');
    expect(anywhere({ kind: 'member', id: 'm', name: '' })).toBe('holds');
  });

  test('a rule never holds by default', () => {
    expect(check('neverSeesPasswords', { groups: [] })).toBe('orphaned');
    expect(check('neverSeesPasswords', { collections: [] })).toBe('orphaned');
    expect(check('neverSeesPasswords', { gaps: ['memberDetails'] })).toBe('unverified');
    expect(check('neverSeesPasswords', { gaps: ['items'] })).toBe('unverified');
  });
});

describe('files', () => {
  const org = organization('bitwarden', base);
  const rules = [
    { who: G, rule: 'neverSeesPasswords', collection: A },
    { who: { kind: 'member', id: 'm', name: 'm@example.com' }, rule: 'canFill', collection: A },
    { who: { kind: 'role', role: 'user' }, rule: 'neverEdits', collection: null },
  ];
  const clean = writeExpectationFile(rules, org);
  const read = (content, into = org) => readExpectationFile(new Blob([content]), into);
  const file = (...expectations) =>
    JSON.stringify({ format: 'keyveil-expectations', version: 1, expectations });
  const utf16 = (text) => Buffer.from(text, 'utf16le');
  const entry = { group: 'Équipe', rule: 'neverSeesPasswords', collection: 'A' };

  test.each([
    ['as written', clean],
    ['with a byte-order mark', `\uFEFF${clean}`],
    ['with Windows line ends', clean.replaceAll('\n', '\r\n')],
    ['in UTF-16', utf16(`\uFEFF${clean.replaceAll('\n', '\r\n')}`)],
    ['in big-endian UTF-16', utf16(`\uFEFF${clean}`).swap16()],
    ['in UTF-16 without a mark', utf16(clean)],
    ['in big-endian UTF-16 without a mark', utf16(clean).swap16()],
    ['of exactly 5 MB', clean + ' '.repeat(5 * 1024 * 1024 - Buffer.byteLength(clean))],
  ])('a file reads the same %s', async (_, content) => {
    expect(await read(content)).toEqual(rules);
  });

  test('names work as people type them, and ids outlive a renaming', async () => {
    expect(await read(file({ ...entry, group: ' E\u0301QUIPE\u00A0', collection: 'a' }))).toEqual([rules[0]]);
    const renamed = { ...org, groups: [{ ...group('G'), name: 'Team' }] };
    expect((await read(clean, renamed))[0].who).toEqual({ ...G, name: 'Team' });
  });

  test.each(
    [
      ['', 'admin_importEmpty'],
      [clean.slice(0, 90), 'admin_importNotJson'],
      [Buffer.from(clean, 'latin1'), 'admin_importEncoding'],
      [clean + ' '.repeat(5 * 1024 * 1024), 'admin_importTooLarge'],
      ['[]', 'admin_importWrongFormat'],
      [clean.replace('"version": 1', '"version": 2'), 'admin_importVersion', { version: 2 }],
      [
        file(entry, { ...entry, group: 'Gone', groupId: 'X' }),
        'admin_importNoGroup',
        { position: 2, name: 'Gone' },
      ],
      [file({ ...entry, collection: 'Gone' }), 'admin_importNoCollection'],
      [file({ ...entry, group: undefined, member: 'gone@example.com' }), 'admin_importNoMember'],
      [file({ ...entry, groupId: 'H' }), 'admin_importConflict'],
      [file({ ...entry, colection: 'A' }), 'admin_importBadField', { field: 'colection' }],
      [file({ ...entry, rule: 'never' }), 'admin_importBadRule'],
      [file({ ...entry, role: 'user' }), 'admin_importNeedsWho'],
      [file({ ...entry, collection: undefined }), 'admin_importNeedsWhere'],
      [file(...Array(1001).fill(entry)), 'admin_tooManyExpectations'],
    ].map(([content, key, params = {}]) => [key, params, content]),
  )('a bad file is refused: %s', async (key, params, content) => {
    await expect(read(content)).rejects.toMatchObject({ key, params });
  });

  test('a name that two groups share is not guessed at', async () => {
    const twins = { ...org, groups: org.groups.map((each) => ({ ...each, name: 'Équipe' })) };
    await expect(read(file(entry), twins)).rejects.toMatchObject({ key: 'admin_importAmbiguous' });
    expect(await read(clean, twins)).toEqual(rules);
  });
});
