import { expect, test } from 'vitest';
import { mayOpenAdmin } from '../../../src/core/access/facts.ts';
import { firstOwner, mayAdd } from '../../../src/ui/popup/editor/placing.ts';
import { until } from '../../harness/until.ts';
import { keyveilFor, memberOn, organizationOn } from './writing-member.ts';

test.each(['bitwarden', 'vaultwarden'] as const)(
  'assigning leaves an item in the collections that the member can only view: %s',
  async (kind) => {
    const { keyveil, organization, account, collections } = await memberOn(kind, {
      collections: { A: 'Edit', B: 'View', C: 'Edit' },
    });
    const { A, B, C } = collections;
    const id = await organization.createItem({ name: 'Shared' }, [A, B]);
    await keyveil.sync();
    await keyveil.send('edit.assign', { id, organizationId: organization.id, collectionIds: [A, C] });
    expect((await account.cipher(id)).collectionIds.toSorted()).toEqual([A, B, C].toSorted());
  },
);

test('a folder is stored by the route that works, and a favourite that the server drops is reported', async () => {
  const { keyveil, account, owner, organization, ids } = await memberOn('bitwarden', { items: { site: {} } });
  const [id, folderId] = [ids.site, await account.createFolder('Work')];
  await keyveil.send('edit.organise', { id, folderId });
  expect((await account.cipher(id)).folderId).toBe(folderId);
  // First with a 500, and once somebody has marked the item, with a 200.
  expect(await keyveil.outcome('edit.organise', { id, favorite: true })).toBe('edit_favoriteNotStored');
  await organization.updateItem(id, {
    name: 'site',
    favorite: true,
    folderId: await owner.createFolder('Own'),
  });
  expect(await keyveil.outcome('edit.organise', { id, favorite: true })).toBe('edit_favoriteNotStored');
});

test('a refusal that goes by the weaker of two grants is named as the server’s', async () => {
  const { keyveil, organization, collections, setGrant } = await memberOn('bitwarden', {
    collections: { Weak: 'View', Strong: 'Edit' },
  });
  const id = await organization.createItem({ name: 'Shared' }, [collections.Weak, collections.Strong]);
  await keyveil.sync();
  expect(await keyveil.outcome('edit.trash', { id })).toBe('edit_weakerGrant');
  await setGrant('Strong', 'View');
  expect(await keyveil.outcome('edit.trash', { id })).toBe('server_refusedBecause');
});

test('a collection that two groups grant counts once', async () => {
  const { organization, account, memberId } = await organizationOn('bitwarden', { collections: {} });
  const desk = await organization.createCollection('Desk');
  for (const name of ['One', 'Two'])
    await organization.createGroup(name, { members: [memberId], grants: { [desk]: 'View' } });
  const id = await organization.createItem({ name: 'Shared' }, [desk]);
  expect((await account.cipher(id)).collectionIds).toEqual([desk, desk]);
  const keyveil = await keyveilFor(account);
  expect((await keyveil.send('vault.overview')).collections).toMatchObject([{ count: 1 }]);
  expect((await keyveil.send('item.view', { id })).grants).toHaveLength(1);
});

test('My Items opens no admin page, takes new items, and takes none that is only in shared collections', async () => {
  const { organization, account, memberId } = await organizationOn('bitwarden');
  await organization.setPolicy(5);
  await organization.remove(memberId);
  const rejoined = await organization.addMember(account);
  const desk = await organization.createCollection('Desk', { members: { [rejoined]: 'Edit' } });
  const id = await organization.createItem({ name: 'Shared' }, [desk]);
  const keyveil = await keyveilFor(account);
  const overview = await keyveil.send('vault.overview');
  const organizationId = organization.id;
  const myItems = overview.collections.find(({ name }) => name === 'My Items').id;

  expect.soft(mayOpenAdmin(overview.subject, organizationId, overview.collections).allow).toBe(false);
  expect
    .soft(await keyveil.admin.outcome('admin.organization', { organizationId }))
    .toBe('rule_noAdminRights');
  const own = { organizationId, collectionIds: [myItems] };
  expect.soft(firstOwner(overview, 1, [])).toEqual(own);
  expect.soft(mayAdd(overview, 1, own, [desk]).rule).toBe('rule_myItemsClosed');
  expect.soft(mayAdd(overview, 1, own, [desk, myItems]).allow).toBe(true);
  expect(await keyveil.outcome('edit.assign', { id, ...own })).toBe('rule_myItemsClosed');
});

