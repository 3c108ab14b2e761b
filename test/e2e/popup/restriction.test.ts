// @also firefox live
import { afterAll, beforeAll, expect, test } from 'vitest';
import { richLogin, SECRET, secretsOf } from '../../harness/items.ts';
import { EVERY_GRANT, signedInMember } from '../../harness/member.ts';
import { liveUrl } from '../../harness/servers.ts';
import { sharedBrowser } from '../../harness/shared-browser.ts';
import { everythingIn, openPopup, valueOf } from './popup.ts';

let member;
beforeAll(async () => {
  member = await signedInMember(sharedBrowser(), { collections: EVERY_GRANT });
});
afterAll(() => member?.close());

async function restrictedItem(name: string) {
  const id = await member.addItem({ ...richLogin(name), in: 'EditHidden' });
  const before = await member.owner.cipher(id);
  const save = (changes) => member.outcome('edit.save', { id, revision: before.revisionDate, changes });
  return { id, before, save };
}

const isReadOnly = async (popup, label) =>
  (await popup.find('textbox', label)).evaluate((input) => input.readOnly);

test('cloneOrMove: a restricted item is not cloned or moved', async () => {
  const { id, before } = await restrictedItem('Stays put');
  const popup = await openPopup(member, 'Stays put');
  expect(await popup.isDenied('Clone')).toBe(true);
  expect(await popup.isDenied('Assign to collections')).toBe(true);
  await popup.click('Clone');
  await popup.waitForText('you cannot clone or move this item');

  const shared = { organizationId: member.organization.id, collectionIds: [member.collections.Edit] };
  const clone = (owner) =>
    member.outcome('edit.clone', {
      id,
      revision: before.revisionDate,
      changes: {},
      placing: { ...owner, folderId: null },
    });
  expect([
    await clone({ organizationId: null, collectionIds: [] }),
    await clone(shared),
    await member.outcome('edit.open', { kind: 'clone', id }),
    await member.outcome('edit.assign', { id, ...shared }),
  ]).toEqual(Array(4).fill('rule_restrictedStays'));
  expect(await member.owner.cipher(id)).toEqual(before);
  expect((await member.account.items()).filter(({ name }) => name === 'Stays put')).toHaveLength(1);
});

test('editHiddenField: no edit touches a secret or brings one to the surface', async () => {
  const { id, before, save } = await restrictedItem('Hidden fields');
  const put = (row) => ({ fields: { put: [{ value: null, linkedId: null, ...row }] } });
  const attempts = {
    'a new password': { values: { 'login.password': 'mine' } },
    'a right guess at the password': { values: { 'login.password': SECRET } },
    'no seed': { values: { 'login.totp': '' } },
    'a hidden field renamed': put({ at: 1, type: 1, name: 'username' }),
    'a hidden field made text': put({ at: 1, type: 0, name: 'PIN' }),
    'a hidden field removed': { fields: { remove: [1] } },
    'a link to the password renamed': put({ at: 2, type: 3, name: 'search', linkedId: 101 }),
    'a link turned to the password': put({ at: 3, type: 3, name: 'user', linkedId: 101 }),
    'a text field made a link': put({ at: 0, type: 3, name: 'Account', linkedId: 101 }),
    'a new link to the password': put({ at: null, type: 3, name: 'search', linkedId: 101 }),
  };
  for (const [what, changes] of Object.entries(attempts)) {
    expect(await save(changes), what).toBe('rule_passwordsHidden');
  }
  expect(await save({ values: { 'fields.1': 'x' } })).toBe('gate_noSuchField');
  expect(await member.owner.cipher(id)).toEqual(before);
  expect(JSON.stringify(await member.keyveil.sendRaw('edit.open', { kind: 'edit', id }))).not.toContain(
    SECRET,
  );
});

test('editHiddenField: a permitted edit carries every secret over unchanged', async () => {
  const { id, before } = await restrictedItem('Carried over');
  const popup = await openPopup(member, 'Carried over');
  await popup.click('Edit');
  await popup.type('Notes', 'second notes');
  await popup.type('Username', 'new@example.com');
  await popup.type('Value of field 1', '9000');
  expect(await isReadOnly(popup, 'Label of field 2')).toBe(true);
  for (const name of [
    'Show password',
    'Generate a password',
    'Remove field 2',
    'Remove field 3',
    'Add field: Hidden',
  ]) {
    expect(await popup.isDenied(name), name).toBe(true);
  }
  expect(await everythingIn(popup)).not.toContain(SECRET);
  await popup.click('Save');
  await popup.waitForText('Saved.');

  expect(secretsOf(await member.owner.cipher(id))).toEqual(secretsOf(before));
  const saved = await member.owner.item(id);
  expect([saved.notes, saved.login.username, saved.fields[0].value]).toEqual([
    'second notes',
    'new@example.com',
    '9000',
  ]);
});

