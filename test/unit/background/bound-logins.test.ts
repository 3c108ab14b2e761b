// @also live
import { Encrypter, identityToRecipient } from 'age-encryption';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { buildEngine } from '../../../src/core/access/engine.ts';
import { findInOrganization } from '../../../src/core/audit/findings.ts';
import { exposureOf } from '../../../src/core/audit/leavers.ts';
import { richLogin, SECRET } from '../../harness/items.ts';
import { encrypt, sha256 } from '../../sandbox/client/crypto.ts';
import { type BoundOrganization, boundOrganization, contentOf, fileOf, openFile } from './binding.ts';

let company: BoundOrganization;
let member: Awaited<ReturnType<BoundOrganization['device']>>;

beforeAll(async () => {
  company = await boundOrganization({ collections: { Restricted: 'EditHidden', Open: 'Edit' } });
  member = await company.approvedDevice(company.account);
});
afterAll(() => company?.close());

const enc = (text: string) => encrypt(text, company.organization.key);
const address = (uri: string) => ({
  uri: enc(uri),
  uriChecksum: enc(sha256(uri).toString('base64')),
  match: null,
});

async function boundLogin(item = {}): Promise<string> {
  const id = await company.addItem({ ...richLogin('Mail'), itemKey: false, passkeys: undefined, ...item });
  expect(await company.first.bind(id)).toEqual({ total: 1, done: 1, failed: [] });
  await member.sync();
  return id;
}

const outlineOf = async (id: string) => (await company.first.snapshot()).items.find((item) => item.id === id);
const inFile = async (id: string) => openFile(fileOf(await company.owner.item(id)), company.recoveryKey);

async function findingsOn(id: string): Promise<string[]> {
  const organization = await company.first.snapshot();
  return findInOrganization(buildEngine(organization))
    .filter(({ items }) => items.some((at) => organization.items[at].id === id))
    .map(({ kind }) => kind);
}

const resolve = async (id: string, part: string, accept: boolean) =>
  company.first.admin('binding.resolve', {
    id,
    revision: (await outlineOf(id)).binding.revision,
    part,
    accept,
  });

test('otherClient: the member’s own keys get no secret of a bound login, and their approved device does', async () => {
  const id = await boundLogin({ in: 'Open' });
  const raw = JSON.stringify((await company.account.items()).filter((item) => item.id === id));
  expect(raw).toContain('clerk@example.com');
  expect(raw).not.toMatch(new RegExp(`${SECRET}|JBSWY3DPEHPK3PXP`));

  const view = await member.send('item.view', { id });
  expect(view).toMatchObject({
    hasPassword: true,
    hasCode: true,
    binding: { fault: null, differsOutside: false },
  });
  expect(view.fields.map(({ name }) => name).filter(Boolean)).toEqual(['Account', 'PIN', 'passwd', 'user']);
  expect(
    await Promise.all(['login.password', 'fields.1', 'history.0'].map((path) => member.reveal(id, path))),
  ).toEqual([SECRET, `${SECRET}-pin`, `${SECRET}-old`]);
  expect((await member.send('item.code', { id })).code).toMatch(/^\d{6}$/);
  expect((await member.send('vault.list')).items).toContainEqual(
    expect.objectContaining({ id, hasPassword: true }),
  );
  expect(await member.outcome('edit.open', { kind: 'clone', id })).toBe('rule_boundStays');
});

test('grants decide as before, and the popup lists nothing of the record', async () => {
  const id = await boundLogin();
  expect(await member.outcome('item.reveal', { id, path: 'login.password' })).toBe('rule_passwordsHidden');
  const listed = JSON.stringify([await member.send('vault.overview'), await member.send('vault.list')]);
  expect(listed).toContain('Restricted');
  expect(listed).not.toContain('device record');
  expect(JSON.stringify(await company.first.snapshot())).not.toMatch(new RegExp(`${SECRET}|AGE-SECRET`));
});

test('a device that is not approved opens nothing, also for the same member', async () => {
  const id = await boundLogin({ in: 'Open' });
  const second = await company.device(company.account);
  expect(await second.code()).not.toBe(await member.code());
  expect(await second.outcome('item.reveal', { id, path: 'login.password' })).toBe('rule_bound_notApproved');
  expect(await second.outcome('fill.open', { id })).toBe('rule_bound_notApproved');
  expect(await second.outcome('edit.open', { kind: 'edit', id })).toBe('rule_bound_notApproved');
});

