import { hkdfSync } from 'node:crypto';
import { inspect } from 'node:util';
import { IDBObjectStore } from 'fake-indexeddb';
import { afterAll, afterEach, beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { decryptRecord } from '../../../src/platform/encrypted-records.ts';
import { signIn } from '../../harness/member.ts';
import { until } from '../../harness/until.ts';
import { createOrganization } from '../../sandbox/client.ts';
import { takeKeyPair } from '../../sandbox/client/crypto.ts';
import { startServer } from '../../sandbox/server/index.ts';
import { statusOf } from './accounts.ts';
import { onWrite, runOutOfRoom } from './disk.ts';
import { adminWithWork, background, DRAFT, newAccount, RULE, untilEnded } from './written.ts';

let server;
beforeAll(async () => {
  server = await startServer();
  server.silenceHub();
});
afterEach(() => vi.restoreAllMocks());
afterAll(() => server?.close());

function intercept(interceptor) {
  const undo = server.intercept(interceptor);
  onTestFinished(undo);
  return undo;
}

const setAsideFor = async (keyveil) => (await keyveil.send('account.state')).setAsideFor;

test('an ended session leaves no token, item, index or wrapped user key, and no draft on disk', async () => {
  const { keyveil, account, endOnServer } = await adminWithWork(server.url);
  const { wrappedUserKey } = (await keyveil.stored('records')).account.unlock;
  await endOnServer();
  expect(await keyveil.holdings()).toMatchObject({ records: [], items: [], alarms: [] });
  const install = await keyveil.stored('install');
  const { records } = install[`set aside ${server.url} ${await account.userId()}`];
  expect(records.map(([name]) => name).toSorted()).toEqual(['activity', 'expectations', 'settings']);
  const everything = inspect([install, keyveil.browser.session], { depth: null, maxStringLength: null });
  for (const secret of [wrappedUserKey, 'typed and not saved', 'neverEdits'])
    expect(everything).not.toContain(secret);
});

test('events that could not be sent go out after the next sign-in', async () => {
  const { keyveil, account, organization, endOnServer } = await adminWithWork(server.url);
  const id = await organization.createItem({ name: 'Shared', password: 'p' }, [
    await organization.createCollection('All'),
  ]);
  await keyveil.send('vault.sync');
  const undo = intercept(({ path }) => (path === '/events/collect' ? { status: 404 } : undefined));
  await keyveil.send('item.reveal', { id, path: 'login.password' });
  await endOnServer();
  undo();
  await signIn(keyveil, account);
  await until('the event', async () => (await organization.events()).some(({ type }) => type === 1108));
});

test('the "log out" policy keeps the work at a lock and at a restart', async () => {
  const { keyveil, account, expectWork } = await adminWithWork(server.url);
  const strict = await createOrganization(await newAccount(server.url), 'Strict');
  await strict.addMember(account);
  await strict.setPolicy(9, { minutes: 5, action: 'logOut' });
  for (const leave of [() => keyveil.send('account.lock'), keyveil.restartBrowser]) {
    await keyveil.send('vault.sync');
    await leave();
    expect(await untilEnded(keyveil)).toBe('account_signedOutByPolicy');
    await signIn(keyveil, account);
    await expectWork();
  }
});

test("another member neither gets the work nor destroys it, and the owner's sign-out does", async () => {
  const { keyveil, account, organization, admin, expectWork, endOnServer } = await adminWithWork(server.url);
  const other = await newAccount(server.url);
  await organization.addMember(other, { role: 'owner' });
  await endOnServer();

  await signIn(keyveil, other);
  expect((await admin('admin.expectations')).value).toEqual([]);
  expect((await keyveil.send('settings.get')).clipboardSeconds).toBe(30);
  expect([await keyveil.send('activity.list'), await keyveil.send('edit.drafts')]).toEqual([[], []]);
  await keyveil.send('account.signOut');
  expect(await setAsideFor(keyveil)).toEqual([account.email]);

  await signIn(keyveil, account);
  await expectWork();
  expect(await keyveil.send('edit.drafts')).toMatchObject([{ target: DRAFT.target }]);
  await keyveil.send('account.signOut');
  expect(await keyveil.holdings()).toEqual({ records: [], items: [], local: [], session: [], alarms: [] });
  expect(Object.keys(await keyveil.stored('install'))).toEqual(['deviceId']);
});

test('the same user id at another address gets nothing', async () => {
  const { keyveil, account, endOnServer } = await adminWithWork(server.url);
  await endOnServer();
  await signIn(keyveil, { ...account, url: server.url.replace('localhost', '127.0.0.1') });
  expect((await keyveil.send('settings.get')).clipboardSeconds).toBe(30);
});

test('the work can be removed from the sign-in screen', async () => {
  const { keyveil, endOnServer } = await adminWithWork(server.url);
  await endOnServer();
  await keyveil.send('account.signOut');
  expect([await setAsideFor(keyveil), await keyveil.send('account.signInDraft')]).toEqual([[], null]);
  expect((await keyveil.holdings()).session).toEqual([]);
});

test('on a full disk the session still ends, and the work waits', async () => {
  const { keyveil, account, expectWork, endOnServer } = await adminWithWork(server.url);
  const undo = onWrite('install', runOutOfRoom);
  await endOnServer();
  expect((await keyveil.holdings()).records).toEqual(['activity', 'ended', 'expectations', 'settings']);
  const { email, password } = await newAccount(server.url);
  const { problem } = await keyveil.sendRaw('account.signIn', { server: server.url, email, password });
  expect(problem.key).toBe('common_diskFull');
  undo();
  await signIn(keyveil, account);
  await expectWork();
});

test("no copy is made for a public key that is not the account's, and the admin is told what a rotation cost", async () => {
  const pairs = await Promise.all([takeKeyPair(), takeKeyPair()]);
  intercept(({ path, answer }) => {
    if (!/connect\/token|api\/sync/.test(path)) return;
    const reply = answer();
    const pair = (reply.body.AccountKeys ?? reply.body.profile?.accountKeys)?.publicKeyEncryptionKeyPair;
    if (pair) pair.publicKey = pairs.find(({ publicKey }) => publicKey !== pair.publicKey).publicKey;
    return reply;
  });
  const { keyveil, account, admin } = await adminWithWork(server.url);
  expect((await keyveil.stored('records')).account.recordKeyCopy).toBeUndefined();
  await account.rotateKey();
  await keyveil.sendRaw('vault.sync');
  await untilEnded(keyveil);
  await signIn(keyveil, account);
  expect((await admin('admin.expectations')).problem.key).toBe('admin_expectationsGone');
  expect((await keyveil.send('settings.get')).clipboardSeconds).toBe(7);
  await admin('admin.changeExpectations', { add: [RULE] });
  expect((await admin('admin.expectations')).value).toEqual([RULE]);
});

test('the work outlives a rotation at a server from before `accountKeys`', async () => {
  intercept(({ path, answer }) => {
    if (!/connect\/token|api\/sync/.test(path)) return;
    const reply = answer();
    delete reply.body.AccountKeys;
    delete reply.body.profile?.accountKeys;
    return reply;
  });
  const { keyveil, account, expectWork } = await adminWithWork(server.url);
  await keyveil.send('vault.sync');
  await account.rotateKey();
  await keyveil.sendRaw('vault.sync');
  await untilEnded(keyveil);
  await signIn(keyveil, account);
  await expectWork();
});

test('the key that outlives a rotation opens neither the tokens nor the index', async () => {
  const { keyveil, account } = await adminWithWork(server.url);
  const bytes = hkdfSync('sha256', account.userKey, '', 'keyveil device', 32);
  const key = await crypto.subtle.importKey('raw', bytes, 'AES-GCM', false, ['decrypt']);
  const records = await keyveil.stored('records');
  const opens = (name) => decryptRecord(name, records[name], key).then(Boolean, () => false);
  expect(await Promise.all(['expectations', 'tokens', 'index'].map(opens))).toEqual([true, false, false]);
});

test('what guards a password in a page outlives every sign-out and sign-in', async () => {
  const { keyveil, account, endOnServer } = await adminWithWork(server.url);
  keyveil.browser.session.set('kept:example', 'guard');
  keyveil.browser.alarms.set('kept:example', { name: 'kept:example' });
  await endOnServer();
  await signIn(keyveil, account);
  await keyveil.send('account.signOut');
  expect(await keyveil.holdings()).toMatchObject({ session: ['kept:example'], alarms: ['kept:example'] });
});

test('session memory is cleared although the database cannot be wiped', async () => {
  const { keyveil } = await adminWithWork(server.url);
  vi.spyOn(IDBObjectStore.prototype, 'clear').mockImplementation(() => {
    throw new DOMException('', 'UnknownError');
  });
  expect((await keyveil.sendRaw('account.signOut')).ok).toBe(false);
  const left = (await keyveil.holdings()).session.filter((name) => !name.startsWith('kept:'));
  expect([left, await statusOf(keyveil)]).toEqual([[], 'locked']);
});

test('a remembered device leaves the disk once it has expired', async () => {
  const keyveil = await background();
  await keyveil.send('account.state');
  await keyveil.overwrite('records', 'remembered', [{ sealed: {}, expiresAt: Date.now() - 1 }]);
  await keyveil.restartBrowser();
  await expect.poll(async () => (await keyveil.holdings()).records).toEqual([]);
});

test('a refresh token that a full disk cannot take outlives a lock and the worker, and is stored later', async () => {
  const { keyveil, account } = await adminWithWork(server.url);
  const spent = new Set();
  intercept(({ body, answer }) => {
    if (body?.grant_type !== 'refresh_token') return;
    if (spent.has(body.refresh_token)) return { status: 400, body: { error: 'invalid_grant' } };
    spent.add(body.refresh_token);
    // The sandbox reads no further than a token's third part.
    const { body: granted } = answer();
    return { body: { ...granted, refresh_token: `${granted.refresh_token}.${spent.size}` } };
  });
  await keyveil.send('settings.set', { lockAfterMinutes: null });
  const syncAfter = (hours) => (keyveil.shiftClock(hours * 3_600_000), keyveil.sendRaw('vault.sync'));
  const unlock = () => keyveil.send('account.unlock', { password: account.password });

  const undo = onWrite('records', runOutOfRoom);
  await syncAfter(3);
  await keyveil.send('account.lock');
  await keyveil.stopWorker();
  await unlock();
  undo();
  expect((await syncAfter(3)).ok).toBe(true);
  await keyveil.restartBrowser();
  await unlock();
  expect([(await syncAfter(6)).ok, spent.size]).toEqual([true, 2]);
});
