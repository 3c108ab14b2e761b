// @also live
import { afterAll, beforeAll, expect, test } from 'vitest';
import { launch } from '../../harness/launch.ts';
import { startWorld } from '../../harness/world.ts';
import {
  expectOperations,
  OK,
  outcomeFor,
  ROLES,
  targetsFor,
  USERS,
} from '../../unit/background/admin-rights.ts';
import { openAdmin } from '../admin/page.ts';

let world, keyveil, admin, targets;

beforeAll(async () => {
  [world, keyveil] = await Promise.all([startWorld(), launch()]);
  [admin, targets] = await Promise.all([openAdmin(keyveil), targetsFor(world, 'buttons')]);
});
afterAll(() => Promise.all([keyveil?.close(), world?.close()]));

test.each(ROLES)('%s: each button follows the table', async (role) => {
  await admin.signInAs(world.demo.accounts[role]);
  if (role === 'owner') await admin.type('Organisation', 'Example Ltd');
  const buttons = Object.entries(targets('')).filter(([, [, tab]]) => tab);
  for (const [tab, inTab] of Map.groupBy(buttons, ([, [, tab]]) => tab)) {
    await admin.click(tab, 'tab');
    for (const [action, [, , button]] of inTab)
      expect.soft(await admin.isDenied(button), action).toBe(outcomeFor(role, action) !== OK);
  }
});

test('custom: each operation follows the table', async () => {
  await admin.signInAs(world.demo.accounts.custom);
  await expectOperations(admin, world, 'custom');
});

test('a User is told that the page is not for them, whatever their grant', async () => {
  for (const name of USERS) {
    await admin.signInAs(world.demo.accounts[name]);
    await admin.waitForText('Your role does not let you');
  }
});
