// A tour of every screen. It is in Dutch, whose longer words are the harder case for the layout.
import { afterAll, beforeAll, beforeEach, expect, test } from 'vitest';
import { type Keyveil, launch } from '../../harness/launch.ts';
import { axeViolations, screenshot } from '../../harness/looks.ts';
import type { Screen } from '../../harness/screen.ts';
import { until } from '../../harness/until.ts';
import { keyboardFaults, zoomFaults } from '../../harness/usability.ts';
import { type DemoServers, startDemoServers } from '../../harness/servers.ts';
import { register } from '../../sandbox/client.ts';
import { attach } from '../../sandbox/attachments.ts';
import { addLogin, loginForm } from '../../sandbox/sites/login.ts';
import { readTexts } from '../../../src/build/modules/locales.ts';
import { tourOfKeys } from './tour-of-keys.ts';

const dutch = new Map(readTexts('nl'));
const englishOnly = readTexts('en')
  .map(([, text]) => text)
  .filter((text) => text.split(' ').length > 2 && ![...dutch.values()].some((each) => each.includes(text)));

const nl = (key: string, name = '') => dutch.get(key)!.replace('{name}', name);

let servers: DemoServers;
let keyveil: Keyveil;

beforeAll(async () => {
  [servers, keyveil] = await Promise.all([
    startDemoServers(),
    launch({ language: 'nl', screenReader: true }),
  ]);
});
beforeEach(async () => {
  await keyveil.send('account.signOut');
  await keyveil.closeMessenger();
});
afterAll(() => Promise.all([keyveil?.close(), servers?.close()]));

