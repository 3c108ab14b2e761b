// @also firefox live
import { expect, onTestFinished, test } from 'vitest';
import { ALL_MARKERS, MARKED_ITEMS, PORTAL_LOGIN } from '../../harness/items.ts';
import { launch } from '../../harness/launch.ts';
import { signedInMember } from '../../harness/member.ts';
import { fillPortal } from '../../harness/portal.ts';
import { filesHolding, storedIds } from '../../harness/profile.ts';

test('diskStorage: the profile folder holds ciphertext only', async () => {
  const member = await signedInMember(launch({ kiosk: true }), {
    collections: { Shared: 'View' },
    items: MARKED_ITEMS,
  });
  onTestFinished(member.close);
  const { keyveil, ids } = member;
  // Each use of a secret is a chance to write it down.
  for (const id of Object.values(ids)) await keyveil.send('item.view', { id });
  for (const type of ['item.reveal', 'item.copy'])
    await keyveil.send(type, { id: ids.portal, path: 'login.password' });
  await member.setGrant('Shared', 'ViewHidden');
  await member.sync();
  expect(await fillPortal(member)).toEqual({ accepted: true });

  expect(await storedIds(keyveil)).toContain(ids.portal);
  const keys = [member.account.userKey, member.organization.key].map((key) => key.toString('base64'));
  const stored = await keyveil.control.evaluate(async () => {
    const result = (request) =>
      new Promise((resolve) => request.addEventListener('success', () => resolve(request.result)));
    const transaction = (await result(indexedDB.open('keyveil'))).transaction(['records', 'items']);
    const values = await Promise.all(
      ['records', 'items'].map((name) => result(transaction.objectStore(name).getAll())),
    );
    const readable = (_, value) =>
      value instanceof ArrayBuffer || ArrayBuffer.isView(value) ? new TextDecoder().decode(value) : value;
    return JSON.stringify([values, await chrome.storage.local.get()], readable);
  });
  const secrets = [...ALL_MARKERS, ...keys, member.account.password, member.account.loginHash];
  // The browser compresses what it stores, so the records are searched as well as the files.
  expect(
    [...secrets, 'Portal', 'portal-user', PORTAL_LOGIN.host].filter((text) => stored.includes(text)),
  ).toEqual([]);
  await keyveil.browser.close();
  expect(filesHolding(keyveil.profile, ...secrets)).toEqual([]);
});
