// @also firefox live
import { expect, onTestFinished, test } from 'vitest';
import { signedInMember, signIn } from '../../harness/member.ts';
import { sharedBrowser } from '../../harness/shared-browser.ts';
import { addLogin } from '../../sandbox/sites/login.ts';
import { openAdmin } from '../admin/page.ts';

const PORTAL = { host: 'bound.example', username: 'ada', password: 'marker-bound-7Rw2' };

test('otherClient: an admin binds a login, and it signs in only once the member’s device is approved', async () => {
  const member = await signedInMember(sharedBrowser());
  onTestFinished(member.close);
  const { keyveil, account, owner } = member;
  const login = addLogin(member.sites, PORTAL);
  const id = await member.addItem({ name: 'Portal', ...PORTAL, uris: [login.url] });
  const valueOf = async (screen, name: string) =>
    (await screen.find('textbox', name)).evaluate((box) => box.value);
  async function become(who: typeof account) {
    await keyveil.send('account.signOut');
    await signIn(keyveil, who);
  }

  await become(owner);
  let admin = await openAdmin(keyveil);
  await admin.view('Devices');
  await admin.click('Set up device binding');
  await admin.waitForText('What the organisation gives up');
  expect(await valueOf(admin, 'Recovery key')).toMatch(/^AGE-SECRET-KEY-1/);
  expect(await admin.isDenied('Turn on')).toBe(true);
  await admin.click('I have saved the recovery key', 'checkbox');
  await admin.click('Turn on');
  await admin.find('textbox', 'Device code');
  await admin.waitUntilGone('dialog');
  await admin.view('Items');
  await admin.click('Bind to approved devices');
  await admin.waitForText(account.email);
  await admin.click('Bind');
  await admin.waitForText('Bound, not changed since');
  await admin.close();
  expect(JSON.stringify(await account.item(id))).not.toContain(PORTAL.password);

  await become(account);
  const site = await keyveil.visit(login.url);
  let popup = await keyveil.popup();
  await popup.click('Fill Portal');
  await popup.waitForText('this device is not approved');
  await popup.click('Menu');
  await popup.click('This device');
  const code = await valueOf(popup, 'Device code');
  await popup.close();
  expect(await site.evaluate('document.querySelector("#password").value')).toBe('');

  await become(owner);
  admin = await openAdmin(keyveil);
  await admin.view('Devices');
  await admin.type('Device code', code.slice(0, -1));
  await admin.click('Approve device');
  await admin.waitForText('damaged or incomplete');
  await admin.type('Device code', code);
  await admin.click('Approve device');
  expect(await (await admin.find('dialog')).evaluate((each) => each.textContent)).toContain(account.email);
  await admin.click('Approve');
  await admin.waitUntilGone('dialog');
  await expect.poll(() => admin.rows()).toContainEqual(expect.stringContaining(account.email));
  await admin.close();

  await become(account);
  await site.bringToFront();
  popup = await keyveil.popup();
  await popup.click('Fill Portal');
  await site.waitForFunction('document.querySelector("#password").value');
  expect(await site.evaluate('document.querySelector("#password").value')).not.toBe(PORTAL.password);
  await site.click('#submit');
  expect(await login.nextAttempt()).toMatchObject({ accepted: true });
});
