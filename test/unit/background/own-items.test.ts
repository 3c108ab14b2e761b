// @also live
import { afterAll, beforeEach, expect, test } from 'vitest';
import { signedInMember } from '../../harness/member.ts';
import { startBackground } from '../../harness/node-background.ts';
import { encrypt, encryptItem } from '../../sandbox/client.ts';
import { makeKey } from '../../sandbox/client/crypto.ts';
import { newLogin, PERSONAL } from './writing-member.ts';

const member = await signedInMember(startBackground(), { collections: { Desk: 'Edit' } });
const { keyveil, account } = member;
afterAll(member.close);
beforeEach(member.unlock);

test('a favourite keeps the folder that was chosen elsewhere, and a folder the favourite', async () => {
  const [id, folderId] = [await account.createItem({ name: 'Filed' }), await account.createFolder('Work')];
  await member.sync();
  await account.request('PUT', `/api/ciphers/${id}/partial`, { folderId, favorite: false });
  await keyveil.send('edit.organise', { id, favorite: true });
  expect(await account.cipher(id)).toMatchObject({ folderId, favorite: true });
  await account.request('PUT', `/api/ciphers/${id}/partial`, { folderId, favorite: false });
  await keyveil.send('edit.organise', { id, folderId: null });
  expect(await account.cipher(id)).toMatchObject({ folderId: null, favorite: false });
});

const generated = async () => (await keyveil.send('edit.generated')).map(({ text }) => text);

test('a generated password outlives a lock and a restart, encrypted, until it is saved or cleared', async () => {
  await keyveil.send('edit.copyGenerated', { text: 'made-and-copied' });
  await keyveil.send('edit.keepGenerated', { text: 'made-and-used' });
  await member.lock();
  expect(await member.outcome('edit.generated')).toBe('account_locked');
  const { generated: record } = await keyveil.stored('records');
  expect(Buffer.from(record.data).toString('latin1')).not.toContain('made-and');
  await keyveil.restartBrowser();
  await member.unlock();
  expect(await generated()).toEqual(['made-and-used', 'made-and-copied']);

  // From here on the item's grants and re-prompt decide who sees it.
  await keyveil.send('edit.create', newLogin({ name: 'Site', 'login.password': 'made-and-used' }));
  expect(await generated()).toEqual(['made-and-copied']);
  await keyveil.send('edit.clearGenerated');
  expect(await generated()).toEqual([]);
});

test("the generator's history holds the last twenty, each once", async () => {
  for (const at of [...Array(25).keys(), 24]) await keyveil.send('edit.keepGenerated', { text: `made${at}` });
  expect(await generated()).toEqual(Array.from({ length: 20 }, (_, at) => `made${24 - at}`));
});

/** A login whose username, notes, first address, first field's value and second field's name do not decrypt. */
async function addDamaged(name: string) {
  const uris = ['https://damaged.example', `https://${name}.example`, 'https://unvouched.example'];
  const fields = [
    { name: 'Branch', value: 'lost' },
    { name: 'lost', value: 'Utrecht' },
  ];
  const body = encryptItem({ name, password: 'whole password', uris, fields }, account.userKey);
  const damaged = () => encrypt('https://damaged.example', makeKey());
  const { login } = body;
  [login.username, body.notes, login.uris[0].uri] = [damaged(), damaged(), damaged()];
  [body.fields[0].value, body.fields[1].name] = [damaged(), damaged()];
  login.uris[2].uriChecksum = damaged();
  const stored = await account.request('POST', '/api/ciphers', {
    ...body,
    encryptedFor: await account.userId(),
  });
  await member.sync();
  return account.cipher(stored.id);
}

test('a damaged field is marked, a damaged address matches nothing, and the rest of the item works', async () => {
  const { id } = await addDamaged('shown');
  const view = await keyveil.send('item.view', { id });
  expect(view).toMatchObject({
    name: 'shown',
    broken: false,
    damagedUris: 2,
    uris: [{ uri: 'https://shown.example' }],
  });
  const damaged = view.fields.filter((field) => field.damaged).map(({ path }) => path);
  expect(damaged).toEqual(['login.username', 'fields.0', 'notes']);
  expect(await keyveil.send('item.reveal', { id, path: 'login.password' })).toBe('whole password');
  expect(await member.outcome('item.copy', { id, path: 'login.username' })).toBe('gate_fieldDamaged');
  for (const [host, count] of Object.entries({ shown: 1, damaged: 0, unvouched: 0 })) {
    const tabId = await keyveil.openTab(`https://${host}.example/`);
    expect((await keyveil.send('fill.matches', { tabId })).items, host).toHaveLength(count);
  }
});

test('a save passes damaged ciphertext through as it is, until the member types over it', async () => {
  const before = await addDamaged('edited');
  const { id } = before;
  const { item } = await keyveil.send('edit.open', { kind: 'edit', id });
  const [first, second] = item.form.fields;
  expect(item.damaged).toEqual(['login.username', 'fields.0', 'fields.1', 'notes', 'login.uris']);
  const changes = {
    values: { 'login.username': 'typed again' },
    uris: { put: [{ at: null, uri: 'https://added.example', match: null }] },
    fields: {
      put: [
        { ...first, name: 'Office' },
        { ...second, value: 'Delft' },
      ],
    },
  };
  await keyveil.send('edit.save', { id, revision: item.revision, changes });
  const damagedParts = ({ notes, login, fields }) => [
    notes,
    login.uris.slice(0, 3),
    fields[0].value,
    fields[1].name,
  ];
  expect(damagedParts(await account.cipher(id))).toEqual(damagedParts(before));
  expect(await keyveil.send('item.view', { id })).toMatchObject({ subtitle: 'typed again', damagedUris: 2 });
});

test('an item with a damaged field is neither cloned nor shared, which would encrypt it anew', async () => {
  const { id, revisionDate: revision } = await addDamaged('kept');
  const shared = { id, organizationId: member.organization.id, collectionIds: [member.collections.Desk] };
  expect(await member.outcome('edit.clone', { id, revision, changes: {}, placing: PERSONAL })).toBe(
    'gate_fieldDamaged',
  );
  expect(await member.outcome('edit.assign', shared)).toBe('gate_fieldDamaged');
});
