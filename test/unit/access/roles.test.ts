import { describe, expect, test } from 'vitest';
import { CAPABILITIES } from '../../../src/core/access/capabilities.ts';
import { decide } from '../../../src/core/access/decide.ts';
import {
  collectionFacts,
  mayOpenAdmin,
  memberFacts,
  organizationFacts,
} from '../../../src/core/access/facts.ts';
import { subjectOf } from '../../../src/core/access/organization.ts';
import { ALL_THREE, group, member, organization, SERVERS } from './build.ts';

const custom = (...permissions) => ({ role: 'custom', permissions });
const [owner, admin, user] = ['owner', 'admin', 'user'].map((role) => ({ role, permissions: [] }));
const closed = { settings: { allowAdminAccessToAllCollectionItems: false } };

function as(server, rights, { grants = {}, others = [], ...parts } = {}) {
  const org = organization(server, { members: [member('me', grants, rights), ...others], ...parts });
  const subject = subjectOf(org, org.members[0]);
  const word = ({ allow, rule }) => (allow ? 'yes' : rule.slice('rule_'.length));
  return {
    capabilities: CAPABILITIES.filter((name) => decide(subject, name, organizationFacts('org')).allow),
    onA: (action) => word(decide(subject, action, collectionFacts(org, 'A'))),
    onMember: (action, id, next = null) => word(decide(subject, action, memberFacts(org, id, next))),
    save: (hasManager) =>
      word(decide(subject, 'saveGrants', { kind: 'collectionDraft', organizationId: 'org', hasManager })),
    opens: (grant, organizationId = 'org') =>
      mayOpenAdmin(subject, 'org', [{ id: 'A', organizationId, grant }]).allow,
  };
}

describe('capabilities', () => {
  const OWNER_ONLY = ['makeOwner', 'collectionSettings', 'billing', 'apiKey', 'twoStepLogin', 'editDetails'];
  const OVER_ALL = ['editAnyCollection', 'deleteAnyCollection', 'editAllItems'];
  const without = (names) => CAPABILITIES.filter((name) => !names.includes(name));

  test('on Bitwarden, by role and setting', () => {
    expect(as('bitwarden', owner).capabilities).toEqual(CAPABILITIES);
    expect(as('bitwarden', admin).capabilities).toEqual(without(OWNER_ONLY));
    expect(as('bitwarden', owner, closed).capabilities).toEqual(without(OVER_ALL));
    expect(as('bitwarden', owner, { settings: { useGroups: false, useEvents: false } }).capabilities).toEqual(
      without(['manageGroups', 'readEvents']),
    );
    expect(as('bitwarden', { ...user, permissions: ['manageUsers'] }).capabilities).toEqual([]);
    expect(as('bitwarden', user, { settings: { limitCollectionCreation: false } }).capabilities).toEqual([
      'createCollection',
    ]);
  });

  test.each([
    ['accessEventLogs', ['readEvents']],
    ['accessImportExport', ['readAllItems', 'exportVault']],
    ['accessReports', ['readAllItems', 'readReports']],
    ['createNewCollections', ['createCollection']],
    ['editAnyCollection', ['editAnyCollection', 'readAllItems', 'editAllItems']],
    ['deleteAnyCollection', ['deleteAnyCollection']],
    ['manageGroups', ['manageGroups']],
    ['managePolicies', ['managePolicies']],
    ['manageSso', ['manageSso', 'verifyDomains']],
    ['manageUsers', ['readMembers', 'manageMembers']],
    ['manageResetPassword', ['recoverAccounts', 'approveDevices']],
    ['manageScim', ['manageScim']],
  ])('%s gives %j on Bitwarden, and nothing on Vaultwarden', (permission, given) => {
    expect(as('bitwarden', custom(permission), closed).capabilities).toEqual(given);
    expect(as('vaultwarden', custom(permission)).capabilities).toEqual([]);
  });

  test('on Vaultwarden, by role', () => {
    const full = [
      'createCollection',
      'editAnyCollection',
      'deleteAnyCollection',
      'readAllItems',
      'editAllItems',
      'readMembers',
    ];
    const tools = [
      'manageMembers',
      'manageGroups',
      'readEvents',
      'managePolicies',
      'exportVault',
      'readReports',
      'recoverAccounts',
    ];
    expect(as('vaultwarden', { ...user, accessAll: true }).capabilities).toEqual([]);
    expect(as('vaultwarden', custom(...ALL_THREE)).capabilities).toEqual(full);
    expect(as('vaultwarden', admin).capabilities).toEqual([...full, ...tools]);
    expect(as('vaultwarden', owner).capabilities).toEqual([
      ...full,
      ...tools,
      'makeOwner',
      'apiKey',
      'editDetails',
    ]);
  });

  test.each(SERVERS)('who may open the admin page on %s', (server) => {
    expect(as(server, admin).opens('view')).toBe(true);
    expect(as(server, custom('manageUsers')).opens('view')).toBe(true);
    expect(as(server, user).opens('manage')).toBe(server === 'bitwarden');
    expect(as(server, user).opens('manage', 'another')).toBe(false);
    expect(as(server, user).opens('edit')).toBe(false);
    expect(as(server, { ...owner, status: 'accepted' }).opens('manage')).toBe(false);
  });
});

