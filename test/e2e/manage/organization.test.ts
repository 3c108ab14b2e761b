// @also live
// @module-tag slow
import { afterAll, afterEach, beforeAll, beforeEach, expect, onTestFinished, test } from 'vitest';
import type { Keyveil } from '../../harness/launch.ts';
import { axeViolations, screenshot } from '../../harness/looks.ts';
import { type DemoServers, startDemoServers } from '../../harness/servers.ts';
import { sharedBrowser } from '../../harness/shared-browser.ts';
import { register } from '../../sandbox/client.ts';
import { everyonesAccess, saveByHand } from '../../unit/background/admin-rights.ts';
import { type AdminPage, openAdmin } from '../admin/page.ts';
import { effectOn, finish, readPreview } from './admin-page.ts';

let servers: DemoServers;
let keyveil: Keyveil;
let admin: AdminPage;

beforeAll(async () => {
  [servers, keyveil] = await Promise.all([startDemoServers(), sharedBrowser()]);
  admin = await openAdmin(keyveil);
});
beforeEach(() => admin.signInAs(servers.demo.accounts.admin));
afterEach(async () => {
  const { organization, groups } = servers.demo;
  const made = (await organization.groups()).filter(({ id }) => !Object.values(groups).includes(id));
  for (const { id } of made) await organization.request('DELETE', `/groups/${id}`);
});
afterAll(() => Promise.all([keyveil?.close(), servers?.close()]));

async function look(name: string) {
  if (process.env.KEYVEIL_SCREENSHOTS) await screenshot(keyveil, admin.page, `manage-${name}`);
  expect.soft(await axeViolations(keyveil, admin.page), name).toEqual([]);
}

test('opening and saving each member, group and collection leaves all access as it was', async () => {
  const { organization } = servers.demo;
  const before = await everyonesAccess(servers);
  const members = (await organization.members()).filter(({ type }) => type !== 0);
  const [groups, collections] = [await organization.groups(), await organization.collections()];
  for (const [tab, entries] of Object.entries({
    Members: members,
    Groups: groups,
    Collections: collections,
  })) {
    await admin.click(tab, 'tab');
    for (const { email, name } of entries) {
      await admin.click(`Edit ${email ?? name}`);
      await admin.click('Preview changes');
      await admin.waitForText('Nobody gains or loses');
      await finish(admin);
    }
    await look(tab.toLowerCase());
  }
  expect(await everyonesAccess(servers)).toEqual(before);
});

test("invite, confirm, restrict, revoke, restore and remove: each preview equals the member's next sync", async () => {
  const newcomer = await register(servers.url, { email: `newcomer.${servers.tag}@example.com` });
  const { email } = newcomer;
  async function saveAndCompare(verb: string, sample: Record<string, string>) {
    const preview = await readPreview(admin);
    expect(preview[email]).toMatchObject(sample);
    expect(preview).toEqual({ [email]: await effectOn(newcomer, () => finish(admin, verb)) });
  }

  await admin.click('Members', 'tab');
  await admin.click('Invite members');
  await admin.type('Email', 'not an address');
  await admin.click('Preview changes');
  await admin.waitForText('is not an email address');
  await admin.type('Email', ` ${email.toUpperCase()} `);
  await admin.type('Helpdesk', 'Can view');
  await admin.click('Contractors', 'checkbox');
  await admin.waitForText('Can view, except passwords, through group Contractors');
  await look('invite');
  await admin.click('Preview changes');
  const promised = await readPreview(admin);
  expect(await effectOn(newcomer, () => finish(admin, 'Invite'))).toEqual({});

  await admin.click('Needs confirmation', 'tab');
  await admin.click(`Confirm ${email}`);
  await admin.waitForText(/\n[a-z]+(-[a-z]+){4,}\n/);
  expect(await admin.isDenied('Confirm')).toBe(true);
  await admin.click('The phrases are the same', 'checkbox');
  await look('confirm');
  expect(await readPreview(admin)).toEqual(promised);
  await saveAndCompare('Confirm', { 'Demo site': 'see', Payroll: 'fill' });

  await admin.click('All', 'tab');
  await admin.type('Search members', 'NEWCOMER');
  await admin.waitUntilGone('button', `Edit ${servers.demo.accounts.view.email}`);
  await admin.click(`Edit ${email}`);
  await admin.type('Helpdesk', 'Can view, except passwords');
  await admin.click('Preview changes');
  await saveAndCompare('Save', { 'Demo site': 'fill' });

  await admin.click(`Edit ${email}`);
  await admin.click('Revoke access');
  await saveAndCompare('Revoke', { 'Demo site': 'none' });
  await admin.click('Revoked', 'tab');
  await admin.click(`Restore ${email}`);
  await saveAndCompare('Restore', { 'Demo site': 'fill' });
  await admin.click('All', 'tab');
  await admin.click(`Remove ${email}`);
  await saveAndCompare('Remove', { 'Demo site': 'none' });
});