test.each([
  ['with its own key and a passkey', richLogin('Rich')],
  [
    'with a long history',
    { name: 'Old', password: 'p', history: Array.from({ length: 300 }, (_, at) => `${at}`.repeat(30)) },
  ],
  [
    'with only a hidden field',
    { name: 'Bare', fields: [{ type: 1, name: 'é\n"', value: '𝄞 ' }, { name: 'after' }] },
  ],
])('binding and unbinding give back an equal login %s', async (_, item) => {
  const id = await company.addItem(item);
  const before = contentOf(await company.owner.item(id));
  await company.first.bind(id);
  expect((await company.owner.cipher(id)).fields.every(({ value }) => (value ?? '').length <= 5000)).toBe(
    true,
  );
  expect((await inFile(id)).history).toHaveLength(before.passwordHistory.length);
  expect(await company.first.admin('binding.unbind', { ids: [id] })).toMatchObject({ done: 1 });
  expect(contentOf(await company.owner.item(id))).toEqual(before);
});

test('a changed password stays bound and is protected, unless it is an old one', async () => {
  const id = await boundLogin({ in: 'Open' });
  expect((await outlineOf(id)).binding).toMatchObject({ state: 'exposed' });
  expect(await member.edit(id, { values: { 'login.password': 'fresh-Kq7' } })).toBe('allowed');
  expect(JSON.stringify(await company.account.item(id))).not.toMatch(new RegExp(`fresh-Kq7|${SECRET}`));
  expect([await member.reveal(id), await member.reveal(id, 'history.0')]).toEqual(['fresh-Kq7', SECRET]);
  expect((await outlineOf(id)).binding).toMatchObject({ state: 'protected', othersExposed: true });

  await member.edit(id, { values: { 'login.password': SECRET } });
  expect((await outlineOf(id)).binding.state).toBe('exposed');
});

test('a restricted member’s edit leaves the file as it is', async () => {
  const id = await boundLogin();
  const file = fileOf(await company.owner.item(id));
  expect(await member.edit(id, { values: { notes: 'second notes' }, fields: { remove: [0] } })).toBe(
    'allowed',
  );
  const after = await company.owner.item(id);
  expect([after.notes, after.login.password, fileOf(after)]).toEqual(['second notes', null, file]);
  expect(await member.edit(id, { fields: { remove: [1] } })).toBe('rule_passwordsHidden');
  const named = { at: null, type: 0, name: 'keyveil-bound-2', value: 'x', linkedId: null };
  expect(await member.edit(id, { fields: { put: [named] } })).toBe('binding_reservedName');
});

test('editAddresses: an address from another client is not filled, and waits for an admin’s word', async () => {
  const id = await boundLogin();
  await company.tamper(id, ({ login }) => login.uris.push(address('https://mine.example/')), company.account);
  await member.sync();
  const tabId = await member.openTab('https://mine.example/');
  expect(await member.outcome('fill.item', { id, tabId })).toBe('fill_noMatch');
  expect((await member.send('fill.matches', { tabId })).items).toEqual([]);
  expect(await findingsOn(id)).toEqual(['addedAddress']);

  const uri = { at: null, uri: 'https://second.example/', match: null };
  await company.first.edit(id, { values: { 'login.password': 'fresh' }, uris: { put: [uri] } });
  expect((await inFile(id)).uris.map((each) => each.uri)).toEqual(['https://mail.example/login', uri.uri]);
  expect((await outlineOf(id)).binding.addedAddresses).toEqual([
    { uri: 'https://mine.example/', match: null },
  ]);
  expect((await company.first.admin('binding.unbind', { ids: [id] })).failed[0].problem.key).toBe(
    'binding_reviewFirst',
  );

  await resolve(id, 'addresses', false);
  expect(JSON.stringify(await company.owner.item(id))).not.toContain('mine.example');
  await company.tamper(id, ({ login }) => login.uris.push(address('https://third.example/')));
  const seen = (await outlineOf(id)).binding.revision;
  await company.tamper(id, ({ login }) => login.uris.push(address('https://mine.example/')), company.account);
  const stale = { id, revision: seen, part: 'addresses', accept: true };
  expect(await company.first.adminOutcome('binding.resolve', stale)).toBe('binding_changedSince');
  await resolve(id, 'addresses', true);
  expect([(await inFile(id)).uris.length, await findingsOn(id)]).toEqual([4, []]);
});

test('an address that was added after the preview is not bound in', async () => {
  const id = await company.addItem({ name: 'Late', password: 'p', uris: ['https://a.example/'] });
  const logins = [await outlineOf(id)];
  await company.tamper(id, ({ login }) => login.uris.push(address('https://mine.example/')), company.account);
  expect((await company.first.admin('binding.bind', { logins })).failed[0].problem.key).toBe(
    'binding_changedSince',
  );
  expect(fileOf(await company.owner.item(id))).toBe('');
});

