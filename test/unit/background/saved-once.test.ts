import { expect, test } from 'vitest';
import { signIn } from '../../harness/member.ts';
import { until } from '../../harness/until.ts';
import type { Interceptor } from '../../sandbox/server/index.ts';
import { draftOf, memberOn, newLogin, PERSONAL } from './writing-member.ts';

const target = { kind: 'new', id: 'draft' };
const values = { name: 'Once', 'login.password': 'typed password' };

async function memberWithDraft() {
  const member = await memberOn('vaultwarden');
  const { keyveil, account } = member;
  const type = (typed) => keyveil.send('edit.keepDraft', { target, draft: draftOf(typed) });
  await type(values);
  return {
    ...member,
    type,
    save: (typed = values) => keyveil.outcome('edit.create', newLogin(typed)),
    names: async () => (await account.items()).map(({ name }) => name),
    drafts: () => keyveil.send('edit.drafts'),
  };
}

const storedThenFails: Interceptor = ({ answer }) => (answer(), { status: 502, body: 'Bad gateway' });
const storedThenCut: Interceptor = ({ answer, response }) => (answer(), response.destroy(), 'handled');

test('the draft ends when the server accepts, while the sync is still under way', async () => {
  const { sandbox, save, drafts } = await memberWithDraft();
  const held = Promise.withResolvers<void>();
  let syncing = false;
  sandbox.intercept(({ path }) => (path === '/api/sync' ? ((syncing = true), held.promise) : undefined));
  const saving = save();
  await until('the sync', () => syncing);
  const left = await drafts();
  held.resolve();
  expect([left, await saving]).toEqual([[], 'allowed']);
});

test('a second Save, during the first or after it, adds nothing', async () => {
  const { save, names } = await memberWithDraft();
  expect([...(await Promise.all([save(), save()])), await save()]).toEqual(['allowed', 'allowed', 'allowed']);
  expect(await names()).toEqual(['Once']);
});

test.each([
  ['a 5xx', storedThenFails],
  ['a cut connection', storedThenCut],
])('a create that was stored and met %s is not repeated, also by another worker', async (_, fault) => {
  const { keyveil, failNextWrite, save, names, drafts } = await memberWithDraft();
  failNextWrite(fault);
  expect(await save()).toMatch(/^server_/);
  expect(await drafts()).toHaveLength(1);
  await keyveil.stopWorker();
  expect([await save(), await names(), await drafts()]).toEqual(['allowed', ['Once'], []]);
});

test('a create that was stored is not repeated after a key rotation has ended the session', async () => {
  const { keyveil, account, failNextWrite, save, names, drafts } = await memberWithDraft();
  failNextWrite(storedThenFails);
  await save();
  await account.rotateKey();
  await keyveil.outcome('vault.sync');
  await until('the end of the session', async () => (await keyveil.outcome('edit.drafts')) !== 'allowed');
  await signIn(keyveil, account);
  expect(await drafts()).toHaveLength(1);
  expect([await save(), await names()]).toEqual(['allowed', ['Once']]);
});

test('a create that met a 5xx and was not stored is sent again', async () => {
  const { failNextWrite, save, names } = await memberWithDraft();
  failNextWrite(() => ({ status: 503, body: 'Unavailable' }));
  expect([await save(), await save(), await names()]).toEqual(['server_failed', 'allowed', ['Once']]);
});

test('what was typed after a create that did arrive is kept, and makes no second item', async () => {
  const { failNextWrite, save, type, names, drafts } = await memberWithDraft();
  failNextWrite(storedThenFails);
  await save();
  const later = { ...values, name: 'Later' };
  await type(later);
  expect([await save(later), await names()]).toEqual(['edit_alreadySaved', ['Once']]);
  expect(await drafts()).toMatchObject([{ name: 'Later' }]);
});

test('a clone and a folder are made once too, and again when the member asks anew', async () => {
  const { keyveil, account, failNextWrite, names } = await memberWithDraft();
  const id = await account.createItem({ name: 'Source' });
  await keyveil.sync();
  const { revisionDate: revision } = await account.cipher(id);
  const clone = () => keyveil.outcome('edit.clone', { id, revision, changes: {}, placing: PERSONAL });
  const addFolder = () => keyveil.outcome('edit.saveFolder', { id: null, name: 'Work' });
  const counts = async () => [(await names()).length, (await account.folders()).length];
  for (const make of [clone, addFolder]) {
    failNextWrite(storedThenFails);
    expect([await make(), await make()]).toEqual(['server_failed', 'allowed']);
  }
  expect(await counts()).toEqual([2, 1]);
  await keyveil.send('edit.keepDraft', { target: { kind: 'clone', id }, draft: null });
  await Promise.all([clone(), addFolder()]);
  expect(await counts()).toEqual([3, 2]);
});

test('drafts are bounded in number and size, and none is dropped to make room', async () => {
  const { keyveil, drafts } = await memberWithDraft();
  const keep = (id: string, notes = '') =>
    keyveil.outcome('edit.keepDraft', { target: { kind: 'new', id }, draft: draftOf({ name: id, notes }) });
  expect(await keep('large', 'x'.repeat(1_000_000))).toBe('edit_draftsFull');
  for (let at = 1; at < 20; at++) expect(await keep(`draft${at}`)).toBe('allowed');
  expect([await keep('another'), await keep('draft1', 'more')]).toEqual(['edit_draftsFull', 'allowed']);
  expect(await drafts()).toHaveLength(20);
});
