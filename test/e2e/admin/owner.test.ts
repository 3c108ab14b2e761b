// @also live
// @module-tag slow
import { parse } from 'csv-parse/sync';
import { afterAll, beforeAll, beforeEach, expect, onTestFinished, test } from 'vitest';
import { adminReplies } from '../../bench/admin-organization.ts';
import type { Keyveil } from '../../harness/launch.ts';
import { axeViolations } from '../../harness/looks.ts';
import { type DemoServers, startDemoServers } from '../../harness/servers.ts';
import { sharedBrowser } from '../../harness/shared-browser.ts';
import { type AdminPage, openAdmin } from './page.ts';

let servers: DemoServers;
let keyveil: Keyveil;
let admin: AdminPage;

beforeAll(async () => {
  [servers, keyveil] = await Promise.all([startDemoServers(), sharedBrowser()]);
  admin = await openAdmin(keyveil);
  await admin.signInAs(servers.demo.accounts.owner);
});
// A test undoes what it changes on the server, where another would notice.
beforeEach(async () => {
  await admin.reopen();
  await admin.waitForText('13 members');
});
afterAll(() => Promise.all([keyveil?.close(), servers?.close()]));

const isAccessible = async () => expect(await axeViolations(keyveil, admin.page)).toEqual([]);
async function refreshAfter(change: Promise<unknown>) {
  await change;
  await admin.click('Refresh');
}

/** For this test, takes "Bank" out of Finance/Banking, which shows a password that Finance hides. */
async function keepBankInFinanceOnly() {
  const { accounts, items, organization, collections } = servers.demo;
  const { collectionIds } = await accounts.owner.cipher(items.Bank.id);
  onTestFinished(() => organization.setItemCollections(items.Bank.id, collectionIds));
  await organization.setItemCollections(items.Bank.id, [collections.Finance]);
}

test('item access, exported from the first screen, equals each member’s own sync', async () => {
  const { accounts, items } = servers.demo;
  const rows = parse(await admin.save('Export item access'), { columns: true });
  const synced = await Promise.all(
    Object.values(accounts).map(async (account) =>
      (await account.sync()).ciphers
        .filter((cipher) => cipher.organizationId === servers.demo.organization.id)
        .map((cipher) => `${account.email} ${cipher.id} ${cipher.edit} ${cipher.viewPassword}`),
    ),
  );
  const exported = rows.map((row) => `${row.member} ${row.item_id} ${row.can_edit} ${row.can_see_password}`);
  expect(exported.toSorted()).toEqual(synced.flat().toSorted());
  expect(exported).toContain(`${accounts['view-hidden'].email} ${items['Demo site'].id} false false`);
});

test('the matrix filters, moves by keyboard, and explains a cell', async () => {
  await isAccessible();
  await admin.view('Matrix');
  await admin.find('grid');
  await isAccessible();
  await admin.type('Group', 'Support');
  await admin.type('Access', 'Passwords hidden');
  await expect
    .poll(() => admin.rows())
    .toEqual([
      '1 member | Finance | Helpdesk | Infrastructure/Production',
      `mixed User${' | Can view, except passwords'.repeat(3)}`,
    ]);
  await (await admin.find('grid')).focus();
  await admin.page.keyboard.press('ArrowRight');
  await admin.waitForText('Can manage, through group Support; overridden by a direct grant');
  await admin.find('button', 'Invoices');

  await admin.click('More exports');
  expect(JSON.parse(await admin.save('Matrix as JSON'))).toContainEqual(
    expect.objectContaining({ member_name: 'custom', collection: 'Finance', grant: 'edit' }),
  );
  await admin.click('Close');
});

test('an item says who sees its password, who only fills it, and why', async () => {
  await admin.view('Items');
  await admin.pick('an item', 'invoices');
  await admin.waitForText('Can edit, through group Accounting on Finance/Banking');
  expect(await admin.rows('[aria-label^="Password hidden"]')).toEqual([
    expect.stringMatching(/^edit-hidden .* \| Can edit, except passwords \| Yes \|/),
    expect.stringMatching(/^view-hidden .* \| Can view, except passwords \| Yes \|/),
  ]);
  await isAccessible();
  await admin.click('Try sealed fill');
  await admin.waitForText(/managed build/i);
});

