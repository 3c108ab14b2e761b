import assert from 'node:assert/strict';
import { relative } from 'node:path';
import type { Page } from 'puppeteer-core';
import type { Keyveil } from '../harness/launch.ts';
import { screenshot } from '../harness/looks.ts';
import { screenOf } from '../harness/screen.ts';
import { until } from '../harness/until.ts';
import type { Login } from '../sandbox/sites/login.ts';
import { bindDemoLogin, switchTo } from './binding.ts';
import type { Demo } from './sandbox.ts';

const passwordField = (site: Page) => site.$eval('input#password', ({ type, value }) => ({ type, value }));

/** What `npm start` shows without a display. A step is printed only once it has been checked. */
export async function walkThrough(keyveil: Keyveil, demo: Demo): Promise<void> {
  const { member, login, sealedSite } = demo;
  let steps = 0;

  async function step(text: string, page: Page, name: string) {
    const [, light] = await screenshot(keyveil, page, `${++steps}-${name}`);
    console.log(`${steps}. ${text}\n   ${relative('.', light)}`);
  }

  async function fill(site: Page) {
    const popup = await keyveil.popup();
    await popup.click('Fill Demo site');
    await until('the fill', async () => (await passwordField(site)).value);
    await popup.close();
  }

  async function submit(site: Page, server: Login) {
    await site.click('#submit');
    assert.ok((await server.nextAttempt()).accepted, 'The demo site refused the login.');
    await screenOf(site).waitForText('Welcome');
  }

  console.log('\nWalking through the demo without a window. Each screenshot has a dark twin.\n');
  const site = await keyveil.visit(demo.site.url);
  const popup = await keyveil.signIn(demo.url, member);
  await popup.find('button', 'Fill Demo site');
  await step(
    'A member with "Can view, except passwords" signs in, and sees the login for this page.',
    popup.page,
    'popup',
  );

  await popup.click('Open Demo site');
  assert.ok((await popup.isDenied('Show password')) && (await popup.isDenied('Copy password')));
  assert.equal((await popup.sendRaw('item.reveal', { id: login.id, path: 'login.password' })).ok, false);
  await step('Show and copy are refused, and so is a hand-made message.', popup.page, 'restricted');
  await popup.close();

  await fill(site);
  await site.click('#eye');
  const { value } = await passwordField(site);
  assert.notEqual(value, login.password, 'The eye button showed the password.');
  await step(`Guarded fill: the site's eye button shows only the decoy ${value}.`, site, 'eye-button');
  await submit(site, demo.site);
  await step('The site accepts the login.', site, 'accepted');

  const sealed = await keyveil.visit(sealedSite.url);
  await fill(sealed);
  const decoy = (await passwordField(sealed)).value;
  assert.notEqual(decoy, login.password);
  await submit(sealed, sealedSite);
  await step(
    `Sealed fill: the page could read only the decoy ${decoy}, yet its server got the password.`,
    sealed,
    'sealed',
  );

  const inOtherClient = async () => (await member.item(login.id)).login.password;
  assert.equal(await inOtherClient(), login.password);
  await bindDemoLogin(keyveil, demo);
  const admin = await keyveil.open('admin.html');
  await admin.waitForText('The restriction does not hold');
  await step('The Owner gets a verdict: elsewhere, a grant defeats a restriction.', admin.page, 'admin');

  await admin.click('Bound logins', 'tab');
  await admin.waitForText('Other clients have had its present password');
  assert.equal(await inOtherClient(), null);
  await step(
    "Another client could read that password with the member's own keys. Now the Owner has bound it, and it cannot.",
    admin.page,
    'bound',
  );
  await admin.close();

  await switchTo(keyveil, member);
  const again = await keyveil.visit(sealedSite.url);
  await fill(again);
  await submit(again, sealedSite);
  await step("On the member's approved device, the bound login still signs in.", again, 'bound-accepted');
}
