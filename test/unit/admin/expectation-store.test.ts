import 'fake-indexeddb/auto';
import { beforeEach, expect, test, vi } from 'vitest';
import { subjectOf } from '../../../src/core/access/organization.ts';
import { changeExpectations, loadExpectations } from '../../../src/background/admin/expectation-store.ts';
import { readRecord, wipeDatabase, writeRecord } from '../../../src/platform/database.ts';
import { readEncrypted, encryptJsonRecord } from '../../../src/platform/encrypted-records.ts';
import { member, organization } from '../access/build.ts';

const recordKey = await crypto.subtle.generateKey({ name: 'AES-GCM', length: 256 }, false, [
  'encrypt',
  'decrypt',
]);
const subject = subjectOf(organization('bitwarden'), member('me', {}, { role: 'owner' }));

vi.mock('../../../src/background/account/session.ts', () => ({
  requireSession: async () => ({ recordKey }),
}));
vi.mock('../../../src/background/sync/vault.ts', () => ({
  requireVault: async () => ({ overview: { subject, collections: [] } }),
}));

const rule = (id: string) => ({
  who: { kind: 'group', id, name: 'Contractors' },
  rule: 'canFill',
  collection: null,
});

beforeEach(async () => {
  await wipeDatabase();
  await writeRecord('account', {});
});

test('changes from two pages both land, each rule once, and nothing is stored in clear', async () => {
  await Promise.all([
    changeExpectations('org', [rule('a'), rule('b')], []),
    changeExpectations('org', [rule('b'), rule('c')], []),
  ]);
  await changeExpectations('org', [], [rule('a')]);
  expect(new Set(await loadExpectations('org'))).toEqual(new Set([rule('b'), rule('c')]));
  const stored = await readRecord('expectations');
  expect(Object.keys(stored)).toEqual(['iv', 'data']);
  expect(Buffer.from(stored.data).includes('Contractors')).toBe(false);
});

test('past the limit nothing is added', async () => {
  await changeExpectations('org', [rule('first')], []);
  const many = Array.from({ length: 1000 }, (_, at) => rule(String(at)));
  await expect(changeExpectations('org', many, [])).rejects.toMatchObject({
    key: 'admin_tooManyExpectations',
  });
  expect(await loadExpectations('org')).toEqual([rule('first')]);
});

test('a record of a newer version is refused, not overwritten', async () => {
  await writeRecord('expectations', await encryptJsonRecord('expectations', { version: 2 }, recordKey));
  await expect(loadExpectations('org')).rejects.toMatchObject({ key: 'common_newerData' });
  await expect(changeExpectations('org', [rule('a')], [])).rejects.toMatchObject({ key: 'common_newerData' });
  expect(await readEncrypted('expectations', recordKey)).toEqual({ version: 2 });
});