test('view as member disables the member’s buttons, and reveals nothing', async () => {
  await admin.view('View as member');
  await admin.pick('a member', 'view-hidden');
  await admin.click('Open Demo site');
  expect(await admin.has('button', 'Open Payroll')).toBe(false);
  const denied = () =>
    Promise.all(['Show password', 'Copy password', 'Edit', 'Copy username', 'Fill'].map(admin.isDenied));
  expect(await denied()).toEqual([true, true, true, false, false]);
  await isAccessible();

  await admin.pick('a member', 'manage');
  await admin.waitForText('Open an item');
  await admin.click('Open Demo site');
  expect(await denied()).toEqual([false, false, false, false, false]);
  await keyveil.writeClipboard('untouched');
  await admin.click('Show password');
  await admin.click('Copy password');
  await admin.waitForText('The preview does nothing');
  expect(await admin.page.content()).not.toContain(servers.demo.login.password);
  expect(await keyveil.readClipboard()).toBe('untouched');
});

test('roles lists each member’s capabilities', async () => {
  await admin.view('Roles');
  await admin.pick('a member', 'admin');
  await expect.poll(() => admin.rows()).toContain('Manage groups | Yes | The role allows it.');
  expect(await admin.rows()).toContain('Make an Owner | No | Only an Owner may do this.');
  await isAccessible();
});

test('findings name cause and remedy, take in the event log, and go when mended', async () => {
  const { accounts, login } = servers.demo;
  await admin.view('Findings');
  await admin.waitForText('The event log was checked');
  const text = await admin.text();
  expect(text).toContain('Passwords are hidden in Finance, but these items are also in Finance/Banking');
  expect(text).toContain('Remedy: Take the items out of Finance/Banking');
  for (const cause of [
    'Team card is hidden',
    'Storage box fills on http://nas:5000',
    'only confirmed Owner',
  ]) {
    expect(text).toContain(cause);
  }
  expect(text).not.toContain('another client');
  await isAccessible();

  const copied = { type: 1111, cipherId: login.id, date: new Date().toISOString() };
  await accounts['view-hidden'].request('POST', '/events/collect', [copied]);
  await refreshAfter(keepBankInFinanceOnly());
  await admin.waitForText('view-hidden revealing or copying a secret of Demo site');
  expect(await admin.text()).not.toContain('Passwords are hidden in Finance,');
  const exported = parse(await admin.save('Findings as CSV'), { columns: true });
  expect(exported).toContainEqual(expect.objectContaining({ finding: 'otherClient', item_ids: login.id }));
});

test('a leaver’s passwords, and which have changed since the revocation', async () => {
  const { organization, items, members } = servers.demo;
  await admin.view('Leavers');
  await admin.waitForText(/0 of 2 still to change[^]*Added after/);
  await organization.restore(members.revoked);
  await refreshAfter(organization.revoke(members.revoked));
  await admin.waitForText('2 of 2 still to change');
  await refreshAfter(
    organization.updateItem(items.Bank.id, {
      ...items.Bank,
      password: 'new',
      passwordRevisionDate: new Date().toISOString(),
    }),
  );
  await admin.waitForText('1 of 2 still to change');
  expect(await admin.rows()).toEqual([
    expect.stringMatching(/^Payroll .* Not changed$/),
    expect.stringMatching(/^Bank .* Changed$/),
  ]);
  await isAccessible();
  await admin.type('Last day', '2099-01-01');
  await admin.waitForText('2 of 2 still to change');
});

