// @also live
import { afterAll, beforeAll, expect, test } from 'vitest';
import { startDemoServers } from '../../harness/servers.ts';
import { sharedBrowser } from '../../harness/shared-browser.ts';
import {
  expectOperations,
  OK,
  outcomeFor,
  ROLES,
  targetsFor,
  USERS,
} from '../../unit/background/admin-rights.ts';
import { openAdmin } from '../admin/page.ts';

let servers, keyveil, admin, targets;

beforeAll(async () => {
  [servers, keyveil] = await Promise.all([startDemoServers(), sharedBrowser()]);
  [admin, targets] = await Promise.all([openAdmin(keyveil), targetsFor(servers, 'buttons')]);
});
afterAll(() => Promise.all([keyveil?.close(), servers?.close()]));

test.each(ROLES)('%s: each button follows the table', async (role) => {
  await admin.signInAs(servers.demo.accounts[role]);
  if (role === 'owner') await admin.type('Organisation', 'Example Ltd');
  const buttons = Object.entries(targets('')).filter(([, [, tab]]) => tab);
  for (const [tab, inTab] of Map.groupBy(buttons, ([, [, tab]]) => tab)) {
    await admin.click(tab, 'tab');
    for (const [action, [, , button]] of inTab)
      expect.soft(await admin.isDenied(button), action).toBe(outcomeFor(role, action) !== OK);
  }
});

test('custom: each operation follows the table', { tags: 'slow' }, async () => {
  await admin.signInAs(servers.demo.accounts.custom);
  await expectOperations(admin, servers, 'custom');
});

test('a User is told that the page is not for them, whatever their grant', async () => {
  for (const name of USERS) {
    await admin.signInAs(servers.demo.accounts[name]);
    await admin.waitForText('Your role does not let you');
  }
});