test('the preview names a broken expectation, and is shown again when another admin changed its effect', async () => {
  const { organization, groups, collections, members, accounts } = servers.demo;
  const who = { kind: 'group', id: groups.Contractors, name: 'Contractors' };
  const rule = {
    who,
    rule: 'neverSeesPasswords',
    collection: { id: collections['Infrastructure/Production'], name: '' },
  };
  await admin.sendRaw('admin.changeExpectations', { organizationId: organization.id, add: [rule] });
  await admin.reload();
  onTestFinished(async () => {
    await organization.setGroupGrant(groups.Contractors, rule.collection.id, 'ViewHidden');
    await organization.setMember(members.view, { grants: { [collections.Helpdesk]: 'View' } });
  });
  await admin.click('Groups', 'tab');
  await admin.click('Edit Contractors');
  await admin.type('Infrastructure/Production', 'Can view');
  await admin.click('Preview changes');
  await admin.waitForText(/This breaks 1 expectation\s+.*Contractors never sees passwords/);
  await look('preview');

  await organization.setMember(members.view, { groups: [groups.Contractors] });
  expect(
    await effectOn(accounts.view, async () => {
      await admin.click('Save');
      await admin.waitForText('Nothing was saved');
    }),
  ).toEqual({});
  await expect
    .poll(async () => (await readPreview(admin))[accounts.view.email])
    .toEqual({ 'Storage box': 'see' });
  expect(await effectOn(accounts.view, () => finish(admin))).toEqual({ 'Storage box': 'see' });
});

test('names with markup, quotes, emoji and right-to-left text stay text, also in the event log', async () => {
  const { organization, accounts } = servers.demo;
  const hostile = (what: string) => `<img src=x> "${what}" 🔐 \u202eשלום`;
  for (const [tab, what] of [
    ['Groups', 'group'],
    ['Collections', 'collection'],
  ]) {
    await admin.click(tab, 'tab');
    await admin.click(`New ${what}`);
    await admin.type('Name', hostile(what));
    // The new group sorts first, and its name does not survive every browser's selector syntax.
    if (what === 'collection') await admin.page.select('dialog select', 'edit');
    if (what === 'collection') await look('collection');
    await admin.click('Preview changes');
    await finish(admin);
    const isolated = () => admin.page.$$eval('th bdi', (names) => names.map((name) => name.textContent));
    await expect.poll(isolated).toContain(hostile(what));
  }
  const made = (await organization.collections()).find(({ name }) => name === hostile('collection'));
  expect(Object.values((await organization.collectionGrants(made.id)).groups)).toEqual(['Edit']);

  const fill = { type: 1114, cipherId: servers.demo.login.id, date: new Date().toISOString() };
  await accounts['view-hidden'].request('POST', '/events/collect', [fill]);
  const rows = () =>
    admin.page.$$eval('tbody tr', (all) =>
      all.map((row) => [...row.cells].slice(1, 4).map((cell) => cell.textContent)),
    );
  await admin.click('Event log', 'tab');
  await expect.poll(rows).toContainEqual([accounts.admin.email, 'Created group', hostile('group')]);
  expect(await admin.page.$('main img')).toBeNull();
  await look('events');
  await admin.type('Kind of event', 'Fills');
  await expect.poll(rows).toEqual([[accounts['view-hidden'].email, 'Filled item', 'Demo site']]);
  await admin.type('Member', accounts.view.email);
  await admin.waitForText('No such events');
  await admin.type('From', '2999-01-01');
  await admin.waitForText('Choose a period');

  await admin.click('Collections', 'tab');
  await admin.click(`Delete ${hostile('collection')}`);
  await finish(admin, 'Delete');
  expect((await organization.collections()).map(({ id }) => id)).not.toContain(made.id);
});

