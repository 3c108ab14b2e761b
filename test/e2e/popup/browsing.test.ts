// @also firefox
import { afterAll, beforeAll, expect, test } from 'vitest';
import { isFirefox } from '../../harness/launch.ts';
import { axeViolations } from '../../harness/looks.ts';
import { addLogin } from '../../sandbox/sites/login.ts';
import { everythingIn, richLogin, SECRET, type Stage, startStage, valueOf } from './stage.ts';

const ODD_NAMES = [
  '<img src=x onerror=alert(1)>',
  `O'Brien &amp; <b>Sons</b>`,
  '🔐 "共有" $1 {name}',
  'مرحبا \u202Eabc',
];

let stage: Stage;
let shop;
beforeAll(async () => {
  stage = await startStage();
  const { organization, collections, memberId } = stage;
  shop = addLogin(stage.world.sites, { host: 'shop.example', username: 'ada', password: SECRET });
  const nested = await organization.createCollection('View/Nested', {
    members: { [memberId]: 'EditHidden' },
  });
  await organization.createItem({ name: 'Shop', username: 'ada', password: SECRET, uris: [shop.url] }, [
    nested,
  ]);
  const items = [
    richLogin('Desk'),
    { name: 'Card', card: { brand: 'Visa', number: '4111111111111234', code: '737' } },
    {
      name: 'Key',
      sshKey: { privateKey: `${SECRET}\nline`, publicKey: 'ssh-ed25519 AAAA', keyFingerprint: 'SHA256:x' },
    },
    { name: 'Person', identity: { firstName: 'Ada', city: 'Utrecht' } },
    { name: 'Note', note: true, notes: 'Ring first' },
    { name: 'Guarded', username: 'behind-the-prompt', password: 'x', reprompt: true },
  ];
  await organization.importItems(items.map((item) => ({ ...item, collectionIds: [collections.View] })));
  await stage.sync();
});
afterAll(() => stage?.close());

const opens = async (popup) => (await popup.names('button')).filter((name) => name.startsWith('Open '));
const sound = async (popup) =>
  isFirefox || expect(await axeViolations(stage.keyveil, popup.page)).toEqual([]);

test('the first screen follows the active tab, with its items first and every item once', async () => {
  const popup = await stage.popup();
  await popup.find('button', 'Open Shop');
  expect(await popup.has('button', 'Fill Shop')).toBe(false);
  const site = await stage.keyveil.visit(shop.url);
  await popup.find('button', 'Fill Shop');
  expect(await opens(popup)).toEqual(
    ['Shop', 'Card', 'Desk', 'Guarded', 'Key', 'Note', 'Person'].map((name) => `Open ${name}`),
  );
  expect(await popup.names('button')).toEqual(
    expect.arrayContaining([
      'View Can view 6 items',
      'Collections in View',
      'Nested Can edit, except passwords 1 item',
    ]),
  );
  await sound(popup);

  await popup.page.bringToFront();
  await popup.click('Fill Shop');
  await popup.waitForText('Filled.');
  await site.bringToFront();
  await site.click('#submit');
  expect(await shop.nextAttempt()).toMatchObject({ accepted: true });
  await site.goto(stage.world.sites.route('other.example', '/', '<h1>Other</h1>'));
  await popup.waitForText('No login matches this page.');
  await site.close();
});

test('search and collections narrow the list', async () => {
  const popup = await stage.popup();
  await popup.click(/^Nested/);
  await expect.poll(() => opens(popup)).toEqual(['Open Shop']);
  await popup.type('Search', 'desk');
  await popup.click('Look in all items');
  await expect.poll(() => opens(popup)).toEqual(['Open Desk']);
});

test('the keyboard alone searches, opens and goes back', async () => {
  const popup = await stage.popup();
  const { keyboard } = popup.page;
  const focused = () => popup.page.evaluate(() => document.activeElement.ariaLabel);
  await popup.find('button', 'Open Note');
  await keyboard.type('note');
  await keyboard.press('Enter');
  await popup.waitForText('Ring first');
  await keyboard.press('Escape');
  await expect.poll(() => opens(popup)).toEqual(['Open Note']);
  await expect.poll(focused).toBe('Open Note');
  await keyboard.press('ArrowUp');
  expect(await focused()).toBe('Search');
  await keyboard.press('ArrowDown');
  expect(await focused()).toBe('Open Note');
  await keyboard.press('Escape');
  await popup.find('button', 'Open Desk');
});

test('every type shows its plain fields, and a secret only when asked', async () => {
  const popup = await stage.popup();
  const expected = {
    Card: /Visa.*•{10} 1234/s,
    Key: /ssh-ed25519/,
    Person: /Utrecht/,
    Note: /Ring first/,
    Desk: /One-time code\s+\d{6}/,
  };
  for (const [name, text] of Object.entries(expected)) {
    await popup.click(`Open ${name}`);
    await popup.waitForText(text);
    expect(await everythingIn(popup)).not.toMatch(/marker|41111111/);
    if (name !== 'Desk') await popup.click('Back');
  }
  await sound(popup);
  await popup.click('Show earlier password 1');
  await popup.waitForText(`${SECRET}-old`);
  await popup.click('Hide earlier password 1');
  await expect.poll(() => everythingIn(popup)).not.toContain(SECRET);
});

