import { expect, test } from 'vitest';
import { decide } from '../../../src/core/access/decide.ts';
import { flagsOf, grantOf, GRANTS, ITEM_ACTIONS, roleOf, statusOf } from '../../../src/core/access/model.ts';
import { subjectOf } from '../../../src/core/access/organization.ts';
import { bindingPolicies } from '../../../src/core/access/policies.ts';
import { predictItem } from '../../../src/core/access/predict.ts';
import { item, member, organization } from './build.ts';

function holding(grant, { who = {}, ...parts } = {}) {
  const org = organization('bitwarden', { members: [member('m', { A: grant })], ...parts });
  const access = predictItem(
    { ...org, settings: { ...org.settings, enabled: true } },
    org.members[0],
    item('i', ['A']),
  );
  return { subject: subjectOf(org, { ...org.members[0], ...who }), access };
}
const refusals = ({ subject, access }, changes = {}) =>
  Object.fromEntries(
    ITEM_ACTIONS.map((action) => [action, decide(subject, action, { ...access, ...changes })])
      .filter(([, decision]) => !decision.allow)
      .map(([action, { rule }]) => [action, rule.slice('rule_'.length)]),
  );
const each = (actions, rule) => Object.fromEntries(actions.map((action) => [action, rule]));

const WRITES = ['edit', 'editSecret', 'editAddresses', 'assign', 'clone'];
const USUAL = { restore: 'notInTrash' };
const VIEW_ONLY = each([...WRITES, 'trash'], 'viewOnly');
const HIDDEN = {
  ...each(['reveal', 'copySecret', 'export', 'editSecret'], 'passwordsHidden'),
  ...each(['assign', 'clone'], 'restrictedStays'),
};

test.each([
  ['viewHidden', { ...VIEW_ONLY, ...HIDDEN }],
  ['view', VIEW_ONLY],
  ['editHidden', { ...HIDDEN, editAddresses: 'addressesLocked' }],
  ['edit', {}],
  ['manage', {}],
])('%s is refused exactly these actions', (grant, refused) => {
  expect(refusals(holding(grant))).toEqual({ ...USUAL, ...refused });
});

test('a decision names the grants behind it', () => {
  const { subject, access } = holding('viewHidden');
  const grants = [{ collectionId: 'A', grant: 'viewHidden' }];
  expect(decide(subject, 'reveal', access)).toEqual({ allow: false, rule: 'rule_passwordsHidden', grants });
  expect(decide(subject, 'fill', access)).toEqual({ allow: true, rule: 'rule_granted', grants });
});

test.each([false, undefined, null, 'true', 1])(
  'viewPassword %j restricts, whatever the role and collection',
  (viewPassword) => {
    expect(refusals(holding('manage', { who: { role: 'owner' } }), { viewPassword })).toMatchObject(HIDDEN);
  },
);

test('a personal item is never restricted', () => {
  expect(refusals(holding('edit'), { organizationId: null, viewPassword: false })).toEqual(USUAL);
});

test('the state and condition of an item limit what any grant allows', () => {
  const manager = holding('manage');
  expect(refusals(manager, { state: 'trashed' })).toEqual(
    each([...WRITES, 'fill', 'organise', 'trash'], 'inTrash'),
  );
  expect(refusals(manager, { state: 'archived' })).toEqual({ ...USUAL, fill: 'archived' });
  expect(refusals(manager, { condition: 'readOnly' })).toEqual({
    ...USUAL,
    ...each(WRITES, 'formatReadOnly'),
  });
  expect(refusals(manager, { condition: 'broken' })).toEqual({
    ...USUAL,
    ...each([...WRITES, 'fill', 'reveal', 'copySecret', 'export'], 'broken'),
  });
  expect(refusals(manager, { state: 'trashed', canRestore: false }).restore).toBe('deleteNeedsManage');
});

test('an outsider is refused everything', () => {
  expect(refusals(holding('manage', { who: { status: 'revoked' } }))).toEqual(
    each(ITEM_ACTIONS, 'notMember'),
  );
  expect(refusals(holding('manage'), { organizationId: 'other' })).toEqual(each(ITEM_ACTIONS, 'notMember'));
  expect(refusals(holding('manage', { settings: { enabled: false } }))).toEqual(
    each(ITEM_ACTIONS, 'organizationDisabled'),
  );
});

test('an error or an unknown value denies', () => {
  const { subject, access } = holding('manage', { who: { role: 'owner' } });
  const facts = { kind: 'organization', organizationId: 'org' };
  const unknownRole = holding('manage', { who: { role: roleOf(9) } }).subject;
  for (const decision of [
    decide(subject, 'print', access),
    decide(subject, 'create', access),
    decide(subject, 'reveal', null),
    decide(null, 'reveal', access),
    decide(subject, 'reveal', { ...access, kind: 'other' }),
    decide(subject, 'reveal', facts),
    decide(subject, 'constructor', facts),
    decide(unknownRole, 'openAdmin', facts),
  ]) {
    expect(decision).toEqual({ allow: false, rule: 'rule_unknown', grants: [] });
  }
});

const policy = (type, data = null) => ({ policies: [{ organizationId: 'org', type, data }] });
const create = ({ subject }, organizationId, held, type = 1) => {
  const grants = held.map((grant) => ({ collectionId: grant, grant }));
  return decide(subject, 'create', { kind: 'destination', organizationId, type, grants }).rule;
};

test('creating needs a collection, and only writable ones', () => {
  expect(create(holding('edit'), 'org', ['editHidden', 'manage'])).toBe('rule_granted');
  expect(create(holding('edit'), 'org', ['edit', 'view'])).toBe('rule_viewOnly');
  expect(create(holding('edit'), 'org', [])).toBe('rule_needsCollection');
});

test('the policy against personal items binds all but Owners and Admins', () => {
  expect(create(holding('edit'), null, [])).toBe('rule_ownItem');
  expect(create(holding('edit', policy(5)), null, [])).toBe('rule_noPersonalItems');
  expect(create(holding('edit', { ...policy(5), who: { role: 'admin' } }), null, [])).toBe('rule_ownItem');
});

test('restricted item types are cards, unless the policy lists others', () => {
  expect(refusals(holding('edit', policy(15)), { type: 3 }).view).toBe('typeRestricted');
  expect(refusals(holding('edit', policy(15)))).toEqual(USUAL);
  expect(create(holding('edit', policy(15, [1])), 'org', ['edit'])).toBe('rule_typeRestricted');
  expect(create(holding('edit', policy(15, [1])), 'org', ['edit'], 3)).toBe('rule_granted');
});

test('which members a policy binds', () => {
  const binds = (parts) =>
    bindingPolicies(holding('edit', { ...policy(9), ...parts }).subject, 'maximumTimeout').length;
  expect(binds({ who: { role: 'admin', status: 'accepted' } })).toBe(1);
  expect(binds({ who: { role: 'owner' }, id: 'another' })).toBe(1);
  expect(binds({ who: { role: 'owner' } })).toBe(0);
  expect(binds({ who: { status: 'invited' } })).toBe(0);
  expect(binds({ settings: { usePolicies: false } })).toBe(0);
});

test('wire values', () => {
  expect(GRANTS.map((grant) => grantOf(flagsOf(grant)))).toEqual(GRANTS);
  expect(grantOf({ readOnly: false, hidePasswords: true, manage: true })).toBe('editHidden');
  expect([-1, 0, 3, 4, 5].map(roleOf)).toEqual([null, 'owner', 'manager', 'custom', null]);
  expect([-2, -1, 2, 3, 4].map(statusOf)).toEqual([null, 'revoked', 'confirmed', 'staged', null]);
});
