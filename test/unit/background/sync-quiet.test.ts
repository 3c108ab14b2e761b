// @also live
import { setTimeout as pause } from 'node:timers/promises';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { seedMember, signIn } from '../../harness/member.ts';
import { startBackground } from '../../harness/node-background.ts';
import { liveUrl } from '../../harness/servers.ts';
import { until } from '../../harness/until.ts';
import { startServer } from '../../sandbox/server/index.ts';

const MINUTE = 60_000;
let server, member, keyveil, asked;

/** Has the server's last change be over for long enough that a revision can vouch for it. */
async function settle() {
  if (liveUrl) return pause(6000);
  const headers = { Date: new Date(Date.now() + 60 * MINUTE).toUTCString() };
  server.intercept(({ path, answer }) =>
    path.endsWith('/revision-date') ? { ...answer(), headers } : undefined,
  );
}

async function start({ kind = 'vaultwarden', settled = true, hub = true } = {}) {
  server = liveUrl ? undefined : await startServer({ kind });
  if (!hub) server?.silenceHub();
  member = await seedMember(liveUrl ?? server.url, {
    collections: { Open: 'View', Restricted: 'ViewHidden' },
    items: { open: { password: 'old' }, other: {}, portal: { password: 'hidden', in: 'Restricted' } },
  });
  if (settled) await settle();
  keyveil = await startBackground();
  await signIn(keyveil, member.account);
  await keyveil.send('settings.set', { lockAfterMinutes: null });
  await until('the alarm', () => keyveil.browser.alarms.has('sync'));
  await keyveil.send('vault.sync');
  const { mock } = vi.spyOn(globalThis, 'fetch');
  // Only Keyveil's requests forbid the cache.
  asked = (path) => mock.calls.filter(([url, init]) => init?.cache && String(url).endsWith(path)).length;
}

afterEach(async () => {
  vi.restoreAllMocks();
  await Promise.all([keyveil?.close(), server?.close()]);
});

const status = () => keyveil.send('vault.syncStatus');

/** Resolves once a sync has run after `cause`. Asking for the status also hurries a push, as an open popup does. */
async function syncAfter(cause) {
  const before = (await status()).lastSync;
  await pause(2);
  await cause();
  await until('a sync', async () => {
    const { lastSync, progress } = await status();
    return lastSync !== before && !progress;
  });
}

const check = () => syncAfter(() => keyveil.ring('sync'));
const edit = (key, values) => syncAfter(() => member.organization.updateItem(member.ids[key], values));
const names = async () => (await keyveil.send('vault.list')).items.map(({ name }) => name);
async function reveal() {
  const { value, problem } = await keyveil.sendRaw('item.reveal', {
    id: member.ids.open,
    path: 'login.password',
  });
  return value ?? (problem.key === 'vault_itemGone' ? 'gone' : 'refused');
}

test('an idle hour, with wakes, has one download', async () => {
  await start();
  for (let minutes = 5; minutes <= 60; minutes += 5) {
    keyveil.shiftClock(minutes * MINUTE);
    await check();
    await keyveil.stopWorker();
    expect(asked('/sync'), `after ${minutes} minutes`).toBe(minutes < 60 ? 0 : 1);
  }
});

test('a pushed edit is fetched alone, and outlives the worker', async () => {
  await start();
  await edit('open', { name: 'zebra', password: 'new' });
  expect([asked('/details'), asked('/sync')]).toEqual([1, 0]);
  await keyveil.stopWorker();
  expect([await names(), await reveal()]).toEqual([['other', 'portal', 'zebra'], 'new']);
});

test('a favourite is fetched alone, and counted', async () => {
  await start();
  await keyveil.send('edit.organise', { id: member.ids.portal, favorite: true });
  const { counts, collections } = await keyveil.send('vault.overview');
  expect(counts).toMatchObject({ all: 3, favorites: 1, restricted: 1 });
  expect([collections.map(({ count }) => count), asked('/sync')]).toEqual([[2, 1], 0]);
});

test('the next check finds a lowered grant, also behind an edit that was pushed after it', async () => {
  await start();
  await member.setGrant('Open', 'ViewHidden');
  await edit('portal', { name: 'renamed' });
  await check();
  expect(await reveal()).toBe('refused');
});

