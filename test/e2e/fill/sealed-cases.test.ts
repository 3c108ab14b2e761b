// The pages of test/fixtures/cases that are about sealed fill, and the rules for boxes under it.
import { afterAll, beforeAll, expect, test } from 'vitest';
import { signedInMember } from '../../harness/member.ts';
import { sharedBrowser } from '../../harness/shared-browser.ts';
import { startCaseServer } from '../../sandbox/sites/cases.ts';
import { loginForm } from '../../sandbox/sites/login.ts';
import { addItem, noticeFor, openLogin, PASSWORD, press, tryFill, USERNAME } from './logins.ts';

let member, server, id;
beforeAll(async () => {
  member = await signedInMember(sharedBrowser({ managedBuild: true }));
  server = await startCaseServer(USERNAME, PASSWORD);
  id = await addItem(member, { uris: [server.urlOf('empty')] });
});
afterAll(() => Promise.all([member?.close(), server?.close()]));

async function signInAt(name: string) {
  const page = await member.keyveil.load(server.urlOf(name));
  expect(await tryFill(member, id, page)).toBe('filled');
  await press(page, 'button');
  return page;
}

test.each(['password-each-request', 'positional-json'])('%s signs in', async (name) => {
  const page = await signInAt(name);
  await expect.poll(() => page.$eval('#out', (out) => out.innerHTML)).toContain('id="inside"');
});

test('socket-login is named at once', async () => {
  const page = await signInAt('socket-login');
  await expect.poll(() => noticeFor(member, page)).toMatchObject({ key: 'fill_sealedSocket' });
});

test('a linked box with a limit gets the start of the password', async () => {
  const page = (action) =>
    loginForm('/other') + loginForm(action).replace('id="password"', 'id="own" maxlength="12"');
  const item = { password: 'Tr1cky-horse-staple', fields: [{ name: 'own', type: 3, linkedId: 101 }] };
  const site = await openLogin(member, { page }, item);
  expect(await tryFill(member, site.id, site.page)).toBe('filled');
  await press(site.page, 'form + form button');
  expect(await site.login.nextAttempt()).toMatchObject({ username: USERNAME, password: 'Tr1cky-horse' });
});
