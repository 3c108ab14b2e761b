// The part of screens.test.ts that shows quick unlock, the second steps in a tab, and passkeys.
import { randomBytes } from 'node:crypto';
import { register } from '../../sandbox/client.ts';
import { relyingParty } from '../../sandbox/relying-party.ts';
import { requireSecondStep } from '../../sandbox/second-step.ts';
import { html } from '../../sandbox/sites/index.ts';
import { ask, consentWindow, outcomeOf } from '../passkeys/site.ts';

/** Chromium's `--window-size` overrules the size that Keyveil asks for. */
async function atItsSize(opening) {
  const screen = await opening;
  await screen.page.setViewport({ width: 420, height: 590 });
  return screen;
}

async function secondStep({ servers, nl, signIn, inspect }) {
  const account = await register(servers.url, { email: 'security-key@example.com' });
  const undo = requireSecondStep(servers.sandbox, '7', {
    challenge: () => ({ challenge: 'AQID' }),
    accepts: () => false,
  });
  const popup = await signIn(account);
  await popup.waitForText(nl('account_securityKeyLead')).finally(undo);
  await inspect(popup, 'security key');
  await popup.click(nl('common_cancel'));
  await popup.close();
}

async function passkeys({ keyveil, servers, nl, inspect }, popup) {
  const url = servers.sites.route('shop.example', '/', html(''));
  const site = relyingParty(new URL(url).origin);
  const page = await keyveil.visit(url);
  await popup.find('button', nl('passkey_invite'));
  await inspect(popup, 'a site without a login');
  await popup.click(nl('passkey_invite'));
  await popup.waitForText(nl('passkey_invited'));

  await ask(page, 'create', await site.creationOptions());
  const creating = await atItsSize(consentWindow(keyveil, true));
  await creating.type(nl('edit_owner'), 'Example Ltd');
  await inspect(creating, 'new passkey');
  await creating.type(nl('edit_owner'), nl('popup_personal'));
  await creating.click(nl('passkey_save'));
  await outcomeOf(page);

  await ask(page, 'get', await site.requestOptions());
  const choosing = await atItsSize(consentWindow(keyveil, true));
  await choosing.find('button', nl('passkey_signInWith', 'shop.example'));
  await inspect(choosing, 'passkey sign-in');
  await page.close();
}

async function quickUnlock({ keyveil, nl, inspect, inspectDialog }, popup, password: string) {
  await popup.click(nl('popup_menu'));
  await popup.click(nl('popup_settings'));
  await inspectDialog(popup, nl('unlock_setPin'));
  await inspectDialog(popup, nl('unlock_setUpPrf'));
  const window = await atItsSize(keyveil.open('unlock.html?setUp'));
  await window.find('heading', nl('unlock_prfTitle'));
  await inspect(window, 'setting up an authenticator');
  await window.close();

  await keyveil.send('account.setPin', { pin: '4829' });
  const { salt } = await keyveil.send('account.beginPrfSetUp', { password });
  const secret = randomBytes(32).toString('base64url');
  await keyveil.send('account.finishPrfSetUp', { credential: { id: 'AQID', transports: [], salt }, secret });
  await keyveil.send('account.lock');
  await popup.find('button', nl('unlock_withPrf'));
  await inspect(popup, 'locked, with quick unlock');
}

export async function tourOfKeys(tour) {
  await secondStep(tour);
  const account = tour.servers.demo.accounts['edit-hidden'];
  const popup = await tour.signIn(account);
  await popup.find('button', tour.nl('popup_openItem', 'Team card'));
  await passkeys(tour, popup);
  await quickUnlock(tour, popup, account.password);
  await popup.close();
}
