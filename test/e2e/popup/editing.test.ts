// @also live
// @module-tag slow
import { afterEach, beforeEach, expect, test } from 'vitest';
import { richLogin, SECRET, secretsOf } from '../../harness/items.ts';
import { axeViolations } from '../../harness/looks.ts';
import { EVERY_GRANT, signedInMember } from '../../harness/member.ts';
import { filesHolding } from '../../harness/profile.ts';
import { liveUrl } from '../../harness/servers.ts';
import { sharedBrowser } from '../../harness/shared-browser.ts';
import { encryptItem } from '../../sandbox/client.ts';
import { addLogin } from '../../sandbox/sites/login.ts';
import { openPopup, valueOf } from './popup.ts';

let member;
// A member for each test, as these leave policies, drafts and items behind.
beforeEach(async () => {
  member = await signedInMember(sharedBrowser(), { collections: EVERY_GRANT });
});
afterEach(() => member?.close());

const named = async (name: string) => (await member.account.items()).find((item) => item.name === name);

async function editing(name: string) {
  const popup = await openPopup(member, name);
  await popup.click('Edit');
  return popup;
}

async function save(popup) {
  await popup.click('Save');
  await popup.waitForText('Saved.');
}

test('a save changes what was typed, keeps the rest, and writes history', async () => {
  const { organization, owner } = member;
  const cipher = { ...encryptItem(richLogin('Lossless'), organization.key), organizationId: organization.id };
  cipher.login.fromTheFuture = { level: 3 };
  const { id } = await owner.request('POST', '/api/ciphers/create', {
    cipher,
    collectionIds: [member.collections.Edit],
  });
  const folderId = await member.account.createFolder('Elsewhere');
  await member.sync();
  const before = await owner.cipher(id);

  const popup = await editing('Lossless');
  await popup.type('Password', 'the next one');
  expect(await axeViolations(member.keyveil, popup.page)).toEqual([]);
  await member.account.request('PUT', `/api/ciphers/${id}/partial`, { folderId, favorite: true });
  await save(popup);

  const after = await member.account.cipher(id);
  const changed = {
    password: expect.any(String),
    passwordHistory: [expect.anything(), ...before.passwordHistory],
  };
  expect(secretsOf(after)).toEqual({ ...secretsOf(before), ...changed });
  expect(after).toMatchObject({
    name: before.name,
    notes: before.notes,
    fields: before.fields,
    folderId,
    favorite: true,
  });
  expect(after.login.fromTheFuture).toEqual({ level: 3 });
  const opened = await owner.item(id);
  expect([opened.login.password, opened.passwordHistory[0].password]).toEqual(['the next one', SECRET]);
});

test('when someone else saved first, nothing is overwritten and the typing stays', async () => {
  const id = await member.addItem({ ...richLogin('Contested'), in: 'Edit' });
  const popup = await editing('Contested');
  await popup.type('Notes', 'my notes');
  const { revisionDate: revision } = await member.owner.cipher(id);
  await member.organization.updateItem(id, {
    ...richLogin('Contested'),
    username: 'theirs',
    notes: 'their notes',
  });

  // Servers let a stale save through for up to two seconds. The sandbox is made to let any through.
  const undo = member.sandbox?.intercept(({ method, body }) => {
    if (method === 'PUT') delete body.lastKnownRevisionDate;
    return undefined;
  });
  expect(await member.outcome('edit.save', { id, revision, changes: { values: { notes: 'x' } } })).toBe(
    'edit_conflict',
  );
  await popup.click('Save');
  await popup.waitForText('Notes: their notes');
  expect(await valueOf(popup, 'Notes')).toBe('my notes');
  expect((await member.owner.item(id)).notes).toBe('their notes');

  undo?.();
  await popup.click('Put my changes on top');
  await save(popup);
  expect(await member.owner.item(id)).toMatchObject({ notes: 'my notes', login: { username: 'theirs' } });
});

