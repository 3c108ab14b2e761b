// Which changes a check can see on Vaultwarden. The table in docs/architecture.md follows this one.
import { setTimeout as pause } from 'node:timers/promises';
import { beforeAll, expect, test } from 'vitest';
import { seedMember } from '../harness/member.ts';
import { liveUrl } from '../harness/servers.ts';

let member, organization, group, direct, viaGroup, elsewhere;

beforeAll(async () => {
  member = await seedMember(liveUrl, { collections: { Direct: 'Edit' } });
  organization = member.organization;
  direct = member.collections.Direct;
  group = await organization.createGroup('Team', { members: [member.memberId] });
  viaGroup = await organization.createCollection('By group', { groups: { [group]: 'Edit' } });
  elsewhere = await organization.createCollection('Elsewhere');
});

const ask = async () =>
  Promise.all(
    ['accounts/revision-date', 'accounts/profile', 'collections', 'sync'].map((path) =>
      member.account.request('GET', `/api/${path}`),
    ),
  );

/** Each gets a new item in its collection, and builds on the changes before it. */
const changesTo = (collection: () => string, moveShownBy: string) => [
  ['an item is edited', collection, (id) => organization.updateItem(id, { name: 'Edited' }), 'date'],
  ['an item is trashed', collection, (id) => member.owner.trashItem(id), 'date'],
  ['an item is destroyed', collection, (id) => member.owner.destroyItem(id), 'date'],
  ['an item is added', collection, () => organization.createItem({ name: 'Added' }, [collection()]), 'date'],
  ['an item leaves', collection, (id) => organization.setItemCollections(id, [elsewhere]), moveShownBy],
  [
    'items are imported',
    collection,
    () => organization.importItems([{ name: 'Imported', collectionIds: [collection()] }]),
    moveShownBy,
  ],
];
const named = (prefix: string, changes) => changes.map(([name, ...rest]) => [`${prefix}: ${name}`, ...rest]);
const grants = () => ({ [direct]: 'View' });

test.each([
  ...named(
    'direct',
    changesTo(() => direct, 'date'),
  ),
  ...named(
    'by group',
    changesTo(() => viaGroup, 'nothing'),
  ),
  ...[
    ['a grant is lowered', () => member.setGrant('Direct', 'ViewHidden'), 'date'],
    ['a grant is withdrawn', () => member.setGrant('Direct', null), 'date'],
    ['a grant is given', () => member.setGrant('Direct', 'View'), 'date'],
    ["a group's grant is lowered", () => organization.setGroupGrant(group, viaGroup, 'ViewHidden'), 'date'],
    ["a group's grant is withdrawn", () => organization.setGroupGrant(group, viaGroup, null), 'date'],
    ["a group's grant is given", () => organization.setGroupGrant(group, viaGroup, 'View'), 'date'],
    ['the member leaves the group', () => organization.request('PUT', `/groups/${group}/users`, []), 'date'],
    [
      'the member joins the group',
      () => organization.request('PUT', `/groups/${group}/users`, [member.memberId]),
      'date',
    ],
    ['the group is deleted', () => organization.request('DELETE', `/groups/${group}`), 'date'],
    ['the role is raised', () => organization.setMember(member.memberId, { role: 'admin' }), 'date'],
    ['the role is lowered', () => organization.setMember(member.memberId, { grants: grants() }), 'date'],
    ['a policy is set', () => organization.setPolicy(2, { minLength: 20 }), 'nothing'],
    ['the member is revoked', () => organization.revoke(member.memberId), 'date'],
    ['the member is restored', () => organization.restore(member.memberId), 'date'],
    ['a folder is made', () => member.account.createFolder('Folder'), 'date'],
    [
      'equivalent domains are set',
      () => member.account.setEquivalentDomains([['a.example', 'b.example']]),
      'date',
    ],
    ['the collection is deleted', () => organization.request('DELETE', `/collections/${direct}`), 'date'],
    ['the member is removed', () => organization.remove(member.memberId), 'date'],
  ].map(([name, ...rest]) => [name, null, ...rest]),
])('%s', async (_name, collection, change, shownBy) => {
  const id = collection && (await organization.createItem({ name: 'Item' }, [collection()]));
  const before = await ask();
  // The date is in milliseconds.
  await pause(5);
  await change(id);
  const after = await ask();
  const [date, profile, collections, vault] = before.map(
    (answer, at) => JSON.stringify(answer) !== JSON.stringify(after[at]),
  );
  expect(vault).toBe(true);
  expect(date ? 'date' : profile || collections ? 'another answer' : 'nothing').toBe(shownBy);
});
