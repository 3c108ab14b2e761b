// The seventeen cases of docs/permissions.md, on both servers, with their reasons.
import { describe, expect, test } from 'vitest';
import { decide } from '../../../src/core/access/decide.ts';
import { differencesOf } from '../../../src/core/access/differences.ts';
import { buildEngine } from '../../../src/core/access/engine.ts';
import { collectionFacts, organizationFacts } from '../../../src/core/access/facts.ts';
import { subjectOf } from '../../../src/core/access/organization.ts';
import { predictItem } from '../../../src/core/access/predict.ts';
import { accessToItem } from '../../../src/core/access/effective-access.ts';
import { ALL_THREE, group, item, member, organization, SERVERS } from './build.ts';

describe.each(SERVERS)('%s', (server) => {
  const on = (bitwarden, vaultwarden) => (server === 'bitwarden' ? bitwarden : vaultwarden);

  function given(grants, { groups = [], within = ['A', 'B'], settings = {}, ...rest } = {}) {
    const who = member('m', grants, { groupIds: groups.map(({ id }) => id), ...rest });
    const org = organization(server, { members: [who], groups, items: [item('i', within)], settings });
    const reach = accessToItem(org, who, org.items[0]);
    expect(buildEngine(org).onItem(0, 0)).toBe(reach.grant);
    const ask = (action, facts) => {
      const { allow, rule } = decide(subjectOf(org, who), action, facts);
      return `${allow ? 'allow' : 'deny'} ${rule}`;
    };
    return {
      result: `${reach.grant} by ${reach.basis}`,
      sources: reach.sources.map(
        (s) => `${s.groupId ?? 'direct'} ${s.grant} on ${s.collectionId} ${s.outcome}`,
      ),
      differences: differencesOf(org, who, reach),
      route: reach.adminRoute,
      groupId: reach.groupId,
      may: (capability) => ask(capability, organizationFacts('org')),
      onA: (action) => ask(action, collectionFacts(org, 'A')),
      onItem: (action) => ask(action, predictItem(org, who, org.items[0])),
    };
  }

  test('1: a direct grant overrides a group’s on the same collection', () => {
    expect(given({ A: 'viewHidden' }, { groups: [group('G', { A: 'manage' })] })).toMatchObject({
      result: 'viewHidden by grant',
      sources: ['direct viewHidden on A decides', 'G manage on A overridden'],
      differences: [],
    });
  });

  test('2: of two groups, the one that shows passwords wins', () => {
    expect(given({}, { groups: [group('G', { A: 'viewHidden' }), group('H', { A: 'view' })] })).toMatchObject(
      {
        result: 'view by grant',
        sources: ['G viewHidden on A outranked', 'H view on A decides'],
        differences: [],
      },
    );
  });

  test('3: another collection defeats a restriction', () => {
    expect(given({ A: 'viewHidden', B: 'edit' })).toMatchObject({
      result: 'edit by grant',
      sources: ['direct viewHidden on A outranked', 'direct edit on B decides'],
      differences: [],
    });
  });

  test('4: View on one collection and EditHidden on another', () => {
    expect(given({ A: 'view', B: 'editHidden' })).toMatchObject({
      result: on('editHidden by grant', 'edit by merged'),
      sources: [
        `direct view on A ${on('outranked', 'merged')}`,
        `direct editHidden on B ${on('decides', 'merged')}`,
      ],
      differences: [on('rankedNotMerged', 'mergedNotRanked')],
    });
  });

  test('5: View and EditHidden through two groups', () => {
    expect(given({}, { groups: [group('G', { A: 'view' }), group('H', { A: 'editHidden' })] })).toMatchObject(
      {
        result: on('editHidden by grant', 'edit by merged'),
        sources: [`G view on A ${on('outranked', 'merged')}`, `H editHidden on A ${on('decides', 'merged')}`],
        differences: [on('rankedNotMerged', 'mergedNotRanked')],
      },
    );
  });

  test('6: a direct grant does not override a group’s on another collection', () => {
    expect(given({ A: 'viewHidden' }, { groups: [group('G', { B: 'edit' })] })).toMatchObject({
      result: 'edit by grant',
      sources: ['direct viewHidden on A outranked', 'G edit on B decides'],
      differences: on([], ['writesDropGroups']),
    });
  });

  test.each(['owner', 'admin'])('7: an %s without a grant', (role) => {
    const rights = { role, accessAll: on(false, true) };
    expect(given({}, rights)).toMatchObject({
      result: on('null by noGrant', 'manage by role'),
      route: 'write',
      differences: on(['adminNotInSync'], []),
    });
    const limited = given({}, { ...rights, settings: { allowAdminAccessToAllCollectionItems: false } });
    expect(limited.route).toBe(on('read', 'write'));
    expect(limited.may('readAllItems')).toBe('allow rule_byRole');
  });

  test.each(['owner', 'admin'])('8: an %s with ViewHidden', (role) => {
    const outcome = given({ A: 'viewHidden' }, { role, accessAll: on(false, true) });
    expect(outcome).toMatchObject({
      result: on('viewHidden by grant', 'manage by role'),
      sources: [`direct viewHidden on A ${on('decides', 'ignored')}`],
      differences: on(['adminHiddenInSync'], []),
    });
    expect(outcome.onItem('reveal')).toBe(on('deny rule_passwordsHidden', 'allow rule_granted'));
  });

  test('9: Custom with the three collection permissions', () => {
    expect(given({ A: 'viewHidden' }, { role: 'custom', permissions: ALL_THREE })).toMatchObject({
      result: on('viewHidden by grant', 'manage by accessAll'),
      route: 'write',
      differences: on([], ['customSeesEverything']),
    });
  });

  test('10: Custom with one permission', () => {
    const editor = given({}, { role: 'custom', permissions: ['editAnyCollection'] });
    expect(editor).toMatchObject({ result: 'null by noGrant', route: on('write', 'none') });
    expect(editor.onA('editCollection')).toBe(on('allow rule_byPermission', 'deny rule_needsManage'));
    expect(given({}, { role: 'custom', permissions: ['manageUsers'] }).may('manageMembers')).toBe(
      on('allow rule_byPermission', 'deny rule_needsAdmin'),
    );
  });

  test('11: a User with Manage', () => {
    const outcome = given({ A: 'manage' });
    expect(outcome).toMatchObject({ result: 'manage by grant', differences: on([], ['manageOnlyEdits']) });
    expect(outcome.onItem('edit')).toBe('allow rule_granted');
    expect(outcome.onA('editCollection')).toBe(on('allow rule_byManage', 'deny rule_manageNeedsRole'));
  });

  test('12: an item in no collection', () => {
    expect(given({ A: 'manage' }, { within: [] }).result).toBe('null by noGrant');
    expect(given({}, { within: [], accessAll: true }).result).toBe(
      on('null by noGrant', 'edit by accessAll'),
    );
    expect(given({}, { within: [], groups: [group('G', {}, true)] }).result).toBe(
      on('null by noGrant', 'edit by groupAccessAll'),
    );
  });

  test('13: a group with access to all, and a direct ViewHidden', () => {
    expect(given({ A: 'viewHidden' }, { groups: [group('G', {}, true)] })).toMatchObject({
      result: on('viewHidden by grant', 'edit by groupAccessAll'),
      groupId: on(null, 'G'),
      differences: on([], ['accessAllRetired']),
    });
  });

  test.each(['invited', 'accepted', 'revoked', 'staged', null])('14: status %s gets nothing', (status) => {
    const outcome = given({ A: 'manage' }, { status, role: 'owner', accessAll: true });
    expect(outcome).toMatchObject({
      result: 'null by notConfirmed',
      route: 'none',
      sources: ['direct manage on A ignored'],
    });
    expect(outcome.may('manageMembers')).toBe('deny rule_notMember');
  });

  test('15: a disabled organisation, which Vaultwarden never reports', () => {
    const outcome = given({ A: 'manage' }, { settings: { enabled: false } });
    expect(outcome.result).toBe('null by disabled');
    expect(outcome.onA('editCollection')).toBe('deny rule_organizationDisabled');
  });

  test('16: deleting an item with Edit', () => {
    expect(given({ A: 'edit' }).onItem('trash')).toBe('allow rule_granted');
    const limited = given({ A: 'edit' }, { settings: { limitItemDeletion: true } });
    expect(limited.onItem('trash')).toBe(on('deny rule_deleteNeedsManage', 'allow rule_granted'));
    expect(limited.differences).toEqual(on(['deleteNeedsManage'], []));
  });

  test('17: deleting a collection with Manage', () => {
    const deleting = (rest) => given({ A: 'manage' }, rest).onA('deleteCollection');
    const settings = { limitCollectionDeletion: true, allowAdminAccessToAllCollectionItems: false };
    expect(deleting({})).toBe(on('allow rule_byManage', 'deny rule_manageNeedsRole'));
    expect(deleting({ role: 'custom', settings })).toBe(
      on('deny rule_deletionLimited', 'allow rule_byManage'),
    );
    expect(deleting({ role: 'admin', settings })).toBe(on('allow rule_byManage', 'allow rule_byRole'));
    expect(given({ A: 'manage' }, { settings }).differences).toEqual([
      on('collectionDeletionLimited', 'manageOnlyEdits'),
    ]);
  });

  test('an Admin record without access-all', () => {
    expect(given({}, { role: 'admin' }).result).toBe('null by noGrant');
    expect(given({ A: 'viewHidden' }, { role: 'admin' }).result).toBe(
      on('viewHidden by grant', 'manage by role'),
    );
  });

  test('groups while the switch is off', () => {
    const outcome = given({}, { groups: [group('G', { A: 'view' })], settings: { useGroups: false } });
    expect(outcome.result).toBe(on('view by grant', 'null by noGrant'));
  });
});
