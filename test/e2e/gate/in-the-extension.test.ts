// @also firefox live
import { afterAll, beforeAll, expect, test } from 'vitest';
import { ALL_MARKERS, leaked, MARKED_ITEMS, MARKERS } from '../../harness/items.ts';
import { signedInMember } from '../../harness/member.ts';
import { fillPortal } from '../../harness/portal.ts';
import { sharedBrowser } from '../../harness/shared-browser.ts';
import { totp } from '../../sandbox/client.ts';
import { everythingIn } from '../popup/popup.ts';

let member, keyveil;
const hidden = { ok: false, problem: { key: 'rule_passwordsHidden' } };

beforeAll(async () => {
  member = await signedInMember(sharedBrowser(), {
    collections: { Shared: 'ViewHidden' },
    items: MARKED_ITEMS,
  });
  keyveil = member.keyveil;
});
afterAll(() => member?.close());

async function opened(name) {
  const popup = await keyveil.popup();
  await popup.click(`Open ${name}`);
  await popup.find('button', 'Back');
  await popup.waitForText(name);
  return popup;
}

async function withGrant(grant) {
  await member.setGrant('Shared', grant);
  await keyveil.send('vault.sync');
}

test('showOrCopy: show and copy are refused, by button and by hand-made message', async () => {
  await keyveil.writeClipboard('before');
  const popup = await opened('Portal');
  for (const button of ['Show password', 'Copy password']) {
    expect(await popup.isDenied(button)).toBe(true);
    await popup.click(button);
  }
  await popup.waitForText('except passwords');
  for (const type of ['item.reveal', 'item.copy']) {
    expect(await popup.sendRaw(type, { id: member.ids.portal, path: 'login.password' })).toMatchObject(
      hidden,
    );
  }
  expect(await keyveil.readClipboard()).toBe('before');

  await popup.click('Copy username');
  await expect.poll(() => keyveil.readClipboard()).toBe('portal-user');
  const refusals = (await keyveil.send('activity.list')).filter(({ refusal }) => refusal);
  expect(refusals[0]).toMatchObject({ itemName: 'Portal', action: 'copySecret', refusal: hidden.problem });
  await popup.close();
});

test('valueInView: no secret reaches the popup, and the mask tells no length', async () => {
  for (const id of Object.values(member.ids)) {
    expect(leaked(JSON.stringify(await keyveil.send('item.view', { id })))).toEqual([]);
  }
  const masks = [];
  for (const name of ['Portal', 'Short']) {
    const popup = await opened(name);
    await popup.find('button', 'Show password');
    expect(leaked(await everythingIn(popup))).toEqual([]);
    masks.push((await popup.text()).match(/•+/)[0]);
    await popup.close();
  }
  expect(masks[0]).toBe(masks[1]);
});

test('searchOracle: search is no oracle', async () => {
  expect((await keyveil.send('vault.list', { search: 'portal-user' })).total).toBe(2);
  for (const search of [...ALL_MARKERS, 'marker', '1111']) {
    expect((await keyveil.send('vault.list', { search })).total).toBe(0);
  }
});

test('otherSecrets: history, seed, hidden and linked fields, card and key are secret; the code is not', async () => {
  const { portal, card, key } = member.ids;
  const secrets = [
    ...[...Object.keys(MARKERS), 'fields.2'].map((path) => ({ id: portal, path })),
    { id: card, path: 'card.number' },
    { id: card, path: 'card.code' },
    { id: key, path: 'sshKey.privateKey' },
  ];
  for (const secret of secrets) {
    expect(await keyveil.sendRaw('item.reveal', secret), secret.path).toMatchObject(hidden);
    expect(await keyveil.sendRaw('item.copy', secret), secret.path).toMatchObject(hidden);
  }
  const { code, expiresAt } = await keyveil.send('item.code', { id: portal });
  expect(code).toBe(totp(MARKERS['login.totp'], expiresAt - 1));
  expect((await keyveil.send('item.view', { id: card })).fields).toContainEqual(
    expect.objectContaining({ hint: '1111' }),
  );
});

test('loweredGrant: a lowered grant masks the open item again and clears the clipboard', async () => {
  const password = MARKERS['login.password'];
  await withGrant('View');
  const popup = await opened('Portal');
  await popup.click('Show password');
  await popup.waitForText(password);
  await popup.click('Copy password');
  await expect.poll(() => keyveil.readClipboard()).toBe(password);

  await withGrant('ViewHidden');
  await expect.poll(() => keyveil.readClipboard(), { timeout: 15_000 }).toBe('');
  await expect.poll(async () => leaked(await everythingIn(popup))).toEqual([]);
  await expect.poll(() => popup.isDenied('Show password')).toBe(true);
  await popup.close();
});

test('the clipboard is cleared when its time is up, with the popup closed and the worker stopped', async () => {
  await keyveil.send('item.copy', { id: member.ids.portal, path: 'login.username' });
  await keyveil.stopWorker();
  await expect.poll(() => keyveil.readClipboard()).toBe('portal-user');
  const left = await keyveil.control.evaluate(
    async () => (await chrome.alarms.get('clipboard')).scheduledTime - Date.now(),
  );
  expect(left).toBeGreaterThan(0);
  expect(left).toBeLessThanOrEqual(30_000);
  await keyveil.control.evaluate(() => chrome.alarms.create('clipboard', { when: Date.now() + 100 }));
  await expect.poll(() => keyveil.readClipboard()).toBe('');
});

test('an item with a re-prompt opens only for the master password', async () => {
  const id = await member.account.createItem({ name: 'Guarded', password: 'own secret', reprompt: true });
  await keyveil.send('vault.sync');
  const reveal = () => keyveil.sendRaw('item.reveal', { id, path: 'login.password' });
  expect((await keyveil.sendRaw('item.reprompt', { id, password: 'guess' })).problem.key).toBe(
    'gate_wrongPassword',
  );
  expect((await reveal()).problem.key).toBe('gate_reprompt');
  await keyveil.send('item.reprompt', { id, password: member.account.password });
  expect((await reveal()).value).toBe('own secret');
});

test("views, reveals, copies and fills reach the organisation's event log", async () => {
  const secret = { id: member.ids.portal, path: 'login.password' };
  await withGrant('View');
  await keyveil.send('item.view', { id: secret.id });
  for (const type of ['item.reveal', 'item.copy']) await keyveil.send(type, secret);
  await withGrant('ViewHidden');
  expect(await fillPortal(member)).toEqual({ accepted: true });
  const logged = async () =>
    (await member.organization.events())
      .filter(({ cipherId }) => cipherId === member.ids.portal)
      .map(({ type }) => type);
  await expect.poll(logged).toEqual(expect.arrayContaining([1107, 1108, 1111, 1114]));
});
