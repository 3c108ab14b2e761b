// What a member may do to an item, by role and grant. The popup's buttons are checked against it too.
import { expect } from 'vitest';
import { richLogin } from '../../harness/items.ts';

const ACTIONS = [
  'reveal',
  'organise',
  'edit',
  'editSecret',
  'editAddresses',
  'add',
  'clone',
  'assign',
  'trash',
  'restore',
];

/** The documented model, written out: y is allowed. The columns are ACTIONS. */
const TABLE = {
  ViewHidden: '- y - - - - - - - -',
  View: 'y y - - - - - - - -',
  EditHidden: '- y y - - y - - y y',
  Edit: 'y y y y y y y y y y',
  Manage: 'y y y y y y y y y y',
};

const allowedIn = (row: string) =>
  Object.fromEntries(row.split(' ').map((cell, at) => [ACTIONS[at], cell === 'y']));

/** A role adds nothing to a grant, except that Vaultwarden gives the last three every item in full. */
export const CASES = [
  ...['user', 'custom'].flatMap((role) =>
    Object.entries(TABLE).map(([grant, row]) => ({ role, grant, allowed: allowedIn(row) })),
  ),
  ...['custom-all', 'admin', 'owner'].map((role) => ({
    role,
    grant: 'ViewHidden',
    allowed: allowedIn(TABLE.Manage),
  })),
];

/** For a `signedInMember` with `EVERY_GRANT`, who keeps those grants. Also syncs. */
export async function setRole({ organization, memberId, collections, sync }, role: string) {
  const grants = Object.fromEntries(Object.keys(TABLE).map((grant) => [collections[grant], grant]));
  await organization.setMember(memberId, { role, grants });
  await sync();
}

/** Tries each action on a new item, and compares both the answers and what the server then holds. */
export async function expectOperations(member, { role, grant, allowed }) {
  const { organization, owner, account, collections, outcome } = member;
  const name = `${role} ${grant}`;
  const binned = await organization.createItem({ name: `Binned ${name}` }, [collections[grant]]);
  await owner.trashItem(binned);
  const id = await organization.createItem(richLogin(name), [collections[grant]]);
  await setRole(member, role);

  const place = (collection) => ({
    organizationId: organization.id,
    collectionIds: [collections[collection]],
  });
  const at = async () => ({ id, revision: (await owner.cipher(id)).revisionDate });
  const save = async (changes) => outcome('edit.save', { ...(await at()), changes });
  const named = (prefix) => ({ values: { name: `${prefix} ${name}` } });
  const outcomes = {
    reveal: await outcome('item.reveal', { id, path: 'login.password' }),
    organise: await outcome('edit.organise', { id, favorite: true }),
    edit: await save({ values: { notes: 'edited' } }),
    editSecret: await save({ values: { 'login.password': 'edited' } }),
    editAddresses: await save({ uris: { remove: [0] } }),
    add: await outcome('edit.create', {
      id: 'draft',
      type: 1,
      changes: named('Added'),
      placing: { ...place(grant), folderId: null },
    }),
    clone: await outcome('edit.clone', {
      ...(await at()),
      changes: named('Cloned'),
      placing: { ...place('Edit'), folderId: null },
    }),
    assign: await outcome('edit.assign', { id, ...place(grant === 'Edit' ? 'Manage' : 'Edit') }),
    trash: await outcome('edit.trash', { id }),
    restore: await outcome('edit.restore', { id: binned }),
  };
  // A refusal must be Keyveil's own, with its rule: the server would let several of them through.
  for (const action of ACTIONS)
    expect(outcomes[action], action).toMatch(allowed[action] ? /^allowed$/ : /^rule_/);

  const items = await owner.items();
  const stored = items.find((item) => item.id === id);
  expect({
    reveal: outcomes.reveal === 'allowed',
    organise: (await account.cipher(id)).favorite,
    edit: stored.notes === 'edited',
    editSecret: stored.login.password === 'edited',
    editAddresses: !stored.login.uris?.length,
    add: items.some((item) => item.name === `Added ${name}`),
    clone: items.some((item) => item.name === `Cloned ${name}`),
    assign: !stored.collectionIds.includes(collections[grant]),
    trash: stored.deletedDate !== null,
    restore: items.find((item) => item.id === binned).deletedDate === null,
  }).toEqual(allowed);
}
