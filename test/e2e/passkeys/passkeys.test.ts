// @also firefox live
import { afterAll, afterEach, beforeAll, expect, onTestFinished, test } from 'vitest';
import { AUTHENTICATOR_PREFS, virtualAuthenticator } from '../../harness/authenticator.ts';
import { isFirefox, launch } from '../../harness/launch.ts';
import { signedInMember } from '../../harness/member.ts';
import { untilClosed } from '../../harness/opened-page.ts';
import { sharedBrowser } from '../../harness/shared-browser.ts';
import { until } from '../../harness/until.ts';
import { relyingParty } from '../../sandbox/relying-party.ts';
import { html } from '../../sandbox/sites/index.ts';
import { ask, consentWindow, isHooked, outcomeOf } from './site.ts';

let member, keyveil, shop;

/** Where the browser's own WebAuthn takes part the host is on localhost, since it distrusts the sandbox's certificate. */
function addSite(host: string, body = '') {
  member.sites.route(host, '/', html(body));
  const url = member.sites.url(host, '/', host.endsWith('localhost') ? 'http' : 'https');
  return { url, ...relyingParty(new URL(url).origin) };
}

beforeAll(async () => {
  member = await signedInMember(isFirefox ? launch({ prefs: AUTHENTICATOR_PREFS }) : sharedBrowser());
  ({ keyveil } = member);
  shop = addSite('shop.example');
  await member.addItem({ name: 'Shop', passkeys: [shop.knownPasskey()] });
});
afterEach(() => keyveil.closeTabs());
afterAll(() => member?.close());

test('a restricted passkey signs in after an unlock, with an answer of the right classes', async () => {
  await member.lock();
  const page = await keyveil.visit(shop.url);
  await ask(page, 'get', await shop.requestOptions());
  const consent = await consentWindow(keyveil);
  await consent.waitForText('shop.example');
  await consent.type('Master password', member.account.password);
  await consent.click('Unlock');
  await consent.click('Sign in with Shop');
  await shop.signIn(await outcomeOf(page));
});

test('a site that the vault lacks gets a passkey once the member asks, and then signs in with it', async () => {
  const site = addSite('new.example');
  const page = await keyveil.visit(site.url);
  const popup = await keyveil.popup();
  await popup.find('button', 'Create a passkey on this site');
  expect(await isHooked(page)).toBe(false);
  await popup.click('Create a passkey on this site');
  await popup.waitForText("choose the site's own button");
  await ask(page, 'create', await site.creationOptions());
  await (await consentWindow(keyveil)).click('Save passkey');
  await site.register(await outcomeOf(page));

  await page.reload();
  await ask(page, 'get', await site.requestOptions());
  await (await consentWindow(keyveil)).click('Sign in with new.example');
  await site.signIn(await outcomeOf(page));
});

test('the setting offers passkeys on every site, or on none', async () => {
  onTestFinished(() => keyveil.send('settings.set', { passkeySites: 'vault' }));
  await keyveil.send('settings.set', { passkeySites: 'all' });
  expect(await isHooked(await keyveil.load(addSite('unknown.example').url))).toBe(true);
  await keyveil.send('settings.set', { passkeySites: 'none' });
  expect(await isHooked(await keyveil.load(shop.url))).toBe(false);
});

test("a login's page saves a passkey in that login", async () => {
  const site = addSite('mail.example');
  const id = await member.account.createItem({
    name: 'Mail',
    username: 'ada',
    password: 'kept',
    uris: [site.url],
  });
  await member.sync();
  const page = await keyveil.visit(site.url);
  await until('the script', () => isHooked(page));
  await ask(page, 'create', await site.creationOptions());
  await (await consentWindow(keyveil)).click('Save passkey');
  const { id: made } = await outcomeOf(page);
  expect((await member.account.item(id)).login).toMatchObject({
    password: 'kept',
    fido2Credentials: [{ rpId: 'mail.example' }],
  });

  await ask(page, 'create', await site.creationOptions({ excludeCredentials: [{ id: made }] }));
  const consent = await consentWindow(keyveil);
  await consent.waitForText('already, in “Mail”');
  await consent.click('Close');
  expect(await outcomeOf(page)).toBe('InvalidStateError');
});

test("Cancel declines, the page can abort, and the browser's own authenticator is one click away", async () => {
  const site = addSite('keys.localhost');
  await member.addItem({ name: 'Keys', passkeys: [site.knownPasskey()] });
  const page = await keyveil.visit(site.url);
  await ask(page, 'get', await site.requestOptions());
  await (await consentWindow(keyveil)).click('Cancel');
  expect(await outcomeOf(page)).toBe('NotAllowedError');

  await ask(page, 'get', await site.requestOptions());
  await consentWindow(keyveil);
  await page.evaluate('asking.abort()');
  expect(await outcomeOf(page)).toBe('AbortError');
  await untilClosed(keyveil, 'passkey.html');

  const key = await virtualAuthenticator(keyveil);
  onTestFinished(() => key.remove());
  await key.plugInto(page);
  await ask(page, 'create', await site.creationOptions());
  await (await consentWindow(keyveil)).click('Use another device or key');
  expect(await site.register(await outcomeOf(page))).toMatchObject({ credentialBackedUp: false });
});

test("a page's offer is taken from the popup", async () => {
  const site = addSite('offer.localhost', '<input autocomplete="username webauthn">');
  await member.addItem({ name: 'Offer', passkeys: [site.knownPasskey()] });
  const page = await keyveil.visit(site.url);
  await ask(page, 'get', await site.requestOptions(), 'conditional');
  await (await keyveil.popup()).click('Use a passkey');
  await (await consentWindow(keyveil)).click('Sign in with Offer');
  await site.signIn(await outcomeOf(page));
});

test('a wrong RP id, a frame of another site and an http page are refused', async () => {
  const options = await shop.requestOptions();
  const evil = addSite(
    'evil.example',
    `<iframe src="${shop.url}" allow="publickey-credentials-get"></iframe>`,
  );
  await member.addItem({ name: 'Evil', passkeys: [evil.knownPasskey()] });
  const page = await keyveil.visit(evil.url);
  // The page speaks to the relay itself, so that it is Keyveil's answer that shows, and not the browser's.
  const askRelay = (frame) =>
    frame.evaluate(
      (publicKey) =>
        new Promise((resolve) => {
          addEventListener('keyveil-passkey-outcome-1', ({ detail }) => resolve(JSON.parse(detail)));
          const request = { kind: 'get', conditional: false, publicKey, origin: 'https://shop.example' };
          const event = new CustomEvent('keyveil-passkey-request', {
            detail: JSON.stringify({ call: '1', request }),
            cancelable: true,
          });
          if (dispatchEvent(event)) resolve('no relay');
        }),
      options,
    );
  expect(await askRelay(page)).toBe('browser');
  expect(await askRelay(page.frames()[1])).toBe('browser');
  await page.goto(member.sites.url('shop.example', '/', 'http'));
  expect(await askRelay(page)).toBe('no relay');
});
