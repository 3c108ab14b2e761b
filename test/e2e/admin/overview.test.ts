// @also firefox live
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import type { Keyveil } from '../../harness/launch.ts';
import { seedMember } from '../../harness/member.ts';
import { startServers } from '../../harness/servers.ts';
import { sharedBrowser } from '../../harness/shared-browser.ts';
import { register } from '../../sandbox/client.ts';
import { type AdminPage, openAdmin } from './page.ts';

const NAME = '<img src=x onerror=alert(1)> Zoë';
const PORTAL = { name: NAME, password: 'marker-portal-4Fk8', uris: ['https://portal.example/'] };

let servers: Awaited<ReturnType<typeof startServers>>;
let keyveil: Keyveil;
let admin: AdminPage;

beforeAll(async () => {
  [servers, keyveil] = await Promise.all([startServers(), sharedBrowser()]);
  admin = await openAdmin(keyveil);
});
afterAll(() => Promise.all([keyveil?.close(), servers?.close()]));

/** The member's grant on "Other" decides whether they see the password that "Restricted" hides. */
async function company(other: 'View' | 'ViewHidden') {
  const seeded = await seedMember(servers.url, { collections: { Restricted: 'ViewHidden', Other: other } });
  const id = await seeded.organization.createItem(PORTAL, Object.values(seeded.collections));
  await admin.signInAs(seeded.owner);
  return { ...seeded, id };
}

const badge = () => admin.page.evaluate(() => chrome.action.getBadgeText({}));

test('three clicks mend a defeated restriction, and Back and reload keep the place', async () => {
  const { account, id } = await company('View');
  await admin.waitForText('The restriction does not hold');
  expect(await admin.text()).not.toContain('An expectation is broken');
  expect((await account.cipher(id)).viewPassword).toBe(true);
  await admin.click(/^1 Defeated/);
  await admin.click(/^Fix/);
  await admin.waitForText(/Take the items out of Other[^]*Loses sight of 1 password/);
  await admin.click('Apply');
  await admin.waitForText('No restriction is defeated');
  expect((await account.cipher(id)).viewPassword).toBe(false);

  await admin.reload();
  await admin.waitForText('No restriction is defeated');
  await admin.page.evaluate(() => history.back());
  await admin.waitForText('The restriction holds in Keyveil only');
  await admin.click(/^1 Readable/);
  await admin.find('button', 'Go to Devices');
  await admin.click(NAME);
  await admin.reload();
  await admin.find('heading', NAME);
  expect(await admin.page.evaluate(() => location.hash)).toBe(`#items?id=${id}`);
});

test('a widened grant raises the warning, and is in the changes since the review and in the report', async () => {
  const { account, owner, organization, collections, setGrant, id } = await company('ViewHidden');
  await admin.click('Mark as reviewed');
  await admin.waitForText('Nobody has gained or lost');
  await setGrant('Other', 'View');
  await organization.updateItem(id, { ...PORTAL, uris: ['http://root:marker-in-address@portal.example/'] });
  const loose = { name: 'Printer', password: 'x', uris: ['http://root:marker-in-finding@printer.example/'] };
  await organization.createItem(loose, [collections.Restricted]);
  expect(await badge()).toBe('');
  await admin.page.evaluate(() =>
    chrome.alarms.create('admin check', { when: Date.now(), periodInMinutes: 60 }),
  );
  await expect.poll(badge).toBe('!');
  const popup = await keyveil.popup();
  await popup.waitForText('The restriction does not hold in Example Ltd');
  await popup.close();

  await admin.click('Refresh');
  await admin.waitForText(new RegExp(`${account.email}\\s+Gained sight of 1 password`));
  await expect.poll(() => admin.rows()).toEqual([expect.stringContaining(owner.name || owner.email)]);
  const html = await admin.save('Report for an auditor');
  expect(html).not.toMatch(/marker-|<img|<script|<link|(src|href)="/);
  const report = await keyveil.browser.newPage();
  onTestFinished(() => report.close());
  await report.setContent(html);
  const text = await report.evaluate(() => document.body.innerText);
  for (const part of [
    'The restriction does not hold',
    "Vaultwarden's rules",
    '2 members',
    NAME,
    'Gained sight',
    'http://printer.example/',
    'Limits',
  ])
    expect(text).toContain(part);
});

test('a rule that one admin shares is checked for another', async () => {
  const { organization } = await company('View');
  await admin.view('Expectations');
  await admin.type('Who', 'Role User');
  await admin.click('Add expectation');
  await admin.find('button', /^Remove/);
  await admin.click('Share with other admins');
  await admin.click('Share');
  await admin.waitUntilGone('dialog');

  const second = await register(servers.url, { email: `${crypto.randomUUID()}@example.com` });
  await organization.addMember(second, { role: 'admin' });
  await admin.signInAs(second);
  await admin.click(/^1 Broken expectations/);
  await admin.waitForText(/Broken\s+Role User never sees passwords[^]*Shared/);
  await admin.click(/^Remove/);
  await admin.waitForText('No expectations yet');
});