test.skipIf(liveUrl)('typing outlives a failed network and a closed popup, but not a lock', async () => {
  const id = await member.addItem({ name: 'Drafted', in: 'Edit' });
  let popup = await editing('Drafted');
  await popup.type('Notes', 'typed-4f1c-offline');
  const undo = member.sandbox.intercept(({ method, response }) => {
    if (method !== 'PUT') return undefined;
    response.destroy();
    return 'handled';
  });
  await popup.click('Save');
  await popup.waitForText('Could not reach');
  undo();
  expect(await valueOf(popup, 'Notes')).toBe('typed-4f1c-offline');

  popup = await openPopup(member);
  await popup.click('Continue');
  expect(await valueOf(popup, 'Notes')).toBe('typed-4f1c-offline');
  expect(await filesHolding(member.keyveil.profile, 'typed-4f1c-offline')).toEqual([]);
  await save(popup);
  expect((await member.owner.item(id)).notes).toBe('typed-4f1c-offline');

  popup = await editing('Drafted');
  await popup.type('Notes', 'never saved');
  await expect.poll(async () => (await member.keyveil.sendRaw('edit.drafts')).value).toHaveLength(1);
  await popup.click('Lock');
  await popup.type('Master password', member.account.password);
  await popup.click('Unlock');
  await popup.find('button', 'Open Drafted');
  expect((await member.keyveil.sendRaw('edit.drafts')).value).toEqual([]);
});

test('a new item in an "except passwords" collection comes with a warning, and a password within policy', async () => {
  await member.organization.setPolicy(2, { minLength: 31, minNumbers: 6, useNumbers: true });
  await member.sync();
  const popup = await openPopup(member);
  await popup.click('New item');
  await popup.type('Name', 'Handed in');
  await popup.type('Owner', 'Example Ltd');
  expect(await popup.isDenied('Save')).toBe(true);
  await popup.click('EditHidden', 'checkbox');
  await popup.waitForText('you will not see its password again');
  await popup.click('Generate a password');
  await popup.type('Length', '8');
  await popup.waitForText('Keyveil uses 31');
  expect(await axeViolations(member.keyveil, popup.page)).toEqual([]);
  await popup.click('Use this');
  await popup.find('button', 'Show password');
  await expect.poll(() => popup.page.$eval('[type=password]', (input) => input.value)).not.toBe('');
  await save(popup);

  expect((await named('Handed in')).login.password).toMatch(/^(?=(.*\d){6}).{31}$/);
  await popup.click('Open Handed in');
  expect(await popup.isDenied('Show password')).toBe(true);
});

test('the generator makes a passphrase, and copies it', async () => {
  const popup = await openPopup(member);
  await popup.click('Menu');
  await popup.click('Generator');
  await popup.type('Type', 'Passphrase');
  await popup.type('Separator', '.');
  await popup.waitForText(/([a-z-]+\.){5}[a-z-]+/);
  await popup.click('Copy');
  await popup.waitForText('The clipboard is cleared in 30 seconds.');
  expect(await member.keyveil.readClipboard()).toBe(await popup.page.$eval('output', (made) => made.value));
});

test('the login on a page is saved, and later its password is updated', async () => {
  const { url } = addLogin(member.sites, { host: 'shop.example' });
  const site = await member.keyveil.visit(url);
  await site.type('#username', 'ada');
  await site.type('#password', 'first');
  const popup = await openPopup(member);
  await popup.click('Save the login on this page');
  await save(popup);
  const { id, login } = await named('shop.example');
  expect(login).toMatchObject({ username: 'ada', password: 'first', uris: [{ uri: new URL(url).origin }] });

  await popup.find('button', 'Fill shop.example');
  await site.type('#password', ' and second');
  await popup.click('Save the login on this page');
  await popup.click('Update the password of shop.example');
  await popup.click('Save');
  await expect.poll(async () => (await member.account.item(id)).login.password).toBe('first and second');
  await site.close();
});

