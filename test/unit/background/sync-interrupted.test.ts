import { afterAll, afterEach, beforeAll, beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { batchOf } from '../../../src/core/vault/batches.ts';
import { seedMember, signIn } from '../../harness/member.ts';
import { startBackground } from '../../harness/node-background.ts';
import { until } from '../../harness/until.ts';
import { startServer } from '../../sandbox/server/index.ts';
import { onWrite, runOutOfRoom } from './disk.ts';

/** A sync waits for the database after this many items. */
const BATCH = 1000;
let server, member, keyveil;

beforeAll(async () => {
  server = await startServer();
  server.silenceHub();
  member = await seedMember(server.url, {
    collections: { Held: 'View', Few: 'View', Many: 'View' },
    items: { held: { password: 'secret' }, new: { in: 'Few' } },
  });
  const collectionIds = [member.collections.Many];
  await member.organization.importItems(
    Array.from({ length: BATCH * 1.2 }, (_, at) => ({ name: `Item ${at}`, collectionIds })),
  );
});
beforeEach(async () => {
  await member.setGrant('Held', 'View');
  for (const name of ['Few', 'Many']) await member.setGrant(name, null);
  keyveil = await startBackground();
  await signIn(keyveil, member.account);
  await keyveil.send('vault.sync');
  // A new worker has yet to open the organisation's key.
  await keyveil.stopWorker();
});
afterEach(async () => {
  vi.restoreAllMocks();
  await keyveil.close();
});
afterAll(() => server?.close());

const lock = () => keyveil.send('account.lock');
const onDisk = () => Promise.all(['records', 'items'].map(keyveil.stored));

function onSync(handle) {
  const undo = server.intercept((exchange) => (exchange.path === '/api/sync' ? handle(exchange) : undefined));
  onTestFinished(undo);
  return undo;
}

/** Holds up WebCrypto's `method`, when it is asked for that algorithm, until the vault has locked. */
function lockDuring(method: 'encrypt' | 'decrypt', name: string) {
  const original = crypto.subtle[method].bind(crypto.subtle);
  vi.spyOn(crypto.subtle, method).mockImplementation(async (algorithm, ...rest) => {
    if ((algorithm.name ?? algorithm) === name) await lock();
    return original(algorithm, ...rest);
  });
}

function lockWhileDecrypting() {
  // Decrypting pauses by the clock, which here moves a second at each reading.
  let now = performance.now();
  vi.spyOn(performance, 'now').mockImplementation(() => (now += 1000));
  lockDuring('decrypt', 'RSA-OAEP');
}

// `written` tells the checks apart: without one, the sync would go on to the next.
test.for([
  { when: 'during the request', gains: 'Few', arrange: () => onSync(lock), written: 0 },
  { when: 'while it decrypts', gains: 'Many', arrange: lockWhileDecrypting, written: 0 },
  { when: 'at its first write', gains: 'Many', onFirstWrite: lock, written: 'some' },
  { when: 'before it commits', gains: 'Few', arrange: () => lockDuring('encrypt', 'AES-GCM'), written: 1 },
])(
  'a sync that a lock interrupts $when stores nothing',
  async ({ gains, arrange, onFirstWrite, written }) => {
    const [stored, listed] = [await onDisk(), await keyveil.send('vault.list')];
    await member.setGrant(gains, 'View');
    let writes = 0;
    onWrite('items', () => writes++ === 0 && onFirstWrite?.());
    const undo = arrange?.();
    expect((await keyveil.sendRaw('vault.sync')).problem?.key).toBe('account_locked');
    undo?.();
    vi.restoreAllMocks();
    if (written === 'some') {
      const all = new Set((await member.account.sync()).ciphers.map(({ id }) => batchOf(id))).size;
      expect([writes > 0, writes < all - 1]).toEqual([true, true]);
    } else expect(writes).toBe(written);
    expect(await onDisk()).toEqual(stored);

    // Unlocking starts a sync, which must not hide what the interrupted one left.
    onSync(() => 'handled');
    await keyveil.send('account.unlock', { password: member.account.password });
    expect(await keyveil.send('vault.list')).toEqual(listed);
  },
);

test('a disk that fills up halfway is named, and the old vault stands', async () => {
  const [stored, listed] = [await onDisk(), await keyveil.send('vault.list')];
  await member.setGrant('Many', 'View');
  let writes = 0;
  onWrite('items', (request) => ++writes === 10 && runOutOfRoom(request));
  expect((await keyveil.sendRaw('vault.sync')).problem?.key).toBe('common_diskFull');
  expect(await onDisk()).toEqual(stored);
  expect(await keyveil.send('vault.list')).toEqual(listed);
});

test('a slow reply cannot land after a newer one and loosen a restriction', async () => {
  const id = member.ids.held;
  // A reply that changes nothing is not stored, so the slow one must bring something.
  await member.organization.createItem({ name: 'In the slow reply' }, [member.collections.Held]);
  const [asked, release] = [Promise.withResolvers(), Promise.withResolvers()];
  const undo = onSync(async (exchange) => {
    undo();
    const stale = exchange.answer();
    asked.resolve();
    await release.promise;
    return stale;
  });
  const slow = keyveil.send('vault.sync');
  await asked.promise;
  await member.setGrant('Held', 'ViewHidden');
  server.requests.length = 0;
  const later = keyveil.send('vault.sync');

  // This sets out after the later sync and has further to go, so a sync that did not wait has arrived by then.
  await keyveil.send('item.view', { id });
  const seen = (wanted) => server.requests.some(({ path }) => path === wanted);
  await until("the view's event", () => seen('/events/collect'));
  if (seen('/api/sync')) await later;
  release.resolve();
  await Promise.all([slow, later]);
  expect((await keyveil.send('item.view', { id, refresh: true })).restricted).toBe(true);
});
