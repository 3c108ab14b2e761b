// @module-tag slow
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import type { Keyveil } from '../../harness/launch.ts';
import { axeViolations, screenshot } from '../../harness/looks.ts';
import { type DemoServers, startDemoServers } from '../../harness/servers.ts';
import { sharedBrowser } from '../../harness/shared-browser.ts';
import type { Interceptor } from '../../sandbox/server/index.ts';
import { saveByHand } from '../../unit/background/admin-rights.ts';
import { type AdminPage, openAdmin } from '../admin/page.ts';
import { finish } from './admin-page.ts';

let servers: DemoServers;
let keyveil: Keyveil;
let admin: AdminPage;

beforeAll(async () => {
  [servers, keyveil] = await Promise.all([startDemoServers(), sharedBrowser()]);
  admin = await openAdmin(keyveil);
});
afterAll(() => Promise.all([keyveil?.close(), servers?.close()]));

function intercept(interceptor: Interceptor): () => void {
  const undo = servers.sandbox!.intercept(interceptor);
  onTestFinished(undo);
  return undo;
}

async function openMembers() {
  await admin.signInAs(servers.demo.accounts.admin);
  await admin.click('Members', 'tab');
}

test("the organisation's key is not wrapped for a key that was swapped after the comparison", async () => {
  const { accounts } = servers.demo;
  await openMembers();
  await admin.click(`Confirm ${accounts.accepted.email}`);
  await admin.click('The phrases are the same', 'checkbox');
  intercept(({ path, answer }) => {
    if (!path.endsWith('/public-keys')) return;
    const reply = answer();
    reply.body.data[0].key = accounts.view.publicKey;
    return reply;
  });
  const seen = servers.sandbox!.requests.length;
  await admin.click('Confirm');
  await admin.waitForText(/another key for this member|Saved/);
  expect(servers.sandbox!.requests.slice(seen).filter(({ path }) => path.endsWith('/confirm'))).toEqual([]);
});

test('a 401 or a cut connection keeps the session and the form, and the save can be repeated', async () => {
  const { accounts, organization, collections, members } = servers.demo;
  await openMembers();
  await admin.click(`Edit ${accounts.view.email}`);
  await admin.type('Finance', 'Can edit');
  await admin.click('Preview changes');

  const refuse = intercept(({ method }) =>
    method === 'PUT'
      ? { status: 401, body: { error: { code: 401, reason: 'Unauthorized', description: '' } } }
      : undefined,
  );
  await admin.click('Save');
  await admin.waitForText('The server refused');
  refuse();
  const cut = intercept(({ method, response }) =>
    method === 'PUT' ? response.destroy() && 'handled' : undefined,
  );
  await admin.click('Save');
  await admin.waitForText(new URL(servers.url).host);
  cut();

  await admin.click('Back');
  await admin.click('Preview changes');
  await finish(admin);
  expect((await organization.collectionGrants(collections.Finance)).members[members.view]).toBe('Edit');
});

test('a long event log is read in batches, and shows each event once', async () => {
  const { accounts, login } = servers.demo;
  const fills = Array.from({ length: 400 }, (_, n) => ({
    type: 1114,
    cipherId: login.id,
    date: new Date(Date.now() - 60_000 * (n + 1)).toISOString(),
  }));
  await accounts.view.request('POST', '/events/collect', fills);
  await openMembers();
  await admin.click('Event log', 'tab');
  await admin.type('Kind of event', 'Fills');
  await admin.click('Load older events');
  await admin.waitForText(/\b300\b/);
  expect(await admin.has('button', 'Load older events')).toBe(false);
  expect(await admin.page.$$eval('tbody tr', (rows) => rows.length)).toBe(100);
});

test('on the official server, a Custom member gives only what they hold and cannot add themselves', async () => {
  const { accounts, organization, collections, members } = servers.demo;
  const rights = { type: 4, permissions: { manageUsers: true, accessReports: true }, accessAll: false };
  const settings = { allowAdminAccessToAllCollectionItems: false, useSecretsManager: true };
  intercept(({ path, answer }) => {
    const reply = answer();
    if (path === '/api/config') reply.body.server = null;
    if (path === '/api/sync') Object.assign(reply.body.profile.organizations[0], rights, settings);
    for (const row of path.endsWith('/users') || path.endsWith('/collections/details')
      ? (reply.body.data ?? [])
      : []) {
      if (row.id === members.admin) Object.assign(row, rights);
      if (row.id === members.edit) row.externalId = 'directory-17';
      row.users &&= row.users.filter(({ id }) => id !== members.admin);
    }
    return reply;
  });
  await openMembers();
  const denied = async (role: string, name: string) =>
    (await admin.find(role, name)).evaluate((control) => control.ariaDisabled === 'true');
  await expect.poll(() => admin.names('link')).toContain('Read vault health reports');
  expect(await admin.names('link')).not.toContain('Manage billing');
  expect(await admin.isDenied(`Edit ${accounts.owner.email}`)).toBe(true);

  await admin.click(`Edit ${accounts.admin.email}`);
  await admin.waitForText('you cannot add yourself');
  expect([await denied('combobox', 'Finance'), await denied('checkbox', 'Support')]).toEqual([true, true]);
  await admin.click('Cancel');
  const self = { kind: 'member', id: members.admin, grants: { [collections.Finance]: 'view' } } as const;
  expect(await saveByHand(admin, organization.id, self)).toBe('rule_noSelfAssignment');

  await admin.click(`Edit ${accounts.edit.email}`);
  await admin.type('Role', 'Custom');
  expect([await denied('checkbox', 'Access reports'), await denied('checkbox', 'Manage groups')]).toEqual([
    false,
    true,
  ]);
  expect(await (await admin.find('textbox', 'External id')).evaluate((input) => input.value)).toBe(
    'directory-17',
  );
  if (process.env.KEYVEIL_SCREENSHOTS) await screenshot(keyveil, admin.page, 'manage-custom');
  expect(await axeViolations(keyveil, admin.page)).toEqual([]);
  await admin.click('Access reports', 'checkbox');
  await admin.click('Access to Secrets Manager', 'checkbox');
  await admin.click('Preview changes');
  await admin.waitForText('Gains sight of');
  await finish(admin);
  expect(servers.sandbox!.requests.findLast(({ method }) => method === 'PUT')?.body).toMatchObject({
    type: 4,
    accessSecretsManager: true,
    permissions: { accessReports: true, manageUsers: false },
  });
  const more = { kind: 'member', id: members.edit, role: 'custom', permissions: ['manageGroups'] } as const;
  expect(await saveByHand(admin, organization.id, more)).toBe('rule_onlyWhatYouHold');
});
