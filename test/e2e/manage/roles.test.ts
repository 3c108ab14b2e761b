// @also live
import { afterAll, beforeAll, expect, test } from 'vitest';
import type { Change } from '../../../src/core/audit/plan/change.ts';
import { type Keyveil, launch } from '../../harness/launch.ts';
import { startWorld, type World } from '../../harness/world.ts';
import { register } from '../../sandbox/client.ts';
import type { AccountName } from '../../sandbox/seed.ts';
import { openAdminAs, saveByHand } from './admin-page.ts';

let world: World;
let keyveil: Keyveil;

beforeAll(async () => {
  [world, keyveil] = await Promise.all([startWorld(), launch()]);
});
afterAll(() => Promise.all([keyveil?.close(), world?.close()]));

const OK = 'saved';
const ADMIN = 'rule_needsAdmin';
const MANAGE = 'rule_needsManage';
const ROLES = ['owner', 'admin', 'custom-all', 'custom'] as const;
/** Users, with each of the five grants. On Vaultwarden even Can manage gives a User no say over a collection. */
const USERS = ['manage', 'edit', 'edit-hidden', 'view', 'view-hidden'] as const;

/** What each of ROLES gets, in that order. */
const TABLE = {
  'create a collection': [OK, OK, OK, 'rule_needsFullAccess'],
  'rename a collection with Can manage': [OK, OK, OK, OK],
  'grant on a collection with Can manage': [OK, OK, OK, OK],
  'delete a collection with Can manage': [OK, OK, OK, OK],
  'grant on a collection with Can edit': [OK, OK, OK, MANAGE],
  'delete a collection with Can edit': [OK, OK, OK, MANAGE],
  'create a group': [OK, OK, ADMIN, ADMIN],
  'edit a group': [OK, OK, ADMIN, ADMIN],
  'delete a group': [OK, OK, ADMIN, ADMIN],
  'invite a User': [OK, OK, ADMIN, ADMIN],
  'invite an Admin': [OK, 'rule_ownerAdmitsNonUsers', ADMIN, ADMIN],
  'invite an Owner': [OK, 'rule_ownersOnly', ADMIN, ADMIN],
  'confirm a member': [OK, OK, ADMIN, ADMIN],
  'edit a member': [OK, OK, ADMIN, ADMIN],
  'revoke a member': [OK, OK, ADMIN, ADMIN],
  'restore a member': [OK, OK, ADMIN, ADMIN],
  'remove a member': [OK, OK, ADMIN, ADMIN],
  'demote the last Owner': ['rule_lastOwner', 'rule_ownersOnly', ADMIN, ADMIN],
  'remove the last Owner': ['rule_lastOwner', 'rule_ownersOnly', ADMIN, ADMIN],
};
type Action = keyof typeof TABLE;

