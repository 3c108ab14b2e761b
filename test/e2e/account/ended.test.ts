// @also firefox
// @module-tag slow
import { afterAll, beforeAll, expect, test } from 'vitest';
import { launch } from '../../harness/launch.ts';
import { signIn } from '../../harness/member.ts';
import { startServers } from '../../harness/servers.ts';
import { createOrganization } from '../../sandbox/client.ts';
import { newAccount, RULE } from '../../unit/background/written.ts';
import { expectAccessible, expectAlert, submit } from './steps.ts';

let servers, keyveil;

// Work that is set aside outlasts a sign-out, so the browser is not shared.
beforeAll(async () => ([servers, keyveil] = await Promise.all([startServers(), launch()])));
afterAll(() => Promise.all([keyveil?.close(), servers?.close()]));

test("an admin's expectations outlive a rotation that came while the vault was locked", async () => {
  const account = await newAccount(servers.url);
  const { id: organizationId } = await createOrganization(account, 'Example');
  await signIn(keyveil, account);
  const [popup, admin] = [await keyveil.popup(), await keyveil.open('admin.html')];
  const expectations = () => admin.sendRaw('admin.expectations', { organizationId });
  await admin.sendRaw('admin.changeExpectations', { organizationId, add: [RULE] });
  await keyveil.send('account.lock');
  await account.rotateKey({ password: 'another password' });

  await popup.page.bringToFront();
  await popup.find('button', 'Unlock');
  await submit(popup, { 'Master password': account.password }, 'Unlock');
  await expectAlert(popup, 'Use my new password');
  await expectAccessible(keyveil, popup, 'account-new-password');
  await popup.click('Use my new password');
  await popup.click('Continue');
  await popup.waitForText(`saved work are kept for ${account.email}`);
  // The server and the e-mail address fill themselves in, a moment after the form appears.
  const email = await popup.find('textbox', 'Email');
  await expect.poll(() => email.evaluate((input) => input.value)).toBe(account.email);
  await submit(popup, { 'Master password': account.password });
  await expect.poll(expectations).toMatchObject({ value: [RULE] });

  await keyveil.control.evaluate(async () => {
    const opening = indexedDB.open('keyveil');
    await new Promise((resolve) => opening.addEventListener('success', resolve));
    const damaged = { iv: new Uint8Array(12), data: new ArrayBuffer(32) };
    opening.result.transaction('records', 'readwrite').objectStore('records').put(damaged, 'expectations');
    opening.result.close();
  });
  await keyveil.send('vault.sync');
  await admin.page.bringToFront();
  await admin.click(/^Expectations/, 'tab');
  await admin.waitForText('expectations that were saved in this browser are gone');
  await expectAccessible(keyveil, admin, 'admin-expectations-gone');

  await account.endSessions();
  await popup.page.bringToFront();
  await expectAlert(popup, 'The server ended your session');
  await expectAccessible(keyveil, popup, 'account-ended');
  await popup.click('Remove kept work');
  await popup.click('Remove');
  await popup.waitUntilGone('button', 'Remove kept work');
});
