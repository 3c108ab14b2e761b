import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { accessToItem } from '../../../src/core/access/effective-access.ts';
import { buildEngine } from '../../../src/core/access/engine.ts';
import { checkExpectation } from '../../../src/core/audit/expectations.ts';
import { findInEvents, findInOrganization } from '../../../src/core/audit/findings.ts';
import { exposureOf, revokedAt } from '../../../src/core/audit/leavers.ts';
import { digestOf, previewOf } from '../../../src/core/audit/plan/preview.ts';
import { stepsOf } from '../../../src/core/audit/plan/steps.ts';
import { fingerprintPhrase } from '../../../src/core/crypto/fingerprint.ts';
import { register } from '../../sandbox/client.ts';
import { keyveilFor, organizationOn } from './writing-member.ts';

async function adminPageOf(account, organizationId: string) {
  const { admin } = await keyveilFor(account);
  const read = () => admin.send('admin.organization', { organizationId });
  async function save(change) {
    const organization = await read();
    const previewed = digestOf(previewOf(organization, stepsOf(organization, change)));
    return admin.outcome('manage.save', { organizationId, change, previewed });
  }
  return { ...admin, read, save };
}

const myItemsIn = async (account) => (await account.sync()).collections.filter(({ type }) => type === 1);

/** Ann is restricted on Desk, and has one item in My Items alone and one there and in Desk. */
async function organizationWithMyItems() {
  const seeded = await organizationOn('bitwarden', { collections: { Desk: 'ViewHidden' } });
  const { organization, sandbox, collections } = seeded;
  await organization.setPolicy(5);
  const ann = await register(sandbox.url, { email: 'ann@example.com' });
  const annId = await organization.addMember(ann, { grants: { [collections.Desk]: 'ViewHidden' } });
  const [{ id: myItems }] = await myItemsIn(ann);
  const both = await organization.createItem({ name: 'Both', password: 'one' }, [myItems, collections.Desk]);
  await organization.createItem({ name: 'Own', password: 'two' }, [myItems]);
  return { ...seeded, ann, annId, myItems, both, page: await adminPageOf(seeded.owner, organization.id) };
}

const annNeverSees = (annId: string, collection) => ({
  who: { kind: 'member', id: annId },
  rule: 'neverSeesPasswords',
  collection,
});

test('the audit sees that My Items shows its owner a password that a collection hides', async () => {
  const { page, ann, annId, both, collections, sandbox, myItems } = await organizationWithMyItems();
  const organization = await page.read();
  const { members, items } = organization;
  const engine = buildEngine(organization);
  const [at, position] = [
    members.findIndex(({ id }) => id === annId),
    items.findIndex(({ id }) => id === both),
  ];
  expect((await ann.cipher(both)).viewPassword).toBe(true);
  expect(engine.onItem(at, position)).toBe('manage');
  expect(accessToItem(organization, members[at], items[position])).toMatchObject({
    grant: 'manage',
    basis: 'myItems',
  });
  expect(findInOrganization(engine)).toContainEqual(
    expect.objectContaining({ kind: 'defeated', cause: 'myItems', members: [at], items: [position] }),
  );
  for (const scope of [{ id: collections.Desk }, null]) {
    const { breaches } = checkExpectation(engine, annNeverSees(annId, scope));
    expect(breaches.flatMap((breach) => breach.items.map(({ name }) => name))).toEqual(['Both']);
  }
  expect([organization.gaps, organization.collections.map(({ name }) => name)]).toEqual([[], ['Desk']]);
  await page.read();
  expect(sandbox.requests.filter(({ path }) => path.endsWith(`${myItems}/users`))).toHaveLength(1);
});

test("the leavers list holds the leaver's My Items, and nobody else's", async () => {
  const { page, organization, annId, memberId } = await organizationWithMyItems();
  await organization.revoke(annId);
  const read = await page.read();
  const exposed = (leaver: string) =>
    exposureOf(
      read,
      read.members.find(({ id }) => id === leaver),
      null,
    ).map(({ item, sight }) => `${item.name} ${sight}`);
  expect([exposed(annId), exposed(memberId)]).toEqual([['Both see', 'Own see'], ['Both fill']]);
});

