import * as fc from 'fast-check';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { seedMember, signIn } from '../../harness/member.ts';
import { startBackground } from '../../harness/node-background.ts';
import { rounds } from '../../harness/rounds.ts';
import { decryptItem } from '../../sandbox/client.ts';
import { startServer } from '../../sandbox/server/index.ts';
import { onWrite, runOutOfRoom } from './disk.ts';

const GRANTS = ['ViewHidden', 'View', 'EditHidden', 'Edit', null];
const COLLECTIONS = ['A', 'B', 'C'];
let server, member, keyveil;
const ids = [];

const values = (roll) => ({ name: `Item ${roll}`, password: `secret ${roll}`, itemKey: roll % 2 === 0 });
const addItem = async (roll) =>
  ids.push(await member.addItem({ ...values(roll), in: COLLECTIONS[roll % 3] }));
const sync = () => keyveil.sendRaw('vault.sync');

beforeAll(async () => {
  server = await startServer();
  server.silenceHub();
  member = await seedMember(server.url, { collections: { A: 'View', B: 'View', C: 'View' } });
  for (let at = 0; at < 6; at++) await addItem(at);
  keyveil = await startBackground();
  await signIn(keyveil, member.account);
  await sync();
});
afterAll(() => Promise.all([keyveil?.close(), server?.close()]));

/** Several things at once, so that half a sync would show as a mixture. */
async function changeServer(roll) {
  await member.setGrant(COLLECTIONS[roll % 3], GRANTS[roll % 5]);
  await member.owner.destroyItem(ids.shift());
  await member.organization.updateItem(ids[roll % ids.length], values(roll + 1));
  await addItem(roll);
}

/** What the member holds by the server's word, read with the sandbox's own cryptography. */
async function onServer() {
  const items = await member.account.items();
  return Object.fromEntries(
    items.map((item) => [item.id, [item.name, item.login.password, item.viewPassword, item.edit]]),
  );
}

async function viewAll() {
  const { items } = await keyveil.send('vault.list');
  const views = await Promise.all(items.map(({ id }) => keyveil.send('item.view', { id, refresh: true })));
  return { items, views };
}

/** What Keyveil holds. Memory, the stored index and the stored items must all agree on it. */
async function onDevice() {
  const { items, views } = await viewAll();
  await keyveil.stopWorker();
  expect(await viewAll()).toEqual({ items, views });
  const stored = await keyveil.storedItems();
  expect(Object.keys(stored)).toEqual(items.map(({ id }) => id).toSorted());
  const passwordOf = (id) => decryptItem(JSON.parse(stored[id]), member.organization.key).login.password;
  return Object.fromEntries(
    items.map(({ id, name, restricted }, at) => [
      id,
      [name, passwordOf(id), !restricted, views[at].decisions.edit.allow],
    ]),
  );
}

const onSync = (handle) =>
  server.intercept((exchange) => (exchange.path === '/api/sync' ? handle(exchange) : undefined));
const textOf = (exchange) => JSON.stringify(exchange.answer().body);
const prefix = (text, roll) => text.slice(0, roll % text.length);
const status = (code) => () => onSync(() => ({ status: code, headers: { 'Retry-After': '0' }, body: '' }));

function once(code) {
  let sent = false;
  return onSync(() =>
    sent ? undefined : ((sent = true), { status: code, headers: { 'Retry-After': '0' }, body: '' }),
  );
}

function refuseAtOnce() {
  throw new DOMException('full', 'QuotaExceededError');
}

const fullDisk = (fail) => (roll) => {
  // A sync that changes anything writes at least its two records.
  let room = roll % 2;
  return onWrite('records', (request) => room-- <= 0 && fail(request));
};

/** Each sets up a fault and returns its undoing. After these the old vault must stand. */
const FATAL = {
  'cut before the reply': () => onSync(({ response }) => (response.destroy(), 'handled')),
  'cut within the reply': (roll) =>
    onSync((exchange) => {
      const text = textOf(exchange);
      exchange.response.writeHead(200, { 'Content-Length': Buffer.byteLength(text) });
      exchange.response.write(prefix(text, roll), () => exchange.response.destroy());
      return 'handled';
    }),
  'truncated JSON': (roll) => onSync((exchange) => ({ body: prefix(textOf(exchange), roll) })),
  'malformed JSON': () =>
    onSync((exchange) => ({ body: textOf(exchange).replace('"ciphers":', '"ciphers"') })),
  'JSON of another shape': (roll) =>
    onSync(() => ({ body: ['{}', '[]', 'null', '{"ciphers":[]}'][roll % 4] })),
  "another account's vault": () =>
    onSync((exchange) => {
      const { body } = exchange.answer();
      return { body: { ...body, profile: { ...body.profile, id: 'someone else' } } };
    }),
  'a proxy page': (roll) =>
    onSync(() => ({
      status: [200, 403][roll % 2],
      headers: { 'Content-Type': 'text/html' },
      body: '<h1>Sign in to the network</h1>',
    })),
  '401': status(401),
  '429': status(429),
  '500': status(500),
  'a full disk that aborts the transaction': fullDisk(runOutOfRoom),
  'a full disk that refuses the write': fullDisk(refuseAtOnce),
};
/** After these the new vault must. */
const PASSING = {
  none: () => () => {},
  'one 401': () => once(401),
  'one 429': () => once(429),
  'one 500': () => once(500),
};

test('syncs under faults each leave the old vault or the new one, whole', async () => {
  const faults = { ...FATAL, ...PASSING };
  const names = Object.keys(faults);
  const round = fc.tuple(
    fc.constantFrom(...names),
    fc.integer({ min: 0, max: 1e6 }),
    fc.integer({ min: 1, max: 3 }),
  );
  const drawn = await fc.sample(fc.noBias(round), { seed: 8, numRuns: rounds(500) });
  // Each fault comes once for certain, however short the run.
  const planned = drawn.map(([fault, ...rest], at) => [names[at] ?? fault, ...rest]);
  expect(new Set(planned.map(([fault]) => fault)).size).toBe(names.length);

  let held = await onDevice();
  for (const [fault, roll, concurrent] of planned) {
    await changeServer(roll);
    const wanted = fault in FATAL ? held : await onServer();
    const before = await keyveil.send('vault.syncStatus');
    const undo = faults[fault](roll);
    const answers = await Promise.all(Array.from({ length: concurrent }, sync));
    undo();

    const after = await keyveil.send('vault.syncStatus');
    held = await onDevice();
    expect(held, fault).toEqual(wanted);
    if (fault in PASSING) {
      expect(after.problem, fault).toBeNull();
      continue;
    }
    expect(
      answers.filter(({ ok }) => ok),
      fault,
    ).toEqual([]);
    expect(after.problem.key, fault).not.toBe('common_unexpected');
    if (fault.includes('disk')) expect(after.problem.key, fault).toBe('common_diskFull');
    expect(after.lastSync, fault).toBe(before.lastSync);
  }
}, 600_000);
