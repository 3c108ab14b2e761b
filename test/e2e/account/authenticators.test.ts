// @also firefox live
// @module-tag slow
import {
  generateAuthenticationOptions,
  generateRegistrationOptions,
  verifyAuthenticationResponse,
  verifyRegistrationResponse,
} from '@simplewebauthn/server';
import { afterAll, afterEach, beforeAll, expect, onTestFinished, test } from 'vitest';
import { AUTHENTICATOR_PREFS, virtualAuthenticator } from '../../harness/authenticator.ts';
import { isFirefox, launch } from '../../harness/launch.ts';
import { openedPage, untilClosed } from '../../harness/opened-page.ts';
import { liveUrl, startServers } from '../../harness/servers.ts';
import { sharedBrowser } from '../../harness/shared-browser.ts';
import { until } from '../../harness/until.ts';
import { requireSecondStep } from '../../sandbox/second-step.ts';
import { accountWithItem, statusOf } from '../../unit/background/accounts.ts';
import { expectAlert, showsVault, submit, submitPassword } from './steps.ts';

const CONNECTOR = '/webauthn-fallback-connector.html';
let servers, keyveil;

beforeAll(async () => {
  const browser = isFirefox ? launch({ prefs: AUTHENTICATOR_PREFS }) : sharedBrowser();
  [servers, keyveil] = await Promise.all([startServers(), browser]);
});
afterEach(async () => {
  await keyveil.closeTabs();
  await keyveil.send('account.signOut');
});
afterAll(() => Promise.all([keyveil?.close(), servers?.close()]));

async function plugIn(page, options?) {
  const key = await virtualAuthenticator(keyveil, options);
  onTestFinished(() => key.remove());
  await key.plugInto(page);
  await page.bringToFront();
  return key;
}

async function openSettings(name: string) {
  const member = await accountWithItem(servers, name);
  const popup = await keyveil.signIn(servers.url, member);
  await popup.click('Menu');
  await popup.click('Settings');
  return { member, popup };
}

test('a PIN unlocks, and so does an authenticator, also once all memory is gone', async () => {
  const { member, popup } = await openSettings('quick');
  await plugIn(popup.page);
  await popup.click('Set a PIN');
  await submit(popup, { PIN: '4829' }, 'Save');
  await popup.find('button', 'Remove the PIN');
  await popup.click('Set up fingerprint, face or key');
  await submit(popup, { 'Master password': member.password }, 'Continue');
  await popup.find('button', 'Turn off fingerprint, face or key');

  await keyveil.send('account.lock');
  await submit(popup, { PIN: '0000' }, 'Unlock');
  await expectAlert(popup, '4 tries are left');
  await submit(popup, { PIN: '4829' }, 'Unlock');
  await showsVault(popup);

  // What a restart does. A real one would also destroy the virtual authenticator.
  await keyveil.control.evaluate(() => chrome.storage.session.clear());
  await keyveil.stopWorker();
  await popup.reload();
  await popup.find('button', 'Unlock');
  expect(await popup.text()).not.toContain('PIN');
  await popup.click('Use fingerprint, face or key');
  await showsVault(popup);

  // The window to which the toolbar's popup sends the member asks at once, and closes itself.
  await keyveil.send('account.lock');
  await popup.page.evaluate('setTimeout(() => location.assign("/unlock.html?unlock"))');
  await until('the unlock', async () => (await statusOf(keyveil)) === 'unlocked');
  await untilClosed(keyveil, 'unlock.html');
});

// Firefox's virtual authenticator always has PRF.
test.skipIf(isFirefox)(
  'an authenticator without PRF is named as the cause, and sets nothing up',
  async () => {
    const { member, popup } = await openSettings('no-prf');
    await plugIn(popup.page, { prf: false });
    await popup.click('Set up fingerprint, face or key');
    await submit(popup, { 'Master password': member.password }, 'Continue');
    await expectAlert(popup, "lacks WebAuthn's PRF extension");
    expect((await keyveil.send('account.quickUnlock')).prf).toBe(false);
  },
);

function createIn(page, options) {
  return page.evaluate(async (json) => {
    const publicKey = PublicKeyCredential.parseCreationOptionsFromJSON(json);
    return (await navigator.credentials.create({ publicKey })).toJSON();
  }, options);
}