test('My Items whose owner the server does not tell is a gap, and no expectation holds over it', async () => {
  const { page, sandbox, myItems, annId } = await organizationWithMyItems();
  sandbox.intercept(({ path }) => (path.includes(myItems) ? { status: 404, body: {} } : undefined));
  const organization = await page.read();
  expect(organization.gaps).toEqual(['myItems']);
  expect(checkExpectation(buildEngine(organization), annNeverSees(annId, null)).state).toBe('unverified');
});

test("a collection manager's own My Items is not among the collections to manage", async () => {
  const { organization, ann, annId, collections } = await organizationWithMyItems();
  await organization.setGrant(annId, collections.Desk, 'Manage');
  const read = await (await adminPageOf(ann, organization.id)).read();
  expect(read.collections.map(({ name }) => name)).toEqual(['Desk']);
  expect(read.items.map(({ myItemsOf }) => myItemsOf)).toEqual([[annId], [annId]]);
});

test('a restored member and a demoted Admin get My Items', async () => {
  const { organization, owner, account, memberId, sandbox } = await organizationOn('bitwarden');
  const admin = await register(sandbox.url, { email: 'admin@example.com' });
  const adminId = await organization.addMember(admin, { role: 'admin' });
  await organization.revoke(memberId);
  await organization.setPolicy(5);
  const page = await adminPageOf(owner, organization.id);
  await page.save({ kind: 'restore', id: memberId });
  await page.save({ kind: 'member', id: adminId, role: 'user' });
  expect([(await myItemsIn(account)).length, (await myItemsIn(admin)).length]).toEqual([1, 1]);

  await organization.revoke(memberId);
  sandbox.intercept(({ path }) => (path.endsWith('/vnext') ? { status: 404, body: '' } : undefined));
  expect(await page.save({ kind: 'restore', id: memberId }), 'on a server before 2026.2').toBe('allowed');
});

test('a member list that leaves members out is a gap, and a save keeps their grants', async () => {
  const { organization, account, memberId, collections, alter } = await organizationOn('bitwarden', {
    collections: { Desk: 'Manage' },
  });
  const { Desk } = collections;
  await organization.setMember(memberId, {
    role: 'custom',
    permissions: ['manageUsers'],
    grants: { [Desk]: 'Manage' },
  });
  await organization.invite('other@example.com', { grants: { [Desk]: 'View' } });
  const before = await organization.collectionGrants(Desk);
  // What a token from before `manageUsers` gets, with `manageResetPassword`: those enrolled in account recovery.
  const onlySelf = (body) => (body.data = body.data.filter(({ id }) => id === memberId));
  alter(/[\da-f]\/users$/, (body) => body.data && onlySelf(body));
  const page = await adminPageOf(account, organization.id);
  expect.soft((await page.read()).gaps).toContain('memberDetails');
  expect(await page.save({ kind: 'collection', id: Desk, name: 'Renamed' })).toBe('allowed');
  expect(await organization.collectionGrants(Desk)).toEqual(before);

  alter(/mini-details$/, onlySelf);
  expect(await page.save({ kind: 'collection', id: Desk, name: 'Again' })).toBe('manage_grantsUnread');
});