const NUMBERS = {
  'bankAccount.iban': [1130, 1129],
  'bankAccount.swiftCode': [1128, 1127],
  'driversLicense.licenseNumber': [1124, 1123],
  'passport.passportNumber': [1126, 1125],
  'passport.nationalIdentificationNumber': [1132, 1131],
};

async function memberWithNumbers() {
  const items = Object.keys(NUMBERS).map((path) => {
    const [section, name] = path.split('.');
    return [path, { [section]: { [name]: 'NL91-0417' } }];
  });
  return memberOn('bitwarden', { collections: { Desk: 'EditHidden' }, items: Object.fromEntries(items) });
}

test('an IBAN and the like stay masked until a member asks, which a restricted one may', async () => {
  const { keyveil, ids } = await memberWithNumbers();
  for (const [path, id] of Object.entries(ids)) {
    const opened = await keyveil.send('edit.open', { kind: 'edit', id });
    expect(JSON.stringify([await keyveil.send('item.view', { id }), opened]), path).not.toContain('NL91');
    expect(await keyveil.send('item.reveal', { id, path })).toBe('NL91-0417');
    const edit = { id, revision: opened.item.revision, changes: { values: { [path]: 'NL02' } } };
    expect(await keyveil.outcome('edit.save', edit)).toBe('allowed');
  }
});

test('showing and copying an IBAN and the like is logged under its own event', async () => {
  const { keyveil, organization, ids } = await memberWithNumbers();
  for (const [path, id] of Object.entries(ids)) {
    await keyveil.send('item.reveal', { id, path });
    await keyveil.send('item.copy', { id, path });
  }
  const uses = async () => (await organization.events()).filter(({ type }) => type > 1107 && type < 1200);
  await until('the events', async () => (await uses()).length === 10);
  expect((await uses()).map(({ type }) => type).toSorted()).toEqual(Object.values(NUMBERS).flat().toSorted());
});

test.each([
  [false, false, 'rule_codeNeedsPlan'],
  [true, false, 'allowed'],
  [false, true, 'allowed'],
])('one-time codes with premium %s and the organisation’s plan %s', async (premium, inPlan, expected) => {
  const { account, alter, ids } = await organizationOn('bitwarden', {
    items: { site: { totp: 'JBSWY3DPEHPK3PXP' } },
  });
  alter(/^\/api\/sync$/, ({ profile, ciphers }) => {
    profile.premium = premium;
    ciphers[0].organizationUseTotp = inPlan;
  });
  const keyveil = await keyveilFor(account);
  expect(await keyveil.outcome('item.code', { id: ids.site })).toBe(expected);
  expect((await keyveil.send('item.view', { id: ids.site })).hasCode).toBe(expected === 'allowed');
});

test('an item that the server withholds in part is named so, and never saved back', async () => {
  const { keyveil, alter, ids } = await memberOn('bitwarden', {
    collections: { Desk: 'Edit' },
    items: { site: {} },
  });
  alter(/^\/api\/sync$/, ({ ciphers }) => (ciphers[0].partialData = '{}'));
  await keyveil.sync();
  const { decisions } = await keyveil.send('item.view', { id: ids.site });
  expect([decisions.fill.rule, decisions.edit.rule]).toEqual(['rule_withheld', 'rule_withheld']);
});