test('editAddresses: the addresses and match rules of a restricted item stay', async () => {
  const { id, before, save } = await restrictedItem('Addresses');
  const attempts = [
    { put: [{ at: null, uri: 'https://mine.example', match: null }] },
    { put: [{ at: 0, uri: 'https://mine.example', match: null }] },
    { put: [{ at: 0, uri: 'https://mail.example/login', match: 4 }] },
    { remove: [0] },
  ];
  for (const uris of attempts) expect(await save({ uris })).toBe('rule_addressesLocked');
  expect(await save({ values: { 'login.uris': 'https://mine.example' } })).toBe('gate_noSuchField');
  expect(await member.owner.cipher(id)).toEqual(before);

  const popup = await openPopup(member, 'Addresses');
  await popup.click('Edit');
  expect(await isReadOnly(popup, 'Address 1')).toBe(true);
  expect(await popup.isDenied('Add address')).toBe(true);
  await popup.waitForText('you cannot change where this password is filled');
});

test.skipIf(liveUrl)('saveReply: no reply but a sync loosens a restriction', async () => {
  const { id, before, save } = await restrictedItem('Generous replies');
  const undo = member.sandbox.intercept((exchange) => {
    if (exchange.path === '/api/sync') return { status: 400, body: { message: 'No sync now' } };
    if (!exchange.path.startsWith(`/api/ciphers/${id}`)) return undefined;
    const reply = exchange.answer();
    return { ...reply, body: { ...reply.body, viewPassword: true, edit: true } };
  });
  const reveal = () => member.outcome('item.reveal', { id, path: 'login.password' });
  try {
    expect(await save({ values: { 'login.password': 'mine' } })).toBe('rule_passwordsHidden');
    expect(await save({ values: { notes: 'changed' } })).toBe('allowed');
    expect(await reveal()).toBe('rule_passwordsHidden');
    for (const change of [{ favorite: true }, { folderId: null }]) {
      expect(await member.keyveil.sendRaw('edit.organise', { id, ...change })).toEqual({
        ok: true,
        value: { synced: false },
      });
      expect(await reveal()).toBe('rule_passwordsHidden');
    }
  } finally {
    undo();
  }
  expect(secretsOf(await member.owner.cipher(id))).toEqual(secretsOf(before));
});

/** An item in a collection of its own, whose grant the test can lower. */
async function lowerable(name: string) {
  await member.addCollection(name, 'Edit');
  const id = await member.addItem({ ...richLogin(name), in: name });
  return { id, lower: () => member.setGrant(name, 'EditHidden') };
}

test('loweredGrant: an open item masks again when the grant is lowered', async () => {
  const { lower } = await lowerable('Lowered view');
  const popup = await openPopup(member, 'Lowered view');
  await popup.click('Show password');
  await popup.waitForText(SECRET);
  await lower();
  await popup.click('Sync now');
  await popup.waitForText('Restricted item');
  expect(await everythingIn(popup)).not.toContain(SECRET);
  expect(await popup.isDenied('Show password')).toBe(true);
});

test('loweredGrant: the editor and its draft give up a secret when the grant is lowered', async () => {
  const { id, lower } = await lowerable('Lowered draft');
  const popup = await openPopup(member, 'Lowered draft');
  await popup.click('Edit');
  await popup.click('Show field 2');
  await popup.type('Password', `${SECRET}!`);
  await popup.type('Notes', 'still mine');
  await expect.poll(() => everythingIn(popup)).toContain(`${SECRET}-pin`);
  await lower();
  await popup.click('Sync now');
  await popup.waitForText('stay as they are');
  expect(await everythingIn(popup)).not.toContain(SECRET);
  expect(await valueOf(popup, 'Notes')).toBe('still mine');
  const reopened = JSON.stringify(await member.keyveil.sendRaw('edit.open', { kind: 'edit', id }));
  expect(reopened).toContain('still mine');
  expect(reopened).not.toContain(SECRET);
});

test('a grant that was lowered since the last sync already stops a change of password', async () => {
  const { id, lower } = await lowerable('Lowered unseen');
  const { revisionDate: revision } = await member.owner.cipher(id);
  await lower();
  const changes = { values: { 'login.password': 'mine' } };
  expect(await member.outcome('edit.save', { id, revision, changes })).toBe('rule_passwordsHidden');
});