test('a collection list that holds only the managed ones is a gap, and no grants are saved from it', async () => {
  const { organization, owner, memberId, collections, alter, sandbox } = await organizationOn('bitwarden');
  const { Open, Restricted } = collections;
  const managers = await organization.createGroup('Managers', { grants: { [Open]: 'Manage' } });
  await organization.setGrant(await organization.memberId(owner.email), Open, 'View');
  const page = await adminPageOf(owner, organization.id);
  // What a token from before the role gets.
  alter(/collections\/details$/, (body) => (body.data = []));
  expect.soft((await page.read()).gaps).toContain('collections');
  expect.soft(await page.save({ kind: 'member', id: memberId, role: 'admin' })).toBe('manage_grantsUnread');
  const regrant = { kind: 'collection', id: Open, groups: { [managers]: 'manage' } };
  expect.soft(await page.save(regrant)).toBe('manage_grantsUnread');
  expect((await organization.collectionGrants(Restricted)).members).toEqual({ [memberId]: 'ViewHidden' });
  sandbox.intercept(({ path }) =>
    /\/(users|groups\/details)$/.test(path) ? { status: 403, body: '' } : undefined,
  );
  expect((await page.read()).gaps).toContain('collections');
});

test("the fingerprint phrase is the member's own, although the key comes without a user id", async () => {
  const { organization, owner, sandbox } = await organizationOn('bitwarden');
  const newcomer = await register(sandbox.url, { email: 'new@example.com' });
  const memberId = await organization.addMember(newcomer, { status: 'accepted' });
  const page = await adminPageOf(owner, organization.id);
  const words = readFileSync('public/eff_large_wordlist.txt', 'utf8').match(/(?<=\t)\S+/g);
  const phrase = fingerprintPhrase(await newcomer.userId(), newcomer.publicKey, words);
  expect(await page.send('manage.fingerprint', { organizationId: organization.id, memberId })).toBe(phrase);
  expect(await page.save({ kind: 'confirm', id: memberId, phrase })).toBe('allowed');
});

test('no permission stays behind unseen when a member stops being Custom', async () => {
  const { organization, owner, memberId } = await organizationOn('bitwarden');
  await organization.setMember(memberId, { role: 'custom', permissions: ['manageAccessRules', 'laterOne'] });
  const held = async () => {
    const { permissions } = await organization.request('GET', `/users/${memberId}`);
    return Object.keys(permissions).filter((name) => permissions[name]);
  };
  const page = await adminPageOf(owner, organization.id);
  expect
    .soft((await page.read()).members.find(({ id }) => id === memberId).permissions)
    .toEqual(['manageAccessRules']);
  await page.save({ kind: 'member', id: memberId, accessSecretsManager: true });
  expect(await held()).toEqual(['manageAccessRules', 'laterOne']);
  await page.save({ kind: 'member', id: memberId, role: 'user' });
  expect(await held()).toEqual([]);
});

test('a member of a claimed domain can be revoked, and is not offered for removal', async () => {
  const { organization, owner, memberId } = await organizationOn('bitwarden');
  await organization.request('POST', '/domain', { domainName: 'example.com' });
  const page = await adminPageOf(owner, organization.id);
  expect(await page.save({ kind: 'remove', id: memberId })).toBe('rule_claimedMember');
  expect(await page.save({ kind: 'revoke', id: memberId })).toBe('allowed');
});

test.each([1518, 1520, 1521])('a revocation logged as event %i has a leaving date', async (type) => {
  const { organization, owner, memberId, alter } = await organizationOn('bitwarden');
  await organization.revoke(memberId);
  alter(/\/events$/, ({ data }) => (data.find((event) => event.type === 1511).type = type));
  const page = await adminPageOf(owner, organization.id);
  const { events } = await page.send('admin.history', { organizationId: organization.id });
  const leaver = (await page.read()).members.find(({ id }) => id === memberId);
  expect(revokedAt(leaver, events)).toBeCloseTo(Date.now(), -5);
});

test('a restricted member who shows an IBAN has escaped nothing', async () => {
  const { organization, owner, account, ids } = await organizationOn('bitwarden', {
    items: { bank: { bankAccount: {} } },
  });
  const engine = buildEngine(await (await adminPageOf(owner, organization.id)).read());
  const event = { date: 1, actingUserId: await account.userId(), cipherId: ids.bank };
  expect([1130, 1122].map((type) => findInEvents(engine, [{ ...event, type }]).length)).toEqual([0, 1]);
});
