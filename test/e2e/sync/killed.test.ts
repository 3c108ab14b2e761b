import { afterEach, beforeEach, expect, test } from 'vitest';
import { inBackground } from '../../harness/background.ts';
import { MARKED_ITEMS } from '../../harness/items.ts';
import { launch } from '../../harness/launch.ts';
import { signedInMember } from '../../harness/member.ts';
import { storedIds } from '../../harness/profile.ts';
import { goOffline } from '../../harness/servers.ts';
import { until } from '../../harness/until.ts';

let member, keyveil, old;

beforeEach(async () => {
  member = await signedInMember(launch({ kiosk: true }), {
    collections: { Shared: 'ViewHidden' },
    items: MARKED_ITEMS,
  });
  keyveil = member.keyveil;
  old = await held();
  // The next sync would loosen the grant, drop an item and add many, so any part of it would show.
  await keyveil.send('account.lock');
  await member.setGrant('Shared', 'Edit');
  await member.owner.destroyItem(member.ids.key);
  const added = Array.from({ length: 1200 }, (_, at) => ({
    name: `Added ${at}`,
    collectionIds: [member.collections.Shared],
  }));
  await member.organization.importItems(added);
});
afterEach(async () => {
  await keyveil?.close();
  await member?.close();
});

async function held() {
  return {
    stored: (await storedIds(keyveil)).length,
    listed: (await keyveil.send('vault.list')).total,
    reveals: (await keyveil.sendRaw('item.reveal', { id: member.ids.portal, path: 'login.password' })).ok,
  };
}

const unlock = () => keyveil.send('account.unlock', { password: member.account.password });

/** Starts a sync, and resolves once its transaction has done all its writes and is kept from committing. */
async function syncUpToCommit() {
  await keyveil.send('account.lock');
  await inBackground(keyveil, (scope) => {
    const { put } = scope.IDBObjectStore.prototype;
    scope.IDBObjectStore.prototype.put = function (value, name) {
      const linger = (request) =>
        request.addEventListener('success', () => ((scope.lingering = true), linger(this.count())));
      const request = put.call(this, value, name);
      if (name === 'index') linger(request);
      return request;
    };
  });
  await unlock();
  await until('the writes', () => inBackground(keyveil, (scope) => scope.lingering));
}

test('a worker that is killed mid-sync leaves the old vault', async () => {
  await syncUpToCommit();
  const goOnline = goOffline(member.sandbox);
  await keyveil.stopWorker();
  expect(await held()).toEqual(old);
  goOnline();
});

test(
  'a browser that is killed mid-sync leaves the old vault, and the next sync brings the new one',
  { tags: 'slow' },
  async () => {
    await syncUpToCommit();
    const goOnline = goOffline(member.sandbox);
    await keyveil.kill();
    keyveil = await launch({ profile: keyveil.profile, kiosk: true });
    await unlock();
    expect(await held()).toEqual(old);

    goOnline();
    await keyveil.send('vault.sync');
    expect(await held()).toEqual({ stored: 1203, listed: 1203, reveals: true });
  },
);
