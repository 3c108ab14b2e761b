import { expect, test } from 'vitest';
import { keyBytes } from '../../../src/core/crypto/keys.ts';
import { listItems } from '../../../src/core/vault/search.ts';
import { caseData } from '../../harness/cases.ts';
import { encryptItem } from '../../sandbox/client.ts';
import { indexed, recordedAccount } from './replies.ts';

const { body, userKey } = await recordedAccount('view');

/** The names that a search lists in a vault of these items. */
async function found(items, search = '') {
  const ciphers = items.map((item, at) => ({
    ...encryptItem(item, Buffer.from(keyBytes(userKey))),
    id: `item-${at}`,
  }));
  const { index } = await indexed({ ...body, ciphers }, userKey);
  return listItems(index, { search, offset: 0, limit: 50 }).items.map(({ name }) => name);
}

test.each([
  ...caseData('search').cases,
  { item: { name: 'lodz' }, search: 'ŁÓDŹ' },
  { item: { name: "O'Neill" }, search: 'oneill' },
  { item: { name: 'Sœur Þóra' }, search: 'soeur thora' },
  { item: { name: 'prod/db' }, search: 'prod/db' },
  { item: { name: 'Shop', uris: ['shop.example'] }, search: 'https://www.shop.example/cart#top' },
  { item: { name: 'Disks', uris: ['nas:5000/admin'] }, search: 'nas:5000/admin' },
])('$search finds $item.name, and no other', async ({ item, search }) => {
  const other = { name: 'prod', uris: ['https://other.example/confluence/login?x=1'] };
  expect(await found([item, other], search)).toEqual([item.name]);
});

test('of the items for a host, the one with the pasted address comes first', async () => {
  const items = ['crm', 'wiki'].map((name) => ({ name, uris: [`https://corp.example/${name}`] }));
  expect(await found(items, 'https://corp.example/wiki')).toEqual(['wiki', 'crm']);
});

test('a list is in the order of the language, with 2 before 10', async () => {
  const { right } = caseData('sort');
  expect(await found(right.toSorted().map((name) => ({ name })))).toEqual(right);
});