describe('collections', () => {
  const others = [member('boss', { A: 'manage' })];

  test('with the setting off, an Admin needs Manage unless nobody has it', () => {
    expect(as('bitwarden', admin, { ...closed, others }).onA('editCollection')).toBe('adminAccessOff');
    expect(as('bitwarden', admin, { ...closed, others, grants: { A: 'manage' } }).onA('editCollection')).toBe(
      'yes',
    );
    expect(as('bitwarden', admin, closed).onA('deleteCollection')).toBe('yes');
    expect(as('bitwarden', user, closed).onA('editCollection')).toBe('needsManage');
  });

  test('nobody adds themselves where the organisation forbids it', () => {
    expect(as('bitwarden', owner, closed).onA('grantToSelf')).toBe('noSelfAssignment');
    expect(as('bitwarden', owner, closed).onMember('changeGroups', 'me')).toBe('noSelfAssignment');
    expect(as('bitwarden', owner, { ...closed, others }).onMember('changeGroups', 'boss')).toBe('yes');
    expect(as('bitwarden', owner).onA('grantToSelf')).toBe('yes');
    expect(as('vaultwarden', owner, closed).onA('grantToSelf')).toBe('yes');
  });

  test('a grant from the side of a member or a group', () => {
    expect(as('bitwarden', custom('manageUsers')).onA('grantToMember')).toBe('yes');
    expect(as('bitwarden', custom('manageUsers')).onA('grantToGroup')).toBe('needsPermission');
    expect(as('bitwarden', custom('manageUsers'), closed).onA('grantToMember')).toBe('needsManage');
    expect(as('vaultwarden', custom(...ALL_THREE)).onA('grantToMember')).toBe('needsAdmin');
  });

  test('someone must manage a collection only on Bitwarden with the setting off', () => {
    expect([true, false].map(as('bitwarden', owner, closed).save)).toEqual(['yes', 'needsManager']);
    expect(as('bitwarden', owner).save(false)).toBe('yes');
  });

  test.each(SERVERS)('a group’s Manage under a direct View, on %s', (server) => {
    const parts = { grants: { A: 'view' }, groups: [group('G', { A: 'manage' })] };
    expect(as(server, { ...custom(), groupIds: ['G'] }, parts).onA('editCollection')).toBe(
      server === 'bitwarden' ? 'needsManage' : 'yes',
    );
  });
});

describe('delegation', () => {
  const others = [
    ...['owner', 'admin', 'user', 'custom'].map((role) => member(role, {}, { role })),
    ...['accepted', 'revoked'].map((status) => member(status, {}, { status })),
  ];
  const hr = custom('manageUsers', 'accessReports');

  test.each([
    // Who, action, on whom, to what; then the answer on Bitwarden and on Vaultwarden.
    [owner, 'editMember', 'user', owner, 'yes', 'yes'],
    [admin, 'editMember', 'user', owner, 'ownersOnly', 'ownersOnly'],
    [admin, 'invite', null, owner, 'ownersOnly', 'ownersOnly'],
    [admin, 'editMember', 'owner', user, 'ownersOnly', 'ownersOnly'],
    [admin, 'revokeMember', 'owner', null, 'ownersOnly', 'ownersOnly'],
    [admin, 'editMember', 'user', admin, 'yes', 'ownerMakesAdmins'],
    [admin, 'editMember', 'admin', user, 'yes', 'ownerMakesAdmins'],
    [admin, 'editMember', 'admin', admin, 'yes', 'yes'],
    [admin, 'editMember', 'user', custom(...ALL_THREE), 'yes', 'yes'],
    [admin, 'invite', null, custom(), 'yes', 'ownerAdmitsNonUsers'],
    [admin, 'invite', null, user, 'yes', 'yes'],
    [admin, 'removeMember', 'custom', null, 'yes', 'ownerAdmitsNonUsers'],
    [admin, 'revokeMember', 'admin', null, 'yes', 'yes'],
    [owner, 'editMember', 'user', custom('manageUsers'), 'yes', 'permissionsDropped'],
    [owner, 'editMember', 'user', { role: 'manager', permissions: [] }, 'managerRetired', 'managerRetired'],
    [hr, 'editMember', 'user', custom('accessReports'), 'yes', 'needsAdmin'],
    [hr, 'editMember', 'me', custom('manageGroups'), 'onlyWhatYouHold', 'needsAdmin'],
    [hr, 'invite', null, admin, 'customNotOverAdmins', 'needsAdmin'],
    [hr, 'removeMember', 'admin', null, 'customNotOverAdmins', 'needsAdmin'],
    [user, 'invite', null, user, 'needsPermission', 'needsAdmin'],
    [owner, 'revokeMember', 'me', null, 'notYourself', 'notYourself'],
    [owner, 'removeMember', 'me', null, 'notYourself', 'notYourself'],
    [owner, 'confirmMember', 'accepted', null, 'yes', 'yes'],
    [owner, 'confirmMember', 'user', null, 'notAccepted', 'notAccepted'],
    [owner, 'restoreMember', 'revoked', null, 'yes', 'yes'],
    [owner, 'restoreMember', 'user', null, 'notRevoked', 'notRevoked'],
    [owner, 'revokeMember', 'revoked', null, 'alreadyRevoked', 'alreadyRevoked'],
    [owner, 'removeMember', 'stranger', null, 'unknown', 'unknown'],
  ])('%j: %s %s %j', (rights, action, target, next, ...answers) => {
    expect(SERVERS.map((server) => as(server, rights, { others }).onMember(action, target, next))).toEqual(
      answers,
    );
  });

  test.each(SERVERS)('the last confirmed Owner stays on %s', (server) => {
    const alone = as(server, owner, { others: [member('next', {}, { role: 'owner', status: 'accepted' })] });
    expect(alone.onMember('editMember', 'me', admin)).toBe('lastOwner');
    expect(alone.onMember('editMember', 'me', owner)).toBe('yes');
    expect(as(server, owner, { others }).onMember('editMember', 'me', admin)).toBe('yes');
  });

  test('Custom needs a plan that has it', () => {
    const cheap = as('bitwarden', owner, { settings: { useCustomPermissions: false } });
    expect(cheap.onMember('invite', null, custom())).toBe('noCustomRole');
  });
});
