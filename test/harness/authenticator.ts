import type { CDPSession, Page } from 'puppeteer-core';
import type { Keyveil } from './launch.ts';

/** For `launch`: Firefox then asks its virtual authenticators, and no real one. */
export const AUTHENTICATOR_PREFS = {
  'security.webauth.webauthn_enable_softtoken': true,
  'security.webauth.webauthn_enable_usbtoken': false,
};

const FIREFOX_SERVICE = 'Cc["@mozilla.org/webauthn/service;1"].getService(Ci.nsIWebAuthnService)';

/**
 * The browser's own virtual security key, which verifies its user and answers at once. Chromium has one for
 * each tab, so `plugInto` carries the credentials over, though not their PRF secrets.
 */
export async function virtualAuthenticator(keyveil: Keyveil, { prf = true } = {}) {
  const { privileged } = keyveil;
  if (privileged) {
    const id = await privileged(
      `${FIREFOX_SERVICE}.addVirtualAuthenticator('ctap2_1', 'usb', true, true, true, true)`,
    );
    return {
      plugInto: async (_page: Page) => {},
      remove: () => privileged(`${FIREFOX_SERVICE}.removeVirtualAuthenticator(${JSON.stringify(id)})`),
    };
  }
  let last: { devtools: CDPSession; authenticatorId: string } | undefined;
  const known = new Map();
  return {
    async plugInto(page: Page) {
      const devtools = await page.createCDPSession();
      for (const event of ['WebAuthn.credentialAdded', 'WebAuthn.credentialAsserted'] as const)
        devtools.on(event, ({ credential }) => known.set(credential.credentialId, credential));
      await devtools.send('WebAuthn.enable');
      const { authenticatorId } = await devtools.send('WebAuthn.addVirtualAuthenticator', {
        options: {
          protocol: 'ctap2',
          ctap2Version: 'ctap2_1',
          transport: 'usb',
          hasResidentKey: true,
          hasUserVerification: true,
          isUserVerified: true,
          hasPrf: prf,
        },
      });
      for (const credential of known.values())
        await devtools.send('WebAuthn.addCredential', { authenticatorId, credential });
      last = { devtools, authenticatorId };
    },
    async remove() {
      if (last && !last.devtools.detached)
        await last.devtools.send('WebAuthn.removeVirtualAuthenticator', {
          authenticatorId: last.authenticatorId,
        });
    },
  };
}