async function languageFaults({ page, text }: Screen): Promise<string[]> {
  const shown = await text();
  const lang = await page.evaluate(() => document.documentElement.lang);
  return [
    ...(lang === 'nl' ? [] : [`the page's language is ${lang}`]),
    ...englishOnly.filter((each) => shown.includes(each)).map((each) => `in English: ${each}`),
    ...(shown.match(/\{\w+\}|undefined|\[object/g) ?? []).map((each) => `not filled in: ${each}`),
  ];
}

async function inspect(screen: Screen, name: string) {
  const { page } = screen;
  await until(`${name} to settle`, () => page.evaluate(() => !document.querySelector('.spinner')));
  if (process.env.KEYVEIL_SCREENSHOTS) await screenshot(keyveil, page, name.replaceAll(/\W+/g, '-'));
  const faults = [
    ...(await languageFaults(screen)),
    ...(await axeViolations(keyveil, page)),
    ...(await keyboardFaults(page)),
    ...(await zoomFaults(page)),
  ];
  expect.soft(faults, name).toEqual([]);
}

async function inspectDialog(screen: Screen, opener: string | RegExp) {
  await screen.click(opener);
  await screen.find('dialog');
  await inspect(screen, `dialog ${opener}`);
  await (await screen.find('dialog')).$$eval('button', (buttons) => buttons.at(-1)!.focus());
  await screen.page.keyboard.press('Escape');
  await screen.waitUntilGone('dialog');
}

/** From the keyboard alone: the first field has the focus, Tab moves on, and Enter sends. */
async function signIn({ email, password }: { email: string; password: string }): Promise<Screen> {
  await keyveil.send('account.signOut');
  await keyveil.closeMessenger();
  const popup = await keyveil.popup();
  await popup.find('button', 'Inloggen');
  for (const [value, key] of [
    [servers.url, 'Tab'],
    [email, 'Tab'],
    [password, 'Enter'],
  ] as const) {
    await popup.page.keyboard.sendCharacter(value);
    await popup.page.keyboard.press(key);
  }
  return popup;
}

test('the checks notice a screen that breaks each rule', async () => {
  const screen = await keyveil.open('welcome.html');
  await screen.page.evaluate(() => {
    document.body.innerHTML =
      '<main><button tabindex="-1">{name}</button><input><a href="#">Use single sign-on</a></main>';
    document.querySelector('main')!.style.width = '2000px';
    document.querySelector('a')!.style.outline = 'none';
  });
  expect(await languageFaults(screen)).toEqual(['in English: Use single sign-on', 'not filled in: {name}']);
  expect(await axeViolations(keyveil, screen.page)).toContainEqual(expect.stringContaining('light: label'));
  expect((await keyboardFaults(screen.page)).join()).toMatch(
    /not reached by Tab: <button.*no focus ring: <a/,
  );
  expect(await zoomFaults(screen.page)).toEqual([expect.stringContaining('too wide')]);
  await screen.close();
});

test('first run and sign-in', async () => {
  const welcome = await keyveil.open('welcome.html');
  await welcome.find('heading', 'Welkom bij Keyveil');
  await inspect(welcome, 'first run');
  await welcome.close();

  const popup = await keyveil.popup();
  await popup.click('Inloggen');
  await popup.find('alert');
  await inspect(popup, 'sign-in with an error');
  for (const method of ['account_useSso', 'account_useApiKey']) {
    await popup.click(nl(method));
    await inspect(popup, method);
  }
  await popup.click(nl('account_usePassword'));
  await popup.close();

  const account = await register(servers.url, { email: 'two-step@example.com' });
  await account.enableAuthenticator();
  const twoStep = await signIn(account);
  await twoStep.find('textbox', nl('account_code'));
  await inspect(twoStep, 'two-step login');
  await twoStep.click(nl('common_cancel'));
  await twoStep.close();
});

test('the popup of a restricted member', { tags: 'slow' }, async () => {
  const site = await keyveil.visit(servers.site.url);
  const popup = await signIn(servers.demo.accounts['edit-hidden']);
  const back = () => popup.click(nl('popup_back'));
  await popup.find('button', nl('popup_fillItem', 'Demo site'));
  await popup.waitForText('Kan bewerken, behalve wachtwoorden');
  await inspect(popup, 'home');

  await popup.type('Zoeken', 'nothing has this name');
  await popup.waitForText(nl('popup_searchHint'));
  await inspect(popup, 'no results');
  await popup.type('Zoeken', 'demo');
  await popup.find('button', nl('popup_fillItem', 'Demo site'));
  await popup.page.keyboard.press('Enter');
  await site.waitForFunction('document.querySelector("#password").value');
  await popup.type('Zoeken', '');
  await popup.click(nl('popup_openItem', 'Demo site'));
  await inspectDialog(popup, nl('choose_report'));
  await back();

  for (const name of ['Team card', 'Phone system']) {
    await popup.click(nl('popup_openItem', name));
    await popup.find('button', nl('edit_edit'));
    await inspect(popup, name);
    if (name === 'Team card') await back();
  }
  await popup.click(nl('edit_edit'));
  await popup.find('button', nl('edit_save'));
  await inspect(popup, 'editor');
  await back();
  await popup.find('button', nl('edit_edit'));
  await back();

  await popup.click(nl('edit_newItem'));
  await popup.find('button', nl('edit_save'));
  await inspect(popup, 'new item');
  await back();

  await popup.click(nl('popup_menu'));
  await popup.find('button', nl('account_signOut'));
  await inspect(popup, 'menu');
  await inspectDialog(popup, nl('account_signOut'));
  for (const entry of [
    'edit_generator',
    'edit_folders',
    'popup_activity',
    'binding_thisDevice',
    'popup_settings',
  ]) {
    await popup.click(nl(entry));
    await popup.find('heading', nl(entry));
    await inspect(popup, entry);
    await back();
  }
  await back();
  await inspectDialog(popup, nl('popup_openItem', 'Status page'));

  const selfCheck = await keyveil.open('selfcheck.html');
  await selfCheck.click(nl('selfcheck_run'));
  await selfCheck.find('table');
  await inspect(selfCheck, 'self-check');

  await popup.click(nl('popup_lock'));
  await popup.find('button', nl('account_unlock'));
  await inspect(popup, 'locked');
  await inspectDialog(popup, nl('account_signOut'));
  await Promise.all([popup.close(), selfCheck.close(), site.close()]);
});

test('the offers to generate, save and update, and an attachment', { tags: 'slow' }, async () => {
  const account = await register(servers.url, { email: `offers${Date.now() % 1000}@example.com` });
  const page = (action: string) => loginForm(action).replace('current-password', 'new-password');
  const { url } = addLogin(servers.sites, { host: 'offers.example', page, accepts: () => true });
  const id = await account.createItem({ name: 'Known', username: 'known', password: 'old', uris: [url] });
  attach(servers.sandbox, { id, ownerKey: account.userKey }, 'contract.pdf', Buffer.of(1));
  const site = await keyveil.visit(url);
  const popup = await signIn(account);
  await popup.find('button', nl('popup_fillItem', 'Known'));
  for (const username of ['known', 'new']) {
    await site.goto(url);
    await site.type('#username', username);
    await site.type('#password', 'typed');
    await site.click('#submit');
    await popup.find('button', nl(username === 'new' ? 'save_login' : 'save_update'));
  }
  await inspect(popup, 'offer to save');
  await popup.click(nl('save_notNow'));
  await site.goto(url);
  // A click that comes before the page's listener is not heard.
  await expect
    .poll(
      async () => {
        await site.click('#username');
        await site.click('#password');
        return popup.names('button');
      },
      { interval: 1000 },
    )
    .toContain(nl('save_useGenerated'));
  await inspect(popup, 'offers to generate and update');
  await popup.click(nl('save_never'));
  await popup.click(nl('popup_openItem', 'Known'));
  await popup.find('button', nl('popup_download', 'contract.pdf'));
  await inspect(popup, 'attachment');
  for (const button of ['popup_back', 'popup_menu', 'popup_settings']) await popup.click(nl(button));
  await popup.waitForText('offers.example');
  await inspect(popup, 'never for this site');
  await Promise.all([popup.close(), site.close()]);
});

test('quick unlock, a security key and passkeys', { tags: 'slow' }, () =>
  tourOfKeys({ keyveil, servers, nl, signIn, inspect, inspectDialog }),
);

test('the admin page of an Owner', { tags: 'slow', timeout: 300_000 }, async () => {
  const popup = await signIn(servers.demo.accounts.owner);
  await popup.find('button', nl('popup_openItem', 'Bank'));
  await popup.close();
  const admin = await keyveil.open('admin.html');
  await admin.type('Organisatie', 'Example Ltd');
  await admin.waitForText(nl('overview_verdict_broken'));
  const dialogs = {
    [nl('manage_members')]: [nl('manage_inviteMembers'), new RegExp(`^${nl('manage_edit')}.*mixed`)],
    [nl('admin_tabFindings')]: [new RegExp(`^${nl('overview_fix')}`)],
    [nl('binding_tabDevices')]: [nl('binding_recoveryTitle')],
    [nl('manage_groups')]: [nl('manage_newGroup')],
    [nl('manage_collections')]: [nl('manage_newCollection'), new RegExp(`^${nl('manage_delete')}.*Helpdesk`)],
  };
  const tabs = await admin.names('tab');
  expect(tabs).toEqual(expect.arrayContaining(['Matrix', 'Bevindingen', ...Object.keys(dialogs)]));
  for (const tab of tabs) {
    await admin.click(tab, 'tab');
    await admin.find('tabpanel', tab);
    await inspect(admin, `admin ${tab}`);
    for (const opener of dialogs[tab] ?? []) await inspectDialog(admin, opener);
  }

  const organizationId = servers.demo.organization.id;
  await admin.sendRaw('binding.turnOn', {
    organizationId,
    recoveryKey: (await admin.sendRaw('binding.makeKey')).value,
  });
  await admin.click(nl('binding_tabDevices'), 'tab');
  await admin.find('textbox', nl('binding_code'));
  await inspect(admin, 'admin devices, turned on');
  await admin.click(nl('binding_tabLogins'), 'tab');
  await admin.type(nl('binding_collection'), 'Helpdesk');
  await inspectDialog(admin, nl('binding_bindCollection'));
});