test('a clone has the secrets but not the passkey, and a personal item moves whole', async () => {
  const id = await member.account.createItem({ ...richLogin('Mine'), itemKey: false });
  await member.sync();
  const before = await member.account.item(id);
  const popup = await openPopup(member, 'Mine');
  await popup.click('Clone');
  await save(popup);
  const clone = await named('Mine (clone)');
  expect(clone).toMatchObject({
    fields: before.fields,
    login: { password: SECRET, uris: before.login.uris },
  });
  expect(clone.login.fido2Credentials ?? []).toEqual([]);

  await popup.click('Assign to collections');
  await popup.click('Manage', 'checkbox');
  await popup.click('Save');
  await popup.waitForText('Manage: Can');
  const { login, fields, passwordHistory, notes } = before;
  expect(await member.owner.item(id)).toMatchObject({ login, fields, passwordHistory, notes });
});

test('assigning leaves an item in a collection that the member can only view', async () => {
  const { View, Edit, Manage } = member.collections;
  const id = await member.organization.createItem({ name: 'Two places' }, [View, Edit]);
  await member.sync();
  const assign = (...collectionIds) =>
    member.outcome('edit.assign', { id, organizationId: member.organization.id, collectionIds });
  expect(await assign(Edit, member.collections.ViewHidden)).toBe('rule_viewOnly');
  expect(await assign(View, Manage)).toBe('allowed');
  expect((await member.owner.cipher(id)).collectionIds.toSorted()).toEqual([View, Manage].toSorted());
});

test('a view-only item takes a folder and a favourite; an editable one goes to the trash and back', async () => {
  const id = await member.addItem({ name: 'Filed', in: 'View' });
  await member.addItem({ name: 'Binned', in: 'Edit' });
  const popup = await openPopup(member);
  for (const name of ['Menu', 'Folders', 'New folder']) await popup.click(name);
  await popup.type('Name', 'Daily');
  await popup.click('Save');
  await popup.find('button', 'Rename folder Daily');
  await popup.click('Back');
  await popup.find('button', 'Sign out');
  await popup.click('Back');
  await popup.click('Open Filed');
  await popup.click('Favourite');
  await popup.page.waitForSelector('[aria-pressed=true]');
  await popup.type('Folder', 'Daily');
  const folder = (await member.account.folders()).find(({ name }) => name === 'Daily');
  await expect.poll(() => member.account.cipher(id)).toMatchObject({ favorite: true, folderId: folder.id });

  for (const name of ['Back', 'Open Binned', 'Move to trash', 'Trash 1', 'Open Binned', 'Restore'])
    await popup.click(name);
  await popup.waitForText('Nothing here');
  expect((await named('Binned')).deletedDate).toBeNull();
});

test('the policies on personal items and item types are obeyed', async () => {
  const { organization, collections } = member;
  await organization.setPolicy(5);
  await organization.setPolicy(15);
  await member.sync();
  const create = (type, owner) =>
    member.outcome('edit.create', {
      id: 'draft',
      type,
      changes: { values: { name: 'Ruled' } },
      placing: { ...owner, folderId: null },
    });
  const shared = { organizationId: organization.id, collectionIds: [collections.Edit] };
  expect(await create(1, { organizationId: null, collectionIds: [] })).toBe('rule_noPersonalItems');
  expect(await create(3, shared)).toBe('rule_typeRestricted');
  expect(await create(2, shared)).toBe('allowed');

  const popup = await openPopup(member);
  await popup.click('New item');
  await popup.waitForText('does not allow new personal items');
  await popup.click('Edit', 'checkbox');
  await expect.poll(() => popup.isDenied('Save')).toBe(false);
  await popup.type('Type', 'Card');
  await expect.poll(() => popup.isDenied('Save')).toBe(true);
});
