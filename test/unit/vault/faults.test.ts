import 'fake-indexeddb/auto';
import * as fc from 'fast-check';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { getSession, lock } from '../../../src/background/account/session.ts';
import { signInWithPassword } from '../../../src/background/account/sign-in.ts';
import { unlock } from '../../../src/background/account/sign-in.ts';
import { openItem } from '../../../src/background/gate/authorise.ts';
import { takeField } from '../../../src/background/gate/read-field.ts';
import { Problem } from '../../../src/core/problem.ts';
import { database } from '../../../src/platform/database.ts';
import { sync, syncStatus } from '../../../src/background/sync/sync.ts';
import { requireVault, vaultOf } from '../../../src/background/sync/vault.ts';
import { createOrganization, register } from '../../sandbox/client.ts';
import { startServer } from '../../sandbox/server/index.ts';

vi.mock('webextension-polyfill', async () => {
  const { fakeBrowser } = await import('wxt/testing/fake-browser');
  fakeBrowser.runtime.sendMessage = async () => {};
  return { default: fakeBrowser };
});

const SYNCS = 500;
const GRANTS = ['ViewHidden', 'View', 'EditHidden', 'Edit', null];
let server, member, organization, memberId, collections;
const live = [];

beforeAll(async () => {
  server = await startServer();
  organization = await createOrganization(
    await register(server.url, { email: 'owner@example.com' }),
    'Faults',
  );
  member = await register(server.url, { email: 'member@example.com' });
  memberId = await organization.addMember(member);
  const members = { [memberId]: 'View' };
  collections = await Promise.all(
    ['A', 'B', 'C'].map((name) => organization.createCollection(name, { members })),
  );
  for (let at = 0; at < 6; at++) await addItem(at);
  await signInWithPassword({ server: server.url, email: member.email, password: member.password });
  await sync();
});
afterAll(() => server.close());

const values = (roll) => ({ name: `Item ${roll}`, password: `secret ${roll}`, itemKey: roll % 2 === 0 });
const addItem = async (roll) =>
  live.push(await organization.createItem(values(roll), [collections[roll % 3]]));

/** Several things at once, so that half a sync would show as a mixture. */
async function changeServer(roll) {
  await organization.setGrant(memberId, collections[roll % 3], GRANTS[roll % 5]);
  await organization.owner.destroyItem(live.shift());
  await organization.updateItem(live[roll % live.length], values(roll + 1));
  await addItem(roll);
}

/** What the member holds by the server's word, read with the sandbox's own cryptography. */
async function onServer() {
  const items = await member.items();
  return Object.fromEntries(
    items.map((item) => [item.id, [item.name, item.login.password, item.viewPassword, item.edit]]),
  );
}

/** What Keyveil holds. Memory, the stored index and the stored items must all agree on it. */
async function onDevice() {
  const vault = await requireVault();
  const reopened = await vaultOf({ ...(await getSession()) });
  const ids = vault.index.column('ids');
  expect(await (await database()).getAllKeys('items')).toEqual(ids.toSorted());
  expect(reopened.index.column('ids')).toEqual(ids);
  const held = {};
  for (const id of ids) {
    const item = await openItem(id);
    expect(reopened.access(id)).toEqual(item.access);
    held[id] = [
      reopened.summary(id).name,
      takeField(item, 'fill', 'login.password'),
      item.access.viewPassword,
      item.access.edit,
    ];
  }
  return held;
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

function fullDisk(roll) {
  const { put } = IDBObjectStore.prototype;
  // A sync that changes anything writes at least its two records.
  let room = roll % 2;
  const spy = vi.spyOn(IDBObjectStore.prototype, 'put').mockImplementation(function (...written) {
    if (this.name === 'records' && room-- <= 0) throw new DOMException('full', 'QuotaExceededError');
    return put.apply(this, written);
  });
  return () => spy.mockRestore();
}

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
  'a full disk': fullDisk,
};
/** After these the new vault must. */
const PASSING = {
  none: () => () => {},
  'one 401': () => once(401),
  'one 429': () => once(429),
  'one 500': () => once(500),
};

test(`${SYNCS} syncs under faults each leave the old vault or the new one, whole`, async () => {
  const faults = { ...FATAL, ...PASSING };
  const round = fc.tuple(
    fc.constantFrom(...Object.keys(faults)),
    fc.integer({ min: 0, max: 1e6 }),
    fc.integer({ min: 1, max: 3 }),
  );
  const rounds = await fc.sample(fc.noBias(round), { seed: 8, numRuns: SYNCS });
  expect(new Set(rounds.map(([fault]) => fault)).size).toBe(Object.keys(faults).length);

  let held = await onDevice();
  for (const [fault, roll, concurrent] of rounds) {
    await changeServer(roll);
    const wanted = fault in FATAL ? held : await onServer();
    const before = await syncStatus();
    const undo = faults[fault](roll);
    const outcomes = await Promise.allSettled(Array.from({ length: concurrent }, sync));
    undo();

    held = await onDevice();
    expect(held, fault).toEqual(wanted);
    const after = await syncStatus();
    if (fault in PASSING) {
      expect(after.problem, fault).toBeNull();
      continue;
    }
    expect(
      outcomes.map((outcome) => outcome.status),
      fault,
    ).not.toContain('fulfilled');
    expect(after.problem.key, fault).not.toBe('common_unexpected');
    expect(after.lastSync, fault).toBe(before.lastSync);
  }
}, 600_000);

test('a slow reply cannot land after a newer one and loosen a restriction', async () => {
  await organization.setGrant(memberId, collections[0], 'View');
  const id = await organization.createItem(values(1), [collections[0]]);
  const [asked, release] = [Promise.withResolvers(), Promise.withResolvers()];
  const undo = onSync(async (exchange) => {
    undo();
    const stale = exchange.answer();
    asked.resolve();
    await release.promise;
    return stale;
  });
  const slow = sync();
  await asked.promise;
  await organization.setGrant(memberId, collections[0], 'ViewHidden');
  const later = sync();
  setTimeout(release.resolve, 300);
  await Promise.all([slow, later]);
  expect((await requireVault()).summary(id).restricted).toBe(true);
});

test('a sync that a lock interrupts stores nothing', async () => {
  const before = await onDevice();
  await changeServer(3);
  const undo = onSync(() => lock());
  await expect(sync()).rejects.toThrow(Problem);
  undo();
  await unlock(member.password);
  expect(await onDevice()).toEqual(before);
});
