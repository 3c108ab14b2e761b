// @also firefox
// @module-tag slow
// The popup over a vault that is unusual, changing or out of reach.
import { afterEach, beforeEach, expect, test } from 'vitest';
import { richLogin } from '../../harness/items.ts';
import { EVERY_GRANT, signedInMember } from '../../harness/member.ts';
import { sharedBrowser } from '../../harness/shared-browser.ts';
import { expectAccessible, itemButtons, openPopup, valueOf } from './popup.ts';

const ODD_NAMES = [
  '<img src=x onerror=alert(1)>',
  `O'Brien &amp; <b>Sons</b>`,
  '🔐 "共有" $1 {name}',
  'مرحبا \u202Eabc',
];

let member;
beforeEach(async () => {
  const items = { Email: { ...richLogin('Email'), in: 'EditHidden' } };
  member = await signedInMember(sharedBrowser(), { collections: EVERY_GRANT, items });
});
afterEach(() => member?.close());

test('a restricted note is not marked as hidden, and says that all of it shows', async () => {
  await member.addItem({ name: 'Rota', note: true, notes: 'Ada on Mondays', in: 'ViewHidden' });
  const popup = await openPopup(member);
  await popup.type('Search', 'Rota');
  await popup.waitForText('1 item');
  expect(await popup.text()).not.toContain('Restricted');
  await popup.click('Open Rota');
  await popup.waitForText('nothing in this item is hidden');
  expect(await popup.text()).toContain('Ada on Mondays');
});

test('names stay text, and a javascript: address is never opened', async () => {
  const { organization, memberId } = member;
  const uris = [
    'javascript:alert(1)',
    ' JaVa\tScript:alert(1)//https://a.example',
    'data:text/html,<b>x</b>',
  ];
  const ids = [];
  for (const name of ODD_NAMES) {
    const collection = await organization.createCollection(name.replaceAll('/', ''), {
      members: { [memberId]: 'Edit' },
    });
    const item = { name, username: name, notes: name, fields: [{ name, value: name }], uris };
    ids.push(await organization.createItem(item, [collection]));
  }
  await member.sync();
  const popup = await openPopup(member);
  const markup = () => popup.page.$$eval('#app :is(img, b, a)', (found) => found.length);
  await expect
    .poll(() => itemButtons(popup))
    .toEqual(expect.arrayContaining(ODD_NAMES.map((name) => `Open ${name}`)));
  expect(await markup()).toBe(0);

  const tabs = () => member.keyveil.control.evaluate(async () => (await chrome.tabs.query({})).length);
  const before = await tabs();
  for (const [at, name] of ODD_NAMES.entries()) {
    await popup.page.$eval(`[data-row="${ids[at]}"]`, (row) => row.click());
    await popup.click('Go to the site and fill');
    await popup.find('alert');
    expect(await popup.page.$eval('h1', (title) => title.textContent)).toBe(name);
    expect(await markup()).toBe(0);
    await popup.click('Edit');
    expect(await valueOf(popup, 'Name')).toBe(name);
    await popup.click('Back');
    await popup.find('button', 'Edit');
    await popup.click('Back');
    await popup.find('button', 'Open Email');
  }
  expect(await tabs()).toBe(before);
});

test('when a sync fails the popup says so, and keeps the vault and the time of the last good one', async () => {
  const popup = await openPopup(member);
  await popup.waitForText('Synced');
  const syncedAt = () => popup.page.$eval('footer time', (time) => time.dateTime);
  const undo = member.sandbox.intercept(({ response }) => (response.destroy(), 'handled'));
  await popup.click('Sync now');
  await popup.waitForText('You are using the vault as it was last synced.');
  const before = await syncedAt();
  await member.keyveil.sendRaw('vault.sync');
  expect([await syncedAt(), await popup.has('button', 'Open Email')]).toEqual([before, true]);
  undo();
  await popup.click('Sync now');
  await expect.poll(syncedAt).not.toBe(before);
});

test('the menu leads to the activity list, and to the admin page only for those who may open it', async () => {
  await member.keyveil.sendRaw('item.reveal', { id: member.ids.Email, path: 'login.password' });
  const popup = await openPopup(member);
  await popup.click('Menu');
  await popup.find('link', 'Self-check');
  await expectAccessible(member, popup);
  await member.setGrant('Manage', null);
  await member.sync();
  await popup.waitUntilGone('link', 'Admin page');
  await member.organization.setMember(member.memberId, { role: 'admin' });
  await member.sync();
  await popup.find('link', 'Admin page');
  await popup.click('Activity');
  await popup.waitForText(/Refused\s+Show a secret.*\s+Your access is “except passwords”/);
  await expectAccessible(member, popup);
});

test('a long list comes a page at a time', async () => {
  const collectionIds = [member.collections.Edit];
  await member.organization.importItems(
    Array.from({ length: 150 }, (_, at) => ({ name: `Bulk ${1000 + at}`, collectionIds })),
  );
  await member.sync();
  const popup = await openPopup(member);
  await popup.type('Search', 'bulk');
  await popup.waitForText('150 items');
  const rows = () => popup.page.$$eval('.item-name', (names) => names.map((name) => name.textContent));
  expect((await rows()).length).toBeLessThan(150);
  await expect
    .poll(async () => {
      await popup.page.evaluate(() => document.querySelector('.more button')?.click());
      return rows();
    })
    .toEqual(Array.from({ length: 150 }, (_, at) => `Bulk ${1000 + at}`));
});

test('before the first sync the popup says that it is waiting, and then why it failed', async () => {
  await member.keyveil.sendRaw('account.signOut');
  const held = [];
  const undo = member.sandbox.intercept(({ path, response }) => {
    if (path !== '/api/sync') return undefined;
    held.push(response);
    return 'handled';
  });
  await member.keyveil.sendRaw('account.signIn', {
    server: member.url,
    email: member.account.email,
    password: member.account.password,
  });
  const popup = await openPopup(member);
  await popup.find('progressbar', 'Fetching your vault');
  await expectAccessible(member, popup);
  await expect
    .poll(() => {
      for (const response of held.splice(0)) response.writeHead(200).end('<html>A proxy</html>');
      return popup.text();
    })
    .toMatch(/could not be fetched.*malformed/s);
  undo();
  await popup.click('Sync now');
  await popup.find('button', 'Open Email');
});
