import { readdirSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { openAs, viewOf } from '../../../src/background/gate/item-view.ts';
import { readField } from '../../../src/background/gate/read-field.ts';
import { Secret } from '../../../src/core/item/secret.ts';
import { sectionOf } from '../../../src/core/item/types.ts';
import { openOrganizationKeys } from '../../../src/core/vault/organization-keys.ts';
import { indexed, recordedAccount, recording } from './replies.ts';

vi.mock('webextension-polyfill', () => ({ default: {} }));

const expected = recording('expected');
const accounts = readdirSync(new URL('../../fixtures/recordings/accounts', import.meta.url));

const textOf = (value) => (value instanceof Secret ? value.expose() : value);

/** Every value that the official CLI printed for an item, by Keyveil's path. */
function valuesOf(item) {
  const section = sectionOf(item.type);
  const own = Object.entries(item[section]).filter(
    ([name, value]) => typeof value === 'string' && !name.endsWith('Date'),
  );
  return Object.fromEntries([
    ...own.map(([name, value]) => [`${section}.${name}`, value]),
    ...item.fields.map((field, at) => [`fields.${at}`, field.linkedId ? item.login.password : field.value]),
    ...item.passwordHistory.map(({ password }, at) => [`history.${at}`, password]),
  ]);
}

test.each(accounts)('%s decrypts to what the official CLI printed', async (file) => {
  const { email, body, userKey } = await recordedAccount(file.replace('.json', ''));
  const { vault, index, written } = await indexed(body, userKey);
  const keys = await openOrganizationKeys(index.head.keys, userKey);
  const { subject, collections, folders } = vault.overview;

  const access = {};
  for (const [id, stored] of written) {
    const want = expected.items[id];
    const rights = vault.access(id);
    const item = openAs(JSON.parse(stored), keys.get(want.organizationId) ?? userKey, subject, rights);
    const view = viewOf(item);
    expect(vault.summary(id)).toMatchObject({
      name: want.name,
      type: want.type,
      broken: false,
      reprompt: want.reprompt === 1,
      state: want.deletedDate ? 'trashed' : 'active',
    });
    expect(view.notes).toBe(want.notes ?? '');
    expect(view.uris).toEqual((want.login?.uris ?? []).map(({ uri, match = null }) => ({ uri, match })));
    expect(view.attachments).toEqual(want.attachments.map(({ fileName }) => fileName));
    expect(view.fields.flatMap(({ name }) => name ?? [])).toEqual(want.fields.map(({ name }) => name));

    const fillable = { ...item, access: { ...rights, state: 'active' } };
    const paths = [...view.fields, ...view.history].map(({ path }) => path);
    expect(
      Object.fromEntries(paths.map((path) => [path, textOf(readField(fillable, 'fill', path))])),
    ).toEqual(valuesOf(want));
    if (want.organizationId)
      access[id] = (rights.edit ? 'Edit' : 'View') + (rights.viewPassword ? '' : 'Hidden');
  }

  expect(written).toHaveLength(body.ciphers.length);
  // The recording lists no access for the Owner, who holds every organisation item.
  const shared = Object.keys(expected.items).filter((id) => expected.items[id].organizationId);
  expect(access).toEqual(expected.access[email] ?? Object.fromEntries(shared.map((id) => [id, 'Edit'])));
  expect(collections).toHaveLength(body.collections.length);
  for (const { id, name } of collections) expect(name).toBe(expected.collections[id]);
  expect(folders.map(({ name }) => name)).toEqual(body.folders.map(({ id }) => expected.folders[id]));
});
