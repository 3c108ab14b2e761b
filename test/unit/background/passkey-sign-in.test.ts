// @also live
import { afterEach, beforeEach, expect, test } from 'vitest';
import { signedInMember } from '../../harness/member.ts';
import { startBackground } from '../../harness/node-background.ts';
import { goOffline, liveUrl } from '../../harness/servers.ts';
import { until } from '../../harness/until.ts';
import { relyingParty } from '../../sandbox/relying-party.ts';
import { passkeyPage, SHOP } from './passkey-page.ts';

const DAY = 86_400_000;
let member, keyveil, site, passkey, page;

beforeEach(async () => {
  site = relyingParty(SHOP, 'shop.example');
  passkey = site.knownPasskey();
  member = await signedInMember(startBackground(), {
    collections: { Restricted: 'ViewHidden', Editable: 'EditHidden' },
    items: { Shop: { passkeys: [passkey] } },
  });
  ({ keyveil } = member);
  page = await passkeyPage(keyveil);
});
afterEach(() => member?.close());

const ask = async (more?) => page.ask('get', await site.requestOptions(more));
const idOf = ({ credentialId }) => Buffer.from(credentialId.replaceAll('-', ''), 'hex').toString('base64url');
const patterns = () => keyveil.browser.scripts.get('passkey-hook')?.matches;

test('a restricted passkey signs in, is logged as a fill, and its key reaches no page or screen', async () => {
  expect(await ask()).toBe(true);
  await keyveil.stopWorker();
  const view = await page.view();
  expect(view).toMatchObject({
    host: 'login.shop.example',
    choices: { passkeys: [{ item: { restricted: true } }] },
  });
  expect(page.outcome()).toBeUndefined();
  expect(await page.signIn()).toBe('allowed');
  expect(await site.signIn(page.outcome())).toMatchObject({ newCounter: 0, credentialBackedUp: true });
  expect([page.outcome().response.userHandle, page.windows()]).toEqual([site.userHandle, []]);

  const id = member.ids.Shop;
  expect(await keyveil.send('activity.list')).toMatchObject([{ action: 'fill', host: 'login.shop.example' }]);
  await until('the event', async () =>
    (await member.organization.events()).some(({ type }) => type === 1114),
  );
  const told = [
    view,
    keyveil.browser.toFrames,
    await keyveil.send('item.view', { id }),
    [...keyveil.browser.session],
  ];
  expect(JSON.stringify(told)).not.toContain(passkey.keyValue.slice(-60));
});

test('a request from the wrong place is left to the browser', async () => {
  const options = await site.requestOptions();
  const places = {
    'another site': [['https://evil.example/']],
    'plain http': [['http://login.shop.example/']],
    'a frame in another site': [['https://evil.example/', SHOP]],
    'a frame in a sibling host': [['https://blog.shop.example/', SHOP]],
    'a frame around which another site stands': [[SHOP, 'https://evil.example/', SHOP]],
    'a sandboxed page': [[SHOP], 'null'],
  };
  for (const [name, where] of Object.entries(places))
    expect.soft(await (await passkeyPage(keyveil, ...where)).ask('get', options), name).toBe(false);
  expect(page.windows()).toEqual([]);
  expect(await (await passkeyPage(keyveil, [SHOP, `${SHOP}/frame`])).ask('get', options)).toBe(true);
});

test('a request gets only the passkeys that it names, or else the discoverable ones', async () => {
  const named = site.knownPasskey({ credentialId: 'b64.AQIDBAUGBwg', discoverable: 'false' });
  await member.addItem({ name: 'Named', passkeys: [named] });
  const offered = async () => (await page.view()).choices.passkeys.map(({ item }) => item.name);
  expect(await ask({ allowCredentials: [{ id: 'CQkJ' }] })).toBe(false);
  await ask();
  expect(await offered()).toEqual(['Shop']);
  await ask({ allowCredentials: [{ id: 'AQIDBAUGBwg' }] });
  expect([await offered(), await page.signIn()]).toEqual([['Named'], 'allowed']);
  await site.signIn(page.outcome());
});

test("a hand-made choice cannot sign with another site's passkey", async () => {
  const other = relyingParty('https://bank.example').knownPasskey();
  const id = await member.addItem({ name: 'Bank', passkeys: [other] });
  await ask({ allowCredentials: [passkey, other].map((each) => ({ id: idOf(each) })) });
  expect(await page.press('passkey.signIn', { id, credentialId: other.credentialId })).toBe(
    'passkey_notForSite',
  );
});