test('expectations are checked at each refresh, are stored sealed, and survive a bad import', async () => {
  const { organization, members, collections } = servers.demo;
  const rule = 'Group Contractors never sees passwords in Finance';
  await refreshAfter(keepBankInFinanceOnly());
  await admin.view('Expectations');
  await admin.type('Who', 'Group Contractors');
  await admin.type('Collection', 'Finance');
  await admin.click('Add expectation');
  await admin.waitForText(new RegExp(`Holds\\s+${rule}`));
  onTestFinished(() => organization.setGrant(members.mixed, collections.Finance, null));
  await refreshAfter(organization.setGrant(members.mixed, collections.Finance, 'View'));
  await admin.waitForText(new RegExp(`Broken\\s+${rule}`));
  expect(await admin.rows()).toEqual([
    expect.stringMatching(/^mixed .*Payroll.*Can view, by a direct grant/),
  ]);
  await isAccessible();

  const file = await admin.save('Export expectations');
  await admin.importFile(
    Buffer.from(file.replace('Contractors', 'Gone').replace(servers.demo.groups.Contractors, 'x')),
  );
  await admin.waitForText('names the group “Gone”, which has been deleted');
  await admin.importFile(Buffer.from(file.slice(0, 70)));
  await admin.waitForText('not valid JSON');
  await admin.click(`Remove: ${rule}`);
  await admin.waitForText('No expectations yet');
  await admin.importFile(Buffer.from(`\uFEFF${file.replaceAll('\n', '\r\n')}`, 'utf16le'));
  await admin.waitForText(rule);

  await keyveil.stopWorker();
  const stored = await admin.sendRaw('admin.expectations', { organizationId: organization.id });
  expect(stored.value).toMatchObject([{ who: { name: 'Contractors' } }]);
});

test('the migration preview shows before and after', async () => {
  const { organization, members } = servers.demo;
  await admin.view('Migration');
  await admin.waitForText('Nothing to migrate');
  const group = await organization.createGroup('=Everyone <b>', {
    accessAll: true,
    members: [members['view-hidden']],
  });
  onTestFinished(() => organization.request('DELETE', `/groups/${group}`));
  await admin.click('Refresh');
  await expect
    .poll(() => admin.rows())
    .toEqual(['Group =Everyone <b> | Access to all collections | Can manage 7 collections']);
  await admin.waitForText(/view-hidden[^]*Will only fill:[^]*Will lose:\s+Unassigned/);
  await isAccessible();
});

test('a failed refresh keeps the page and says so', async ({ skip }) => {
  if (!servers.sandbox) return skip();
  const restore = servers.sandbox.intercept(({ path }) =>
    path.endsWith('/groups/details') ? { body: { data: 1 } } : undefined,
  );
  onTestFinished(restore);
  await admin.click('Refresh');
  await admin.waitForText(/last good reading[^]*groups\/details/);
  expect(await admin.text()).toContain('13 members');
});

test('a large matrix holds only the cells in view, and the keyboard reaches its far corner', async ({
  skip,
}) => {
  if (!servers.sandbox) return skip();
  const size = { members: 600, groups: 10, collections: 300, items: 10 };
  const replies = Object.entries(adminReplies(size, servers.demo.organization.key));
  const restore = servers.sandbox.intercept(({ path }) => {
    const body = replies.find(([end]) => path.endsWith(end))?.[1];
    return body ? { body } : undefined;
  });
  onTestFinished(restore);

  await admin.view('Matrix');
  await admin.click('Refresh');
  await admin.waitForText('600 members');
  await (await admin.page.$('[role=grid]'))!.focus();
  await admin.page.keyboard.down('Control');
  await admin.page.keyboard.press('End');
  await admin.page.keyboard.up('Control');
  await admin.waitForText(/member-599@example.com\s+Collection 299/);
  expect(await (await admin.page.$('[role=gridcell][aria-selected=true]'))!.isIntersectingViewport()).toBe(
    true,
  );
  expect(await admin.page.$$eval('[role=gridcell]', (cells) => cells.length)).toBeLessThan(400);
});

test('another organisation has its own data, and locking takes it all away', async () => {
  await admin.type('Organisation', 'Example Foundation');
  await admin.view('Expectations');
  await admin.waitForText(/2 members[^]*No expectations yet/);
  await admin.click('Lock');
  onTestFinished(() => admin.send('account.unlock', { password: servers.demo.accounts.owner.password }));
  await admin.find('button', 'Unlock');
  expect(await admin.page.content()).not.toMatch(/Example Foundation|Grants/);
  const answer = await admin.sendRaw('admin.organization', { organizationId: servers.demo.second.id });
  expect(answer).toMatchObject({ ok: false, problem: { key: 'account_locked' } });
});
