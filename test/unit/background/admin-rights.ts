// What each role may change in an organisation. The admin page's buttons are checked against it too.
import { expect } from 'vitest';
import type { Change } from '../../../src/core/audit/plan/change.ts';
import { digestOf, previewOf } from '../../../src/core/audit/plan/preview.ts';
import { stepsOf } from '../../../src/core/audit/plan/steps.ts';
import type { DemoServers as World } from '../../harness/servers.ts';
import { register } from '../../sandbox/client.ts';

export const OK = 'saved';
export const ADMIN = 'rule_needsAdmin';
const MANAGE = 'rule_needsManage';
export const ROLES = ['owner', 'admin', 'custom-all', 'custom'] as const;
/** Users, with each of the five grants. On Vaultwarden even Can manage gives a User no say over a collection. */
export const USERS = ['manage', 'edit', 'edit-hidden', 'view', 'view-hidden'] as const;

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

export const outcomeFor = (role: (typeof ROLES)[number], action: string) =>
  TABLE[action as Action][ROLES.indexOf(role)];

/** Makes things to act on. Gives each action as a change and, where one button starts it, its tab and name. */
export async function targetsFor(world: World, name: string) {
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

/** Sends the background a change by hand, with a true digest. Gives `saved`, or the key of the refusal. */
export async function saveByHand(admin, organizationId: string, change: Change): Promise<string> {
  const { value: organization } = await admin.sendRaw('admin.organization', { organizationId });
  const previewed = organization ? digestOf(previewOf(organization, stepsOf(organization, change))) : 0;
  const answer = await admin.sendRaw('manage.save', { organizationId, change, previewed });
  return answer.ok ? OK : answer.problem.key;
}

export async function serverState({ demo: { organization } }: World): Promise<string> {
  const details = organization.request('GET', '/collections/details');
  return JSON.stringify(await Promise.all([organization.members(), organization.groups(), details]));
}

/** Asks for a fingerprint and the event log. `actions` confirms the member by that fingerprint. */
export async function tryReads(admin, world: World, targets: Awaited<ReturnType<typeof targetsFor>>) {
  const organizationId = world.demo.organization.id;
  const [{ id: memberId }] = targets('')['confirm a member'] as [{ id: string }];
  const fingerprint = await admin.sendRaw('manage.fingerprint', { organizationId, memberId });
  const events = await admin.sendRaw('manage.events', { organizationId, start: 0, end: Date.now() });
  const reads = [fingerprint, events].map((answer) => answer.problem?.key ?? 'allowed');
  return { reads, actions: Object.entries(targets(fingerprint.value ?? '')) };
}

/** Tries each action as `role`, who is signed in, and compares both the answer and the server's state. */
export async function expectOperations(admin, world: World, role: (typeof ROLES)[number]) {
  const targets = await targetsFor(world, role);
  await admin.sendRaw('vault.sync');
  const { reads, actions } = await tryReads(admin, world, targets);
  expect(reads).toEqual(role.startsWith('custom') ? [ADMIN, ADMIN] : ['allowed', 'allowed']);
  let state = await serverState(world);
  for (const [action, [change]] of actions) {
    const expected = outcomeFor(role, action);
    expect.soft(await saveByHand(admin, world.demo.organization.id, change), action).toBe(expected);
    const before = state;
    state = await serverState(world);
    expect.soft(state !== before, `${action} reaches the server`).toBe(expected === OK);
  }
}

/** Everyone's own sync, and everything stored, which includes the grants of those who get nothing today. */
export async function everyonesAccess(world: World) {
  const { organization, accounts } = world.demo;
  const state: Record<string, unknown> = {};
  for (const [name, account] of Object.entries(accounts)) state[name] = await account.access();
  for (const { id, name } of await organization.collections())
    state[id] = [name, await organization.collectionGrants(id)];
  for (const { id, name, accessAll } of await organization.groups()) state[id] = [name, accessAll];
  for (const { id, type, status, accessAll, groups } of await organization.members()) {
    state[id] = [type, status, accessAll, groups.toSorted()];
  }
  return state;
}
