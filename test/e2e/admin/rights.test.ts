// @also live
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import type { Keyveil } from '../../harness/launch.ts';
import { type DemoServers, startDemoServers } from '../../harness/servers.ts';
import { sharedBrowser } from '../../harness/shared-browser.ts';
import { type AdminPage, openAdmin, VIEWS } from './page.ts';

let servers: DemoServers;
let keyveil: Keyveil;
let admin: AdminPage;

beforeAll(async () => {
  [servers, keyveil] = await Promise.all([startDemoServers(), sharedBrowser()]);
  admin = await openAdmin(keyveil);
});
afterAll(() => Promise.all([keyveil?.close(), servers?.close()]));

const signInAs = (name: keyof DemoServers['demo']['accounts']) => admin.signInAs(servers.demo.accounts[name]);

/** Every view of someone who sees only their own collections. `member` has a direct grant on one of them. */
async function expectPartialViews(own: { collections: string; item: string; member: string }) {
  await admin.waitForText(/What could not be checked[^]*Items outside your own/);
  await admin.view('Matrix');
  await admin.waitForText(
    /only part of this organisation[^]*Who is in which group[^]*Items outside your own/,
  );
  expect((await admin.rows())[0]).toBe(`13 members | ${own.collections}`);
  await admin.waitForText('No direct grant');

  await admin.view('Items');
  await admin.pick('an item', own.item);
  await admin.waitForText("You cannot see this member's groups");
  await admin.pick('an item', 'Storage box');
  await admin.waitForText('Nothing matches');

  await admin.view('View as member');
  await admin.pick('a member', own.member);
  await admin.find('button', `Open ${own.item}`);

  await admin.view('Findings');
  await admin.waitForText(/Reveals and copies were not checked[^]*only confirmed Owner/);
  await admin.view('Leavers');
  await admin.pick('a member', own.member);
  await admin.find('button', own.item);

  await admin.view('Expectations');
  await admin.click('Add expectation');
  await admin.waitForText('Not checked');
  await admin.view('Migration');
  await admin.waitForText('Nothing to migrate in the part that you can see');
  await admin.view('Roles');
}

test('a Custom member sees their own collections in each view, and what is missing', async () => {
  await signInAs('custom');
  await expectPartialViews({
    collections: 'Finance | Marketing',
    item: 'Payroll',
    member: servers.demo.accounts.custom.email,
  });
  await admin.pick('a member', servers.demo.accounts.custom.email);
  await expect
    .poll(() => admin.rows())
    .toContain('Marketing | Yes | “Can manage” on the collection allows it.');
});

test('a Custom member with all collections sees everything, until the right is taken', async () => {
  const { organization, members } = servers.demo;
  await signInAs('custom-all');
  await admin.waitForText('13 members · 3 groups · 7 collections · 16 items');
  expect(await admin.text()).not.toContain('only part');

  await organization.setMember(members['custom-all'], { role: 'user' });
  onTestFinished(() => organization.setMember(members['custom-all'], { role: 'custom-all' }));
  await admin.click('Refresh');
  await admin.waitForText('This page is for admins');
  expect(await admin.page.content()).not.toMatch(/Helpdesk|view-hidden/);
});

test('a User gets no view, by its address or by a hand-made message', async () => {
  await signInAs('manage');
  await admin.waitForText("Your role does not let you read the organisation's members");
  await admin.page.evaluate(() => location.assign('#findings'));
  await admin.page.reload();
  await admin.find('link', 'Self-check');
  expect(await admin.names('tab')).toEqual([]);
  for (const type of ['organization', 'history', 'expectations', 'changeExpectations']) {
    const { problem } = await admin.sendRaw(`admin.${type}`, {
      organizationId: servers.demo.organization.id,
    });
    expect(problem?.key).toBe(type === 'history' ? 'rule_needsAdmin' : 'rule_noAdminRights');
  }
});

test('a User with Can manage gets each view where the server answers as Bitwarden does', async ({ skip }) => {
  const { sandbox, demo } = servers;
  if (!sandbox) return skip();
  const names = await demo.organization.request('GET', '/users/mini-details');
  const details = await demo.organization.request('GET', '/collections/details');
  const managed = details.data.filter(({ id }) => id === demo.collections.Helpdesk);
  const undo = sandbox.intercept(({ path, answer }) => {
    if (path.endsWith('/users/mini-details')) return { body: names };
    if (path.endsWith('/collections/details')) return { body: { data: managed } };
    if (path === '/api/config') return { body: { ...answer().body, server: null } };
    if (path !== '/api/sync') return;
    const { body } = answer();
    return { body: { ...body, collections: body.collections.map((own) => ({ ...own, manage: true })) } };
  });
  onTestFinished(undo);

  await signInAs('manage');
  await admin.waitForText("Bitwarden's rules");
  expect(await admin.names('tab')).toEqual(expect.arrayContaining(VIEWS));
  await expectPartialViews({ collections: 'Helpdesk', item: 'Demo site', member: 'view-hidden' });
  await admin.pick('a member', 'manage');
  await expect
    .poll(() => admin.rows())
    .toContain('Helpdesk | Yes | “Can manage” on the collection allows it.');
});