test('a change can be made from the keyboard alone, at 200% zoom', async () => {
  const { page } = admin;
  await page.setViewport({ width: 640, height: 400 });
  onTestFinished(() => page.setViewport({ width: 1280, height: 800 }));
  const focused = () => page.evaluate(() => document.activeElement?.textContent);
  await admin.click('Groups', 'tab');
  await (await admin.find('button', 'New group')).focus();
  await page.keyboard.press('Enter');
  await admin.find('dialog');
  await page.keyboard.type('Typed');
  await look('zoomed');
  expect(
    await page.$$eval('html, dialog', (boxes) => boxes.map((box) => box.scrollWidth > box.clientWidth)),
  ).toEqual([false, false]);
  await page.keyboard.press('Enter');
  await expect.poll(focused).toBe('What this changes');
  for (const key of ['Tab', 'Tab', 'Tab', 'Enter'] as const) await page.keyboard.press(key);
  await admin.find('button', 'Edit Typed');
  await expect.poll(focused).toBe('New group');
});

test('the migration can be applied', async () => {
  const { organization, members, accounts } = servers.demo;
  const id = await organization.createGroup('Everything', { accessAll: true, members: [members.edit] });
  await admin.click('Refresh');
  await admin.click('Groups', 'tab');
  await admin.find('button', 'Edit Everything');
  await admin.click('Migration', 'tab');
  await admin.click('Apply migration');
  const preview = await readPreview(admin);
  expect(preview).toEqual({ [accounts.edit.email]: { Unassigned: 'none' } });
  expect(await effectOn(accounts.edit, () => finish(admin, 'Apply'))).toEqual(preview[accounts.edit.email]);
  const migrated = (await organization.groups()).find((group) => group.id === id);
  expect(migrated.accessAll).toBe(false);
  expect(migrated.collections.map(({ manage }) => manage)).toEqual(
    (await organization.collections()).map(() => true),
  );
});

test("a collection's manager cannot promote a group's Edit to Manage unawares", async () => {
  const { organization, groups, collections, members, accounts } = servers.demo;
  await organization.setGroupGrant(groups.Accounting, collections.Marketing, 'Edit');
  const before = await organization.collectionGrants(collections.Marketing);
  await admin.signInAs(accounts.custom);
  const rename = { kind: 'collection', id: collections.Marketing, name: 'Sales' } as const;
  expect(await saveByHand(admin, organization.id, rename)).toBe('manage_chooseGroupGrant');

  await admin.click('Collections', 'tab');
  await admin.click('Edit Marketing');
  await admin.type('Search members', accounts['view-hidden'].email);
  await admin.type(accounts['view-hidden'].email, 'Can view, except passwords');
  await admin.click('Preview changes');
  await admin.waitForText('Choose the grant of group');
  await admin.type('Accounting', 'Can edit');
  await admin.click('Preview changes');
  await finish(admin);
  expect(await organization.collectionGrants(collections.Marketing)).toEqual({
    groups: before.groups,
    members: { ...before.members, [members['view-hidden']]: 'ViewHidden' },
  });
});
