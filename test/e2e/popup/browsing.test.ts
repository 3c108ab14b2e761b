// @also firefox
import { afterAll, beforeAll, expect, test } from 'vitest';
import { richLogin, SECRET } from '../../harness/items.ts';
import { EVERY_GRANT, signedInMember } from '../../harness/member.ts';
import { sharedBrowser } from '../../harness/shared-browser.ts';
import { addLogin } from '../../sandbox/sites/login.ts';
import { everythingIn, expectAccessible, itemButtons, openPopup } from './popup.ts';

let member, shop;
beforeAll(async () => {
  member = await signedInMember(sharedBrowser(), { collections: EVERY_GRANT });
  const { organization, collections } = member;
  shop = addLogin(member.sites, { host: 'shop.example', username: 'ada', password: SECRET });
  await member.addCollection('View/Nested', 'EditHidden');
  await member.addItem({
    name: 'Shop',
    username: 'ada',
    password: SECRET,
    uris: [shop.url],
    in: 'View/Nested',
  });
  const items = [
    richLogin('Email'),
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
  await member.sync();
});
afterAll(() => member?.close());

test('the first screen follows the active tab, with its items first and every item once', async () => {
  const popup = await openPopup(member);
  await popup.find('button', 'Open Shop');
  expect(await popup.has('button', 'Fill Shop')).toBe(false);
  const site = await member.keyveil.visit(shop.url);
  await popup.find('button', 'Fill Shop');
  expect(await itemButtons(popup)).toEqual(
    ['Shop', 'Card', 'Email', 'Guarded', 'Key', 'Note', 'Person'].map((name) => `Open ${name}`),
  );
  expect(await popup.names('button')).toEqual(
    expect.arrayContaining([
      'View Can view 6 items',
      'Collections in View',
      'Nested Can edit, except passwords 1 item',
    ]),
  );
  await expectAccessible(member, popup);

  await popup.page.bringToFront();
  await popup.click('Fill Shop');
  await popup.waitForText('Filled.');
  await site.bringToFront();
  await site.click('#submit');
  expect(await shop.nextAttempt()).toMatchObject({ accepted: true });
  await site.goto(member.sites.route('other.example', '/', '<h1>Other</h1>'));
  await popup.waitForText('No login matches this page.');
  await site.close();
});

test('search and collections narrow the list', async () => {
  const popup = await openPopup(member);
  await popup.click(/^Nested/);
  await expect.poll(() => itemButtons(popup)).toEqual(['Open Shop']);
  await popup.type('Search', 'email');
  await popup.click('Look in all items');
  await expect.poll(() => itemButtons(popup)).toEqual(['Open Email']);
});

test('the keyboard alone searches, opens and goes back', async () => {
  const popup = await openPopup(member);
  const { keyboard } = popup.page;
  const focused = () => popup.page.evaluate(() => document.activeElement.ariaLabel);
  await popup.find('button', 'Open Note');
  await keyboard.type('note');
  await keyboard.press('Enter');
  await popup.waitForText('Ring first');
  await keyboard.press('Escape');
  await expect.poll(() => itemButtons(popup)).toEqual(['Open Note']);
  await expect.poll(focused).toBe('Open Note');
  await keyboard.press('ArrowUp');
  expect(await focused()).toBe('Search');
  await keyboard.press('ArrowDown');
  expect(await focused()).toBe('Open Note');
  await keyboard.press('Escape');
  await popup.find('button', 'Open Email');
});

test('every type shows its plain fields, and a secret only when asked', async () => {
  const popup = await openPopup(member);
  const expected = {
    Card: /Visa.*•{10} 1234/s,
    Key: /ssh-ed25519/,
    Person: /Utrecht/,
    Note: /Ring first/,
    Email: /One-time code\s+\d{6}/,
  };
  for (const [name, text] of Object.entries(expected)) {
    await popup.click(`Open ${name}`);
    await popup.waitForText(text);
    expect(await everythingIn(popup)).not.toMatch(/marker|41111111/);
    if (name !== 'Email') await popup.click('Back');
  }
  await expectAccessible(member, popup);
  await popup.click('Show earlier password 1');
  await popup.waitForText(`${SECRET}-old`);
  await popup.click('Hide earlier password 1');
  await expect.poll(() => everythingIn(popup)).not.toContain(SECRET);
});

test('a restricted item says why, and its denied buttons stay with their reason', async () => {
  const popup = await openPopup(member, 'Shop');
  await popup.waitForText('View/Nested: Can edit, except passwords');
  for (const name of ['Show password', 'Copy password']) {
    const reason = await (
      await popup.find('button', name)
    ).evaluate((button) => button.ariaDisabled === 'true' && button.ariaDescribedByElements[0].textContent);
    expect(reason).toContain('except passwords');
  }
  expect(await popup.isDenied('Copy username')).toBe(false);
});

test('a protected item opens only with the master password', async () => {
  const popup = await openPopup(member, 'Guarded');
  await popup.type('Master password', 'a wrong one');
  await popup.click('Confirm');
  await popup.waitForText('That is not your master password.');
  expect(await popup.has('button', 'Copy username')).toBe(false);
  await popup.type('Master password', member.account.password);
  await popup.click('Confirm');
  await popup.waitForText('behind-the-prompt');
});