test.each([
  [true, 'from-elsewhere', SECRET],
  [false, SECRET, 'from-elsewhere'],
])(
  'a password from another client is unused until an admin decides (%s), and none is lost',
  async (accept, used, old) => {
    const id = await boundLogin({ in: 'Open' });
    await company.tamper(id, ({ login }) => (login.password = enc('from-elsewhere')));
    await member.edit(id, { values: { 'login.totp': '' } });
    await member.edit(id, { values: { notes: 'edited' } });
    expect([await member.reveal(id), (await company.owner.item(id)).login.password]).toEqual([
      SECRET,
      'from-elsewhere',
    ]);
    expect(await findingsOn(id)).toEqual(['addedSecret']);

    await resolve(id, 'secrets', accept);
    await member.sync();
    expect([await member.reveal(id), await member.reveal(id, 'history.0')]).toEqual([used, old]);
    expect([(await company.owner.item(id)).login.password, await findingsOn(id)]).toEqual([null, []]);
  },
);

test('searchOracle: a guess written through the API looks the same whether it is right or wrong', async () => {
  const seen = [];
  for (const guess of [SECRET, 'wrong']) {
    const id = await boundLogin();
    await company.tamper(id, ({ login }) => (login.password = enc(guess)), company.account);
    await member.edit(id, { values: { notes: 'edited' } });
    seen.push([
      (await member.send('item.view', { id })).binding,
      (await company.account.item(id)).login.password === guess,
    ]);
  }
  expect(seen).toEqual(Array(2).fill([{ fault: null, differsOutside: true }, true]));
});

test('cloneOrMove: a file that is copied to another item opens nothing', async () => {
  const fields = [
    { type: 1, name: 'keyveil-bound', value: fileOf(await company.account.item(await boundLogin())) },
  ];
  const copy = { name: 'Copy', uris: ['https://mail.example/login'], fields };
  const ids = [await company.addItem({ ...copy, in: 'Open' }), await company.account.createItem(copy)];
  await member.sync();
  for (const id of ids) {
    expect(await member.outcome('item.reveal', { id, path: 'login.password' })).toBe('rule_bound_elsewhere');
    expect(await member.outcome('fill.open', { id })).toBe('rule_bound_elsewhere');
  }
  expect(await findingsOn(ids[0])).toEqual(['boundUnreadable']);
});

test('a damaged file is named and left as it is, and no member learns a recipient to forge one for', async () => {
  const id = await boundLogin({ in: 'Open' });
  const file = fileOf(await company.owner.item(id));
  const notes = (await company.account.items()).map((item) => item.notes).join();
  expect(notes).not.toContain(await identityToRecipient(company.recoveryKey));
  const forger = new Encrypter();
  for (const recipient of new Set(notes.match(/age1\w{58}/g))) forger.addRecipient(recipient);
  const forged = Buffer.from(await forger.encrypt(JSON.stringify(await inFile(id)))).toString('base64');

  for (const broken of [
    file.slice(0, -8),
    `${file.slice(0, -9)}${file.at(-9) === 'A' ? 'B' : 'A'}${file.slice(-8)}`,
    '',
    forged,
  ]) {
    await company.tamper(id, ({ fields }) => (fields.at(-1).value = enc(broken)));
    await member.sync();
    expect(await member.outcome('item.reveal', { id, path: 'login.password' })).toBe('rule_bound_damaged');
    expect((await company.first.admin('binding.unbind', { ids: [id] })).failed[0].problem.key).toBe(
      'rule_bound_damaged',
    );
    expect(fileOf(await company.owner.item(id))).toBe(broken);
  }
});

test('the leavers list counts a protected login only for someone who had a device', async () => {
  const [changed, unchanged] = [await boundLogin(), await boundLogin()];
  await company.first.edit(changed, { values: { 'login.password': 'fresh' } });
  const other = await company.addMember({ grants: { [company.collections.Restricted]: 'ViewHidden' } });
  const organization = await company.first.snapshot();
  const listed = (memberId: string) =>
    exposureOf(
      organization,
      organization.members.find(({ id }) => id === memberId),
      null,
    )
      .map(({ item }) => item.id)
      .filter((id) => id === changed || id === unchanged);
  expect(listed(company.memberId).sort()).toEqual([changed, unchanged].sort());
  expect(listed(other.id)).toEqual([unchanged]);
  const finding = findInOrganization(buildEngine(organization)).find(({ kind }) => kind === 'noDevice');
  expect(finding.members.map((at) => organization.members[at].id)).toEqual([other.id]);
  await company.organization.remove(other.id);
});

test('tightening a bound login’s address changes it in the file, and leaves it bound', async () => {
  const id = await boundLogin();
  const change = { kind: 'tighten', itemId: id, uri: 'https://mail.example/login', https: false };
  await company.first.admin('manage.save', { change, previewed: 0 });
  expect((await inFile(id)).uris).toEqual([{ uri: change.uri, match: 1 }]);
  expect([(await company.owner.item(id)).login.password, await findingsOn(id)]).toEqual([null, []]);
});
