// @also live
import { afterEach, beforeEach, expect, onTestFinished, test } from 'vitest';
import { signIn } from '../../harness/member.ts';
import { startBackground } from '../../harness/node-background.ts';
import { startDemoServers as startWorld } from '../../harness/servers.ts';
import {
  ADMIN,
  everyonesAccess,
  expectOperations,
  ROLES,
  saveByHand,
  serverState,
  targetsFor,
  tryReads,
  USERS,
} from './admin-rights.ts';

let world;
beforeEach(async () => {
  world = await startWorld();
});
afterEach(() => world?.close());

async function signedInAs(name: string) {
  const keyveil = await startBackground();
  onTestFinished(keyveil.close);
  await signIn(keyveil, world.demo.accounts[name]);
  return { keyveil, admin: keyveil.from('admin') };
}

test.each(ROLES)('%s: each operation follows the table', async (role) =>
  expectOperations((await signedInAs(role)).admin, world, role),
);

test('a User is refused every action, whatever their grant', async () => {
  const targets = await targetsFor(world, 'users');
  const before = await serverState(world);
  for (const name of USERS) {
    const { admin } = await signedInAs(name);
    const { reads, actions } = await tryReads(admin, world, targets);
    expect(reads).toEqual([ADMIN, ADMIN]);
    for (const [action, [change]] of actions) {
      expect
        .soft(await saveByHand(admin, world.demo.organization.id, change), `${name}: ${action}`)
        .toBe('rule_noAdminRights');
    }
  }
  expect(await serverState(world)).toBe(before);
});

test('the page can get no secret, and the popup nothing of the page’s', async () => {
  const { keyveil, admin } = await signedInAs('owner');
  const organizationId = world.demo.organization.id;
  const snapshot = JSON.stringify(await admin.sendRaw('admin.organization', { organizationId }));
  expect(snapshot).toContain('Demo site');
  expect(snapshot).not.toMatch(/pw-|veiled-|JBSWY3DP|hidden-8842|4111111111|duty number|\d\.[\w+/=]+\|/);
  const refused = { ok: false, problem: { key: 'common_messageRefused' } };
  expect(
    await admin.sendRaw('item.reveal', { id: world.demo.login.id, path: 'login.password' }),
  ).toMatchObject(refused);
  expect(await keyveil.sendRaw('admin.organization', { organizationId })).toMatchObject(refused);
});

test('writing back each member, group and collection leaves all access as it was', async () => {
  const { organization } = world.demo;
  const { admin } = await signedInAs('admin');
  const updates = async () =>
    (await organization.events()).filter(({ type }) => [1301, 1401, 1502].includes(type)).length;
  const [before, earlier] = [await everyonesAccess(world), await updates()];
  const members = (await organization.members()).filter(({ type }) => type !== 0);
  const [groups, collections] = [await organization.groups(), await organization.collections()];
  // An untouched form sends nothing. These restate one value, so each is really written back.
  const roles = { 1: 'admin', 2: 'user', 4: 'custom' };
  const restated = [
    ...members.map(({ id, type }) => ({ kind: 'member', id, role: roles[type] })),
    ...groups.map(({ id, name }) => ({ kind: 'group', id, name })),
    ...collections.map(({ id, name }) => ({ kind: 'collection', id, name })),
  ];
  for (const change of restated) expect(await saveByHand(admin, organization.id, change)).toBe('saved');
  expect((await updates()) - earlier).toBe(restated.length);
  expect(await everyonesAccess(world)).toEqual(before);
});