test('the next check finds a revocation', async () => {
  await start();
  await member.organization.revoke(member.memberId);
  await check();
  expect(await names()).toEqual([]);
});

test('a password that is changed after a grant was lowered never shows', async () => {
  await start();
  await member.setGrant('Open', 'ViewHidden');
  await edit('open', { name: 'open', password: 'new' });
  expect(await reveal()).toBe('refused');
});

test('a password that is changed after a revocation is not stored', async () => {
  await start();
  const revoke = () => member.organization.revoke(member.memberId);
  // Vaultwarden pushes an item to a revoked member, and hands it over. The sandbox has to be made to.
  if (liveUrl) await revoke();
  server?.intercept(async ({ path, answer }) => {
    if (!path.endsWith('/details')) return;
    const reply = answer();
    await revoke();
    return reply;
  });
  await edit('open', { name: 'open', password: 'new' });
  expect([await reveal(), await keyveil.storedItems()]).toEqual(['gone', {}]);
});

test('an item that is moved or made shows after its push', async () => {
  await start();
  await syncAfter(() =>
    member.organization.setItemCollections(member.ids.open, [member.collections.Restricted]),
  );
  expect(await reveal()).toBe('refused');
  await syncAfter(() => member.addItem({ name: 'added' }));
  expect(await names()).toContain('added');
});

describe.skipIf(liveUrl)('with replies that only a sandbox can give', () => {
  const fix = (path, body) => server.intercept((exchange) => (exchange.path === path ? { body } : undefined));

  test('a date that had only just moved vouches for nothing', async () => {
    await start({ settled: false, hub: false });
    fix('/api/accounts/revision-date', Date.now());
    await keyveil.send('vault.sync');
    await member.setGrant('Open', 'ViewHidden');
    await check();
    expect(await reveal()).toBe('refused');
  });

  test.each([
    ['a revocation', () => member.organization.revoke(member.memberId), 'gone'],
    ['a lowered grant', () => member.setGrant('Open', 'ViewHidden'), 'refused'],
  ])('on Bitwarden, %s shows though the date stands still', async (_change, change, outcome) => {
    await start({ kind: 'bitwarden', settled: false, hub: false });
    fix('/api/accounts/revision-date', 1);
    await keyveil.send('vault.sync');
    await change();
    await check();
    expect(await reveal()).toBe(outcome);
  });

  test('a check that gets no answer is a download', async () => {
    await start({ hub: false });
    server.intercept(({ path }) => (path === '/api/collections' ? { status: 404 } : undefined));
    await check();
    await check();
    expect(asked('/sync')).toBe(2);
  });

  test('a single item that claims more rights gets none', async () => {
    await start();
    server.intercept(({ path, answer }) =>
      path.endsWith('/details') ? { body: { ...answer().body, viewPassword: true, edit: true } } : undefined,
    );
    await edit('portal', { name: 'renamed', password: 'new' });
    expect((await keyveil.send('vault.list', { search: 'renamed' })).items).toMatchObject([
      { restricted: true },
    ]);
  });

  test('a restricted fill asks for its item, which a check can miss', async () => {
    await start({ settled: false, hub: false });
    fix('/api/accounts/revision-date', 1);
    await keyveil.send('vault.sync');
    const tabId = await keyveil.openTab('https://elsewhere.example/');
    const fill = async () =>
      (await keyveil.sendRaw('fill.item', { id: member.ids.portal, tabId })).problem.key;
    keyveil.shiftClock(2 * MINUTE);
    // The page is looked at after the gate, so this refusal means that the gate let the fill through.
    expect([await fill(), asked('/sync')]).toEqual(['fill_noMatch', 1]);
    await member.organization.setItemCollections(member.ids.portal, []);
    expect(await fill()).toBe('vault_itemGone');
  });

  test('on Bitwarden, a fill first fetches what was pushed and still waits', async () => {
    await start({ kind: 'bitwarden' });
    await until('the hub', server.hubConnections);
    const tabId = await keyveil.openTab('https://elsewhere.example/');
    await member.organization.updateItem(member.ids.open, { name: 'open', password: 'new' });
    await until('the new password', async () => {
      await keyveil.sendRaw('fill.item', { id: member.ids.open, tabId });
      return (await reveal()) === 'new';
    });
    expect(asked('/sync')).toBe(0);
  });
});
