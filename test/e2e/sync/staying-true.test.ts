// @also firefox live
import { afterEach, beforeEach, expect, test } from 'vitest';
import { shiftClock } from '../../harness/background.ts';
import { MARKED_ITEMS } from '../../harness/items.ts';
import { signedInMember } from '../../harness/member.ts';
import { fillPortal } from '../../harness/portal.ts';
import { storedIds } from '../../harness/profile.ts';
import { sharedBrowser } from '../../harness/shared-browser.ts';

let member, keyveil, popup;

beforeEach(async () => {
  member = await signedInMember(sharedBrowser(), { collections: { Shared: 'View' }, items: MARKED_ITEMS });
  keyveil = member.keyveil;
  popup = await keyveil.popup();
  await popup.find('button', 'Open Portal');
});
afterEach(() => member?.close());

const mayReveal = async () =>
  (await keyveil.sendRaw('item.reveal', { id: member.ids.portal, path: 'login.password' })).ok;

test('an edit made elsewhere shows in the open popup without a manual sync', async () => {
  await member.organization.updateItem(member.ids.short, { name: 'Renamed elsewhere' });
  await popup.find('button', 'Open Renamed elsewhere');
  expect(await popup.has('button', 'Open Short')).toBe(false);
});

test('the five-minute sync finds a lowered grant, which no server announces', async () => {
  expect(await mayReveal()).toBe(true);
  await member.setGrant('Shared', 'ViewHidden');
  expect(await keyveil.control.evaluate(async () => (await chrome.alarms.get('sync')).periodInMinutes)).toBe(
    5,
  );
  await keyveil.control.evaluate(() =>
    chrome.alarms.create('sync', { when: Date.now() + 50, periodInMinutes: 5 }),
  );
  await expect.poll(mayReveal).toBe(false);
});

test('unlocking syncs', async () => {
  await member.setGrant('Shared', 'ViewHidden');
  await member.sync();
  expect(await mayReveal()).toBe(false);
  await keyveil.send('account.lock');
  await member.setGrant('Shared', 'View');
  await keyveil.send('account.unlock', { password: member.account.password });
  await expect.poll(mayReveal).toBe(true);
});

test("revokedOffline: a revoked member's restricted fill is refused within a minute, and the items leave", async () => {
  await member.setGrant('Shared', 'ViewHidden');
  await keyveil.send('vault.sync');
  expect(await fillPortal(member)).toEqual({ accepted: true });

  await member.organization.revoke(member.memberId);
  await shiftClock(keyveil, 61_000);
  expect(await fillPortal(member)).toEqual({ refusal: 'vault_itemGone', value: '' });
  await popup.waitUntilGone('button', 'Open Portal');
  expect(await storedIds(keyveil)).toEqual([]);

  await shiftClock(keyveil, 0);
  await member.organization.restore(member.memberId);
  await popup.click('Sync now');
  await popup.find('button', 'Open Portal');
});

test('a deleted organisation takes its items along, and leaves the personal ones', async () => {
  const own = await member.account.createItem({ name: 'Mine' });
  await popup.click('Sync now');
  await popup.find('button', 'Open Mine');
  await member.organization.destroy();
  await keyveil.send('vault.sync');
  await popup.waitUntilGone('button', 'Open Portal');
  expect(await storedIds(keyveil)).toEqual([own]);
});