test('consent holds for one request of one document', async () => {
  const choice = { id: member.ids.Shop, credentialId: passkey.credentialId };
  await ask();
  const first = page.requestId();
  await ask();
  expect(page.windows()).toHaveLength(1);
  expect(await page.press('passkey.signIn', { ...choice, requestId: first })).toBe('passkey_requestGone');
  page.records[0].documentId = 'the next document';
  expect(await page.press('passkey.signIn', choice)).toBe('passkey_requestGone');
  expect(page.outcome()).toBeUndefined();
});

test('a page that asks in a loop gets five windows a minute', async () => {
  const taken = [];
  for (let round = 0; round < 6; round++) taken.push(await ask());
  expect(taken).toEqual([...Array(5).fill(true), false]);
  keyveil.shiftClock(61_000);
  expect(await ask()).toBe(true);
});

test('a withdrawn grant stops a passkey that is on offer', async () => {
  await ask();
  await member.setGrant('Restricted', null);
  keyveil.shiftClock(2 * 60_000);
  const choice = { id: member.ids.Shop, credentialId: passkey.credentialId };
  expect(await page.press('passkey.signIn', choice)).toBe('vault_itemGone');
  await until('the script to go', () => !patterns());
});

test.skipIf(liveUrl)('a restricted passkey stops at the offline limit', async () => {
  await keyveil.send('settings.set', { lockAfterMinutes: null });
  goOffline(member.sandbox);
  keyveil.shiftClock(8 * DAY);
  await ask();
  expect(await page.signIn()).toBe('gate_offlineTooLong');
});

test('an item that asks for the master password does so for its passkey', async () => {
  const id = await member.addItem({
    name: 'A guarded shop',
    passkeys: [site.knownPasskey()],
    reprompt: true,
  });
  await ask();
  expect(await page.signIn()).toBe('gate_reprompt');
  await keyveil.from('passkey').send('item.reprompt', { id, password: member.account.password });
  expect(await page.signIn()).toBe('allowed');
});

test('a passkey that counts its uses is raised on the server, or else refused', async () => {
  const [editable, readOnly] = [site.knownPasskey({ counter: '41' }), site.knownPasskey({ counter: '7' })];
  const id = await member.addItem({ name: 'Counts', passkeys: [editable], in: 'Editable' });
  await member.addItem({ name: 'Cannot count', passkeys: [readOnly] });
  for (const newCounter of [42, 43]) {
    await ask({ allowCredentials: [{ id: idOf(editable) }] });
    expect(await page.signIn()).toBe('allowed');
    expect(await site.signIn(page.outcome())).toMatchObject({ newCounter });
  }
  expect((await member.owner.item(id)).login.fido2Credentials).toMatchObject([
    { ...editable, counter: '43' },
  ]);
  await ask({ allowCredentials: [{ id: idOf(readOnly) }] });
  expect(await page.signIn()).toBe('passkey_cannotCount');
});

test('a damaged key is named as the cause', async () => {
  await member.addItem({ name: 'A damaged shop', passkeys: [site.knownPasskey({ keyValue: 'not a key' })] });
  await ask();
  expect(await page.signIn()).toBe('passkey_badKey');
});

test('a locked vault shows nothing until it is unlocked, and a lock ends the request', async () => {
  await member.lock();
  expect(await ask({ allowCredentials: [{ id: 'CQkJ', transports: ['usb'] }] })).toBe(false);
  await ask();
  expect((await page.view()).choices).toBeNull();
  await member.unlock();
  expect((await page.view()).choices.passkeys).toHaveLength(1);
  await member.lock();
  expect([page.outcome(), page.windows()]).toEqual(['NotAllowedError', []]);
});

test("a page's offer opens no window until the member takes it", async () => {
  const { tabId } = page;
  await page.ask('get', await site.requestOptions(), true);
  expect([page.windows(), await keyveil.send('passkey.inTab', { tabId })]).toEqual([[], 'offered']);
  await keyveil.send('passkey.takeOffer', { tabId });
  await page.abort();
  expect([page.windows(), await keyveil.send('passkey.inTab', { tabId })]).toEqual([[], null]);
});

test("the scripts are registered for the vault's RP ids in memory only, and follow the setting", async () => {
  await member.addItem({ name: 'Odd', passkeys: ['com', 'a b'].map((rpId) => site.knownPasskey({ rpId })) });
  expect(patterns().toSorted()).toEqual(['https://*.shop.example/*', 'https://com/*']);
  expect(keyveil.browser.scripts.get('passkey-hook').persistAcrossSessions).toBe(false);

  await keyveil.send('settings.set', { passkeySites: 'none' });
  expect([patterns(), await ask()]).toEqual([undefined, false]);
  await keyveil.send('settings.set', { passkeySites: 'all' });
  expect(patterns()).toContain('https://*/*');
  await keyveil.send('account.signOut');
  expect([patterns(), await ask()]).toEqual([undefined, false]);
});
