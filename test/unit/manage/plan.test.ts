import { describe, expect, test } from 'vitest';
import { migrate } from '../../../src/core/access/migration.ts';
import { type Organization, subjectOf } from '../../../src/core/access/organization.ts';
import { writeStep } from '../../../src/background/admin/write-step.ts';
import { applyStep } from '../../../src/core/audit/plan/apply.ts';
import { type Change, parseEmails, type Step } from '../../../src/core/audit/plan/change.ts';
import { refusalOf } from '../../../src/core/audit/plan/permit.ts';
import { brokenExpectationsOf, digestOf, previewOf } from '../../../src/core/audit/plan/preview.ts';
import { stepsOf } from '../../../src/core/audit/plan/steps.ts';
import { makeKey } from '../../../src/core/crypto/keys.ts';
import { organizationWrites } from '../../../src/core/server/organization-writes.ts';
import { group, item, member, organization, type Parts } from '../access/build.ts';

const reader = (org: Organization) => subjectOf(org, org.members[0]);
const refusal = (org: Organization, change: Change) =>
  refusalOf(reader(org), org, stepsOf(org, change))?.key ?? null;
const owner = member('owner', {}, { role: 'owner' });
const admin = member('admin', { A: 'manage' }, { role: 'admin' });
const custom = member('custom', {}, { role: 'custom', permissions: ['manageUsers', 'accessReports'] });
const ann = member('ann', { A: 'viewHidden', B: 'edit' });
const closed = { allowAdminAccessToAllCollectionItems: false };

/** On the official server, read by `self`. */
const by = (self: typeof owner, parts: Parts = {}) =>
  organization('bitwarden', {
    members: [...new Set([self, owner, admin, custom, ann])],
    groups: [group('g')],
    items: [item('a', ['A']), item('b', ['B'])],
    ...parts,
  });

describe('delegation', () => {
  test.each<[string, Organization, Change, string | null]>([
    ['an Owner makes an Owner', by(owner), { kind: 'member', id: 'ann', role: 'owner' }, null],
    ['an Admin makes no Owner', by(admin), { kind: 'member', id: 'ann', role: 'owner' }, 'rule_ownersOnly'],
    ['the last Owner stays', by(owner), { kind: 'member', id: 'owner', role: 'admin' }, 'rule_lastOwner'],
    [
      'Custom gives what they hold',
      by(custom),
      { kind: 'member', id: 'ann', role: 'custom', permissions: ['accessReports'] },
      null,
    ],
    [
      'and no more',
      by(custom),
      { kind: 'invite', emails: ['a@b.c'], role: 'custom', permissions: ['manageSso'] },
      'rule_onlyWhatYouHold',
    ],
    ['adding oneself where allowed', by(admin), { kind: 'member', id: 'admin', grants: { B: 'view' } }, null],
    [
      'no adding oneself to a collection',
      by(admin, { settings: closed }),
      { kind: 'member', id: 'admin', grants: { B: 'view' } },
      'rule_noSelfAssignment',
    ],
    [
      'nor to a group',
      by(admin, { settings: closed }),
      { kind: 'member', id: 'admin', groups: { g: true } },
      'rule_noSelfAssignment',
    ],
    [
      "nor from the group's side",
      by(admin, { settings: closed }),
      { kind: 'group', id: 'g', members: { admin: true } },
      'rule_noSelfAssignment',
    ],
    [
      'a collection keeps a manager',
      by(admin, { settings: closed }),
      { kind: 'collection', id: 'A', members: { admin: 'edit' } },
      'rule_needsManager',
    ],
    [
      'a User with Manage edits their collection',
      by(member('m', { A: 'manage' })),
      { kind: 'collection', id: 'A', name: 'x' },
      null,
    ],
    [
      'and no other',
      by(member('m', { A: 'manage' })),
      { kind: 'collection', id: 'B', name: 'x' },
      'rule_needsManage',
    ],
  ])('%s', (_name, org, change, expected) => expect(refusal(org, change)).toBe(expected));
});

test.each<[Change, string]>([
  [{ kind: 'invite', emails: [] }, 'manage_noEmail'],
  [{ kind: 'invite', emails: ['ann'] }, 'manage_badEmail'],
  [{ kind: 'invite', emails: ['ann@example.com'] }, 'manage_alreadyMember'],
  [{ kind: 'invite', emails: Array.from({ length: 21 }, (_, n) => `${n}@b.c`) }, 'manage_tooManyEmails'],
  [{ kind: 'group', id: null, name: '  ' }, 'manage_noName'],
  [{ kind: 'group', id: 'g', name: 'x'.repeat(101) }, 'manage_nameTooLong'],
  [{ kind: 'collection', id: null }, 'manage_noName'],
  [{ kind: 'collection', id: 'A', name: '語'.repeat(230) }, 'manage_nameTooLong'],
  [{ kind: 'member', id: 'ann', grants: { deleted: 'view' } }, 'manage_gone'],
  [{ kind: 'revoke', id: 'deleted' }, 'manage_gone'],
])('bad input names its cause: %j', (change, key) => expect(refusal(by(owner), change)).toBe(key));

