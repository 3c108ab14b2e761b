import { IDBObjectStore } from 'fake-indexeddb';
import { afterAll, afterEach, beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { batchOf } from '../../../src/core/vault/batches.ts';
import { goOffline } from '../../harness/servers.ts';
import { until } from '../../harness/until.ts';
import { startServer } from '../../sandbox/server/index.ts';
import { flipped } from '../vault/replies.ts';
import { onWrite, runOutOfRoom } from './disk.ts';
import { adminWithWork, RULE } from './written.ts';

let server;
beforeAll(async () => {
  server = await startServer();
  server.silenceHub();
});
afterEach(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
});
afterAll(() => server?.close());

const DAMAGED = { iv: new Uint8Array(12), data: new ArrayBuffer(32) };
const reveal = ({ keyveil, itemId }) =>
  keyveil.sendRaw('item.reveal', { id: itemId, path: 'login.password' });

/** Reading that record fails, until the returned function is called. */
function failReading(record: string, error: string) {
  const { get } = IDBObjectStore.prototype;
  const spy = vi.spyOn(IDBObjectStore.prototype, 'get').mockImplementation(function (name) {
    if (name === record) throw new DOMException('', error);
    return get.call(this, name);
  });
  return () => spy.mockRestore();
}

/** The keys that one sync writes. */
async function writesOfSync(keyveil, store: string) {
  const requests = [];
  const undo = onWrite(store, (request) => requests.push(request));
  await keyveil.send('vault.sync');
  undo();
  return requests.map(({ result }) => result);
}

test('the index is derived again after an update, once', async () => {
  const { keyveil, itemId } = await adminWithWork(server.url);
  expect(await writesOfSync(keyveil, 'items')).toEqual([]);
  await keyveil.updateCode();
  expect((await keyveil.send('vault.list')).total).toBe(1);
  expect(await writesOfSync(keyveil, 'items')).toEqual([batchOf(itemId)]);
  expect(await writesOfSync(keyveil, 'items')).toEqual([]);
});

test('items stored one to a record stay readable until a download has replaced them', async () => {
  const world = await adminWithWork(server.url);
  const { keyveil, itemId } = world;
  await keyveil.overwrite('items', itemId, (await keyveil.storedItems())[itemId]);
  await keyveil.overwrite('items', batchOf(itemId), undefined);
  await keyveil.updateCode();
  const undo = onWrite('records', runOutOfRoom);
  expect((await keyveil.sendRaw('vault.sync')).problem?.key).toBe('common_diskFull');
  undo();
  await keyveil.stopWorker();
  expect((await reveal(world)).value).toBe('my secret');
  expect(Object.keys(await keyveil.stored('items'))).toEqual([itemId]);
  await keyveil.send('vault.sync');
  expect(Object.keys(await keyveil.stored('items'))).toEqual([String(batchOf(itemId))]);
});

test.each(['NotReadableError', 'UnknownError'])(
  'an index that fails with %s is built again',
  async (error) => {
    const { keyveil } = await adminWithWork(server.url);
    await keyveil.stopWorker();
    failReading('index', error);
    expect(await writesOfSync(keyveil, 'records')).toContain('index');
    expect((await keyveil.send('vault.list')).total).toBe(1);
  },
);

test('a missing item comes back with the next sync', async () => {
  const { keyveil, itemId } = await adminWithWork(server.url);
  await keyveil.overwrite('items', batchOf(itemId), undefined);
  await keyveil.send('vault.sync');
  expect((await keyveil.holdings()).items).toEqual([itemId]);
});

test.each([undefined, '{"id":', '{}'])('an item stored as %j is fetched when it is used', async (row) => {
  const world = await adminWithWork(server.url);
  await world.keyveil.overwrite('items', batchOf(world.itemId), [[world.itemId, row]]);
  const undo = goOffline(server);
  onTestFinished(undo);
  expect((await reveal(world)).problem?.key).toBe('vault_itemLost');
  undo();
  expect((await reveal(world)).value).toBe('my secret');
});

test('an item that stays broken changes nothing at the next sync', async () => {
  const { keyveil } = await adminWithWork(server.url);
  onTestFinished(
    server.intercept(({ path, answer }) => {
      if (path !== '/api/sync') return;
      const { body } = answer();
      body.ciphers[0].name = flipped(body.ciphers[0].name);
      return { body };
    }),
  );
  await keyveil.send('vault.sync');
  expect((await keyveil.send('vault.overview')).counts.broken).toBe(1);
  expect(await writesOfSync(keyveil, 'records')).toEqual(['freshness']);
});

test('a damaged activity list starts again', async () => {
  const world = await adminWithWork(server.url);
  await world.keyveil.overwrite('records', 'activity', DAMAGED);
  await reveal(world);
  expect((await world.keyveil.sendRaw('activity.list')).value).toHaveLength(1);
});

test('damaged expectations are reported, and a new list does not overwrite them', async () => {
  const { keyveil, admin } = await adminWithWork(server.url);
  await keyveil.overwrite('records', 'expectations', DAMAGED);
  expect((await admin('admin.expectations')).problem?.key).toBe('admin_expectationsGone');
  await admin('admin.changeExpectations', { add: [RULE] });
  expect((await admin('admin.expectations')).value).toEqual([RULE]);
  expect((await keyveil.stored('records'))['unreadable expectations']).toEqual(DAMAGED);
});

test('a read that may pass is not taken for lost expectations', async () => {
  const { admin, expectWork } = await adminWithWork(server.url);
  const undo = failReading('expectations', 'UnknownError');
  expect((await admin('admin.expectations')).problem.key).toBe('common_unexpected');
  expect((await admin('admin.changeExpectations', { add: [{ ...RULE, rule: 'canFill' }] })).ok).toBe(false);
  undo();
  await expectWork();
});

test("the last sync's problem outlives the worker, until a good sync", async () => {
  const { keyveil } = await adminWithWork(server.url);
  const problem = async () => (await keyveil.stopWorker(), (await keyveil.send('vault.syncStatus')).problem);
  const undo = goOffline(server);
  onTestFinished(undo);
  await keyveil.sendRaw('vault.sync');
  expect((await problem())?.key).toBe('server_unreachable');
  undo();
  await keyveil.send('vault.sync');
  expect(await problem()).toBeNull();
});

test('a slow sync keeps the background awake, and no longer than it takes', async () => {
  const { keyveil } = await adminWithWork(server.url);
  await keyveil.stopWorker();
  vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
  const reply = Promise.withResolvers();
  onTestFinished(server.intercept(({ path }) => (path === '/api/sync' ? reply.promise : undefined)));
  const syncing = keyveil.send('vault.sync');
  await until('the sync', async () => (await keyveil.send('vault.syncStatus')).progress);
  vi.advanceTimersByTime(29_000);
  expect(keyveil.browser.wakeCalls).toBe(1);
  reply.resolve();
  await syncing;
  vi.advanceTimersByTime(60_000);
  expect(keyveil.browser.wakeCalls).toBe(1);
});