test('a restricted item says why, and its denied buttons stay with their reason', async () => {
  const popup = await stage.popup('Shop');
  await popup.waitForText('View/Nested: Can edit, except passwords');
  for (const name of ['Show password', 'Copy password']) {
    const reason = await (
      await popup.find('button', name)
    ).evaluate((button) => button.ariaDisabled === 'true' && button.ariaDescribedByElements[0].textContent);
    expect(reason).toContain('except passwords');
  }
  expect(await popup.isDenied('Copy username')).toBe(false);
});

test('a restricted note is not marked as hidden, and says that all of it shows', async () => {
  await stage.add('ViewHidden', { name: 'Rota', note: true, notes: 'Ada on Mondays' });
  const popup = await stage.popup();
  await popup.type('Search', 'Rota');
  await popup.waitForText('1 item');
  expect(await popup.text()).not.toContain('Restricted');
  await popup.click('Open Rota');
  await popup.waitForText('nothing in this item is hidden');
  expect(await popup.text()).toContain('Ada on Mondays');
});

test('a protected item opens only with the master password', async () => {
  const popup = await stage.popup('Guarded');
  await popup.type('Master password', 'a wrong one');
  await popup.click('Confirm');
  await popup.waitForText('That is not your master password.');
  expect(await popup.has('button', 'Copy username')).toBe(false);
  await popup.type('Master password', stage.member.password);
  await popup.click('Confirm');
  await popup.waitForText('behind-the-prompt');
});

test('names stay text, and a javascript: address is never opened', async () => {
  const { organization, memberId } = stage;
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
  await stage.sync();
  const popup = await stage.popup();
  const markup = () => popup.page.$$eval('#app :is(img, b, a)', (found) => found.length);
  await expect
    .poll(() => opens(popup))
    .toEqual(expect.arrayContaining(ODD_NAMES.map((name) => `Open ${name}`)));
  expect(await markup()).toBe(0);

  const tabs = () => stage.keyveil.control.evaluate(async () => (await chrome.tabs.query({})).length);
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
    await popup.find('button', 'Open Desk');
  }
  expect(await tabs()).toBe(before);
});

test('when a sync fails the popup says so, and keeps the vault and the time of the last good one', async () => {
  const popup = await stage.popup();
  await popup.waitForText('Synced');
  const syncedAt = () => popup.page.$eval('footer time', (time) => time.dateTime);
  const undo = stage.world.sandbox!.intercept(({ response }) => (response.destroy(), 'handled'));
  await popup.click('Sync now');
  await popup.waitForText('You are using the vault as it was last synced.');
  const before = await syncedAt();
  await stage.raw('vault.sync');
  expect([await syncedAt(), await popup.has('button', 'Open Desk')]).toEqual([before, true]);
  undo();
  await popup.click('Sync now');
  await expect.poll(syncedAt).not.toBe(before);
});

test('the menu leads to the activity list, and to the admin page only for those who may open it', async () => {
  const { value } = await stage.raw('vault.list', { search: 'Shop' });
  await stage.raw('item.reveal', { id: value.items[0].id, path: 'login.password' });
  const popup = await stage.popup();
  await popup.click('Menu');
  await popup.find('link', 'Self-check');
  await sound(popup);
  await stage.organization.setGrant(stage.memberId, stage.collections.Manage, null);
  await stage.sync();
  await popup.waitUntilGone('link', 'Admin page');
  await stage.organization.setMember(stage.memberId, { role: 'admin' });
  await stage.sync();
  await popup.find('link', 'Admin page');
  await popup.click('Activity');
  await popup.waitForText(/Refused\s+Show a secret.*\s+Your access is “except passwords”/);
  await sound(popup);
});

test('a long list comes a page at a time', async () => {
  const collectionIds = [stage.collections.Edit];
  await stage.organization.importItems(
    Array.from({ length: 150 }, (_, at) => ({ name: `Bulk ${1000 + at}`, collectionIds })),
  );
  await stage.sync();
  const popup = await stage.popup();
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
  await stage.raw('account.signOut');
  const held = [];
  const undo = stage.world.sandbox!.intercept(({ path, response }) => {
    if (path !== '/api/sync') return undefined;
    held.push(response);
    return 'handled';
  });
  await stage.raw('account.signIn', {
    server: stage.world.url,
    email: stage.member.email,
    password: stage.member.password,
  });
  const popup = await stage.popup();
  await popup.find('progressbar', 'Fetching your vault');
  await sound(popup);
  await expect
    .poll(() => {
      for (const response of held.splice(0)) response.writeHead(200).end('<html>A proxy</html>');
      return popup.text();
    })
    .toMatch(/could not be fetched.*malformed/s);
  undo();
  await popup.click('Sync now');
  await popup.find('button', /^Open Bulk/);
});