/** As the web vault does. */
async function registerOnServer(member, page) {
  const proof = { masterPasswordHash: member.loginHash };
  const options = await member.request('POST', '/api/two-factor/get-webauthn-challenge', proof);
  const deviceResponse = await createIn(page, options);
  await member.request('PUT', '/api/two-factor/webauthn', { ...proof, id: 1, name: 'Key', deviceResponse });
}

async function registerOnSandbox(member, page) {
  const options = await generateRegistrationOptions({
    rpName: 'Vault',
    rpID: 'localhost',
    userName: member.email,
  });
  const expected = {
    expectedOrigin: servers.url,
    expectedRPID: 'localhost',
    expectedChallenge: options.challenge,
  };
  const made = await verifyRegistrationResponse({ ...expected, response: await createIn(page, options) });
  const { credential } = made.registrationInfo;
  const undo = requireSecondStep(servers.sandbox, '7', {
    async challenge() {
      const request = await generateAuthenticationOptions({
        rpID: 'localhost',
        allowCredentials: [{ id: credential.id }],
      });
      expected.expectedChallenge = request.challenge;
      return request;
    },
    accepts(token) {
      const response = JSON.parse(token.replace('clientDataJson', 'clientDataJSON'));
      return verifyAuthenticationResponse({ ...expected, credential, response }).then(
        ({ verified }) => verified,
        () => false,
      );
    },
  });
  onTestFinished(undo);
}

/** Presses the web vault's button. On a server without one it stands in for that page, at the page's address. */
async function readSecurityKey() {
  const button = document.querySelector('#webauthn-button');
  if (button) return void setInterval(() => button.click(), 1000);
  const options = JSON.parse(atob(new URL(location.href).searchParams.get('data')));
  const publicKey = PublicKeyCredential.parseRequestOptionsFromJSON(options);
  const { id, rawId, type, response } = (await navigator.credentials.get({ publicKey })).toJSON();
  const { authenticatorData, signature, clientDataJSON: clientDataJson } = response;
  const data = JSON.stringify({
    id,
    rawId,
    type,
    extensions: {},
    response: { authenticatorData, clientDataJson, signature },
  });
  // Again and again, since no member is as quick as this, and Keyveil's script may not be there yet.
  setInterval(() => postMessage({ command: 'webAuthnResult', data, remember: false }, '*'), 100);
}

test('a security key is the second step', async () => {
  const member = await accountWithItem(servers, 'security-key');
  const vault = await keyveil.visit(servers.url + CONNECTOR);
  const key = await plugIn(vault);
  await (liveUrl ? registerOnServer : registerOnSandbox)(member, vault);
  await vault.close();

  const popup = await keyveil.popup();
  await submitPassword(popup, servers.url, member);
  await popup.waitForText('asks for your security key');
  await popup.click('Continue');
  const forged = await openedPage(keyveil, CONNECTOR);
  await forged.evaluate(
    () => void setInterval(() => postMessage({ command: 'webAuthnResult', data: '{}' }, '*'), 100),
  );
  await popup.find('alert');
  await until('the tab to close', () => forged.isClosed());

  await popup.click('Continue');
  const page = await openedPage(keyveil, CONNECTOR);
  await key.plugInto(page);
  await page.evaluate(readSecurityKey);
  await showsVault(popup);
  await until('the tab to close', () => page.isClosed());
});

test.skipIf(liveUrl)('Duo, played by a stand-in, is the second step', async () => {
  const member = await accountWithItem(servers, 'duo');
  const undo = requireSecondStep(servers.sandbox, '2', {
    challenge: () => ({ AuthUrl: 'https://api-1234abcd.duosecurity.com/oauth/v1/authorize' }),
    accepts: (token) => token === 'the code|the state',
  });
  onTestFinished(undo);
  const popup = await keyveil.popup();
  await submitPassword(popup, servers.url, member);
  await popup.waitForText('Duo opens in a tab');
  await popup.click('Continue');
  // The name resolves to loopback, where nothing answers, so the test sends the tab back as Duo would.
  const back = `${servers.url}/duo-redirect-connector.html?client=browser&code=the+code&state=the+state`;
  await until("Duo's tab", () =>
    keyveil.control.evaluate(async (url) => {
      const [tab] = await chrome.tabs.query({ url: 'https://api-1234abcd.duosecurity.com/*' });
      return tab && chrome.tabs.update(tab.id, { url });
    }, back),
  );
  await showsVault(popup);
});