test('nothing is saved over grants that the server did not show', () => {
  const unread = by(owner, { unsure: ['A'], gaps: ['groups', 'memberDetails'] });
  expect(refusal(unread, { kind: 'collection', id: 'A', name: 'x' })).toBe('manage_grantsUnread');
  expect(refusal(unread, { kind: 'group', id: 'g', name: 'x' })).toBe('manage_grantsUnread');
  expect(refusal(unread, { kind: 'member', id: 'ann', role: 'user' })).toBe('manage_grantsUnread');
});

test('addresses are read as people paste them', () => {
  const typed =
    ' Ann@Example.com, "Lee, Bo" <bo@example.com>;\nCy D <cy@example.com> ann@example.com dee@example.com\n';
  expect(parseEmails(typed)).toEqual(['ann', 'bo', 'cy', 'dee'].map((name) => `${name}@example.com`));
});

test("an untouched form sends nothing, so a legacy member's access-all survives it", () => {
  const org = organization('vaultwarden', { members: [owner, member('old', {}, { accessAll: true })] });
  expect(stepsOf(org, { kind: 'member', id: 'old', grants: {}, groups: {} })).toEqual([]);
  expect(stepsOf(org, { kind: 'member', id: 'old', permissions: [] })).toHaveLength(1);
});

test.each(['documented', 'server'] as const)('the steps of a migration give its %s preview', (rules) => {
  const org = by(owner, {
    groups: [group('all', {}, true), group('g', { B: 'view' })],
    members: [
      owner,
      member('manager', { A: 'viewHidden' }, { role: 'manager', groupIds: ['g'] }),
      member('everywhere', {}, { accessAll: true }),
      member('deleter', { A: 'edit' }, { role: 'custom', retiredPermissions: ['deleteAssignedCollections'] }),
    ],
  });
  const steps = stepsOf(org, { kind: 'migrate', rules });
  expect(refusalOf(reader(org), org, steps)).toBeNull();
  const after = steps.reduce(applyStep, org);
  expect(after).toEqual(migrate(org, rules));
  expect(stepsOf(after, { kind: 'migrate', rules })).toEqual([]);
});

test('the preview names the expectations that a change newly breaks or orphans', () => {
  const who = { kind: 'member', id: 'ann', name: 'ann' } as const;
  const [holds, alreadyBroken] = ['A', 'B'].map((id) => ({
    who,
    rule: 'neverSeesPasswords' as const,
    collection: { id, name: id },
  }));
  const harmed = (step: Step) =>
    brokenExpectationsOf(previewOf(by(owner), [step]), [holds, alreadyBroken]).broken.map(
      ({ expectation, members }) => [expectation, members.map(({ id }) => id)],
    );
  expect(harmed({ kind: 'member', id: 'ann', grants: { A: 'view' } })).toEqual([[holds, ['ann']]]);
  expect(harmed({ kind: 'member', id: 'ann', grants: { A: 'editHidden' } })).toEqual([]);
  expect(harmed({ kind: 'deleteCollection', id: 'A' })).toEqual([[holds, []]]);
});

test('the digest tells previews apart, whatever the order of the lists', () => {
  const org = by(owner);
  const digest = (state: Organization, grant: 'view' | null) =>
    digestOf(previewOf(state, [{ kind: 'member', id: 'ann', grants: { A: grant, B: null } }]));
  expect(digest({ ...org, items: org.items.toReversed() }, 'view')).toBe(digest(org, 'view'));
  expect(digest(org, null)).not.toBe(digest(org, 'view'));
});

test("on the official server a save keeps unknown rights, and leaves out grants that are not the caller's to set", async () => {
  const org = by(admin, { settings: closed, groups: [group('g', { B: 'manage' })] });
  const sent: unknown[] = [];
  const request = async (method: string, _path: string, options?: { body?: unknown }) =>
    method === 'GET'
      ? { permissions: { unknownToKeyveil: true, manageSso: true }, accessPam: true }
      : sent.push(options?.body);
  const writer = {
    subject: reader(org),
    organization: org,
    writes: organizationWrites({ request }, org.id),
    key: makeKey(),
    loadWords: async () => [],
  };
  await writeStep(writer, { kind: 'member', id: 'ann', role: 'custom', permissions: ['accessReports'] });
  expect(sent).toMatchObject([
    {
      type: 4,
      accessPam: true,
      permissions: { unknownToKeyveil: true, manageSso: false, accessReports: true },
      collections: [{ id: 'A', readOnly: true, hidePasswords: true, manage: false }],
      groups: [],
    },
  ]);
});