/** Each action as a change and, where one button starts it, as that button's tab and name. */
async function targetsFor(name: string) {
  const { organization, members, collections } = world.demo;
  const address = (what: string) => `${what}.${name}.${world.tag}@example.com`;
  const email = address('newcomer');
  const id = await organization.addMember(await register(world.url, { email }), { status: 'accepted' });
  const holders = (grant: 'Manage' | 'Edit') => ({
    members: { [members.custom]: grant, [members.manage]: grant },
  });
  const managed = await organization.createCollection(`Managed by ${name}`, holders('Manage'));
  const edited = await organization.createCollection(`Edited by ${name}`, holders('Edit'));
  const group = await organization.createGroup(`Group of ${name}`);
  const owner = world.demo.accounts.owner.email;
  const grant = { members: { [members.view]: 'viewHidden' } } as const;
  return (phrase: string): Record<Action, [Change, string?, string?]> => ({
    'create a collection': [
      { kind: 'collection', id: null, name: `By ${name}` },
      'Collections',
      'New collection',
    ],
    'rename a collection with Can manage': [
      { kind: 'collection', id: managed, name: 'Renamed' },
      'Collections',
      `Edit Managed by ${name}`,
    ],
    'grant on a collection with Can manage': [{ kind: 'collection', id: managed, ...grant }],
    'delete a collection with Can manage': [
      { kind: 'deleteCollection', id: managed },
      'Collections',
      `Delete Managed by ${name}`,
    ],
    'grant on a collection with Can edit': [
      { kind: 'collection', id: edited, ...grant },
      'Collections',
      `Edit Edited by ${name}`,
    ],
    'delete a collection with Can edit': [
      { kind: 'deleteCollection', id: edited },
      'Collections',
      `Delete Edited by ${name}`,
    ],
    'create a group': [{ kind: 'group', id: null, name: `By ${name}` }, 'Groups', 'New group'],
    'edit a group': [
      { kind: 'group', id: group, members: { [id]: true } },
      'Groups',
      `Edit Group of ${name}`,
    ],
    'delete a group': [{ kind: 'deleteGroup', id: group }, 'Groups', `Delete Group of ${name}`],
    'invite a User': [{ kind: 'invite', emails: [address('user')] }, 'Members', 'Invite members'],
    'invite an Admin': [{ kind: 'invite', emails: [address('admin')], role: 'admin' }],
    'invite an Owner': [{ kind: 'invite', emails: [address('owner')], role: 'owner' }],
    'confirm a member': [{ kind: 'confirm', id, phrase }, 'Members', `Confirm ${email}`],
    'edit a member': [
      { kind: 'member', id, grants: { [collections.Helpdesk]: 'view' } },
      'Members',
      `Edit ${email}`,
    ],
    'revoke a member': [{ kind: 'revoke', id }, 'Members', `Revoke ${email}`],
    'restore a member': [{ kind: 'restore', id }],
    'remove a member': [{ kind: 'remove', id }, 'Members', `Remove ${email}`],
    'demote the last Owner': [{ kind: 'member', id: members.owner, role: 'user' }],
    'remove the last Owner': [{ kind: 'remove', id: members.owner }, 'Members', `Remove ${owner}`],
  });
}

async function serverState(): Promise<string> {
  const { organization } = world.demo;
  const details = organization.request('GET', '/collections/details');
  return JSON.stringify(await Promise.all([organization.members(), organization.groups(), details]));
}

async function arrive(name: AccountName, targets: Awaited<ReturnType<typeof targetsFor>>) {
  const organizationId = world.demo.organization.id;
  const admin = await openAdminAs(keyveil, world.demo.accounts[name]);
  if (name === 'owner') await admin.type('Organisation', 'Example Ltd');
  const [{ id: memberId }] = targets('')['confirm a member'] as [{ id: string }];
  const fingerprint = await admin.sendRaw('manage.fingerprint', { organizationId, memberId });
  const events = await admin.sendRaw('manage.events', { organizationId, start: 0, end: Date.now() });
  const reads = [fingerprint, events].map((answer) => answer.problem?.key ?? 'allowed');
  return { admin, organizationId, reads, actions: Object.entries(targets(fingerprint.value ?? '')) };
}

test.each(ROLES)('%s: each button, and the operation behind it, follows the table', async (name) => {
  const { admin, organizationId, reads, actions } = await arrive(name, await targetsFor(name));
  const expected = (action: string) => TABLE[action as Action][ROLES.indexOf(name)];
  expect(reads).toEqual(name.startsWith('custom') ? [ADMIN, ADMIN] : ['allowed', 'allowed']);
  for (const [action, [, tab, button]] of actions) {
    if (!tab || !button) continue;
    await admin.click(tab, 'tab');
    expect.soft(await admin.isDenied(button), action).toBe(expected(action) !== OK);
  }
  let state = await serverState();
  for (const [action, [change]] of actions) {
    expect.soft(await saveByHand(admin, organizationId, change), action).toBe(expected(action));
    const before = state;
    state = await serverState();
    expect.soft(state !== before, `${action} reaches the server`).toBe(expected(action) === OK);
  }
  await admin.close();
});

test('a User is refused every action, whatever their grant', async () => {
  const targets = await targetsFor('users');
  const before = await serverState();
  for (const name of USERS) {
    const { admin, organizationId, reads, actions } = await arrive(name, targets);
    await admin.waitForText('Your role does not let you');
    expect(reads).toEqual([ADMIN, ADMIN]);
    for (const [action, [change]] of actions) {
      expect
        .soft(await saveByHand(admin, organizationId, change), `${name}: ${action}`)
        .toBe('rule_noAdminRights');
    }
    await admin.close();
  }
  expect(await serverState()).toBe(before);
});
