// @also live
import { createPublicKey } from 'node:crypto';
import { afterEach, beforeEach, expect, onTestFinished, test } from 'vitest';
import { richLogin, secretsOf } from '../../harness/items.ts';
import { signedInMember } from '../../harness/member.ts';
import { startBackground } from '../../harness/node-background.ts';
import { liveUrl } from '../../harness/servers.ts';
import { startBw } from '../../sandbox/bw.ts';
import { relyingParty } from '../../sandbox/relying-party.ts';
import { base64, unlockedClient } from '../crypto/sdk.ts';
import { passkeyPage, SHOP } from './passkey-page.ts';

const NO_PERSONAL_ITEMS = 5;
const PERSONAL = { kind: 'new', name: 'Shop', organizationId: null, collectionIds: [] };
let member, keyveil, site, page;

beforeEach(async () => {
  site = relyingParty(SHOP, 'shop.example');
  member = await signedInMember(startBackground(), {
    collections: { Team: 'Edit', Restricted: 'EditHidden' },
  });
  ({ keyveil } = member);
  page = await passkeyPage(keyveil);
});
afterEach(() => member?.close());

const ask = async (more?) => page.ask('create', await site.creationOptions(more));
const save = (destination) => page.press('passkey.create', { destination });

async function expectSignIn() {
  await page.ask('get', await site.requestOptions());
  expect(await page.signIn()).toBe('allowed');
  await site.signIn(page.outcome());
}

test("a new passkey is verified by the site, signs in, and is read by Bitwarden's SDK", async () => {
  await ask();
  // A double click.
  expect(await Promise.all([save(PERSONAL), save(PERSONAL)])).toEqual(['allowed', 'passkey_requestGone']);
  const made = page.outcome();
  expect(await site.register(made)).toMatchObject({ fmt: 'none', credentialDeviceType: 'multiDevice' });
  expect(made.clientExtensionResults).toEqual({ credProps: { rk: true } });
  await expectSignIn();

  const { profile, ciphers } = await member.account.sync();
  expect(ciphers).toHaveLength(1);
  const sdk = await unlockedClient(base64(member.account.userKey), {
    V1: { private_key: profile.privateKey },
  });
  const { data: _repeated, ...cipher } = ciphers[0];
  const { login } = await sdk.vault().ciphers().decrypt(cipher);
  expect(login).toMatchObject({ username: 'ada', uris: [{ uri: SHOP }] });
  const [{ credentialId, keyValue, ...read }] = login.fido2Credentials;
  expect(read).toMatchObject({
    keyType: 'public-key',
    keyAlgorithm: 'ECDSA',
    keyCurve: 'P-256',
    rpId: 'shop.example',
    rpName: 'Shop',
    userHandle: site.userHandle,
    userName: 'ada',
    counter: '0',
    discoverable: 'true',
  });
  expect(Buffer.from(credentialId.replaceAll('-', ''), 'hex').toString('base64url')).toBe(made.id);
  const pem = `-----BEGIN PRIVATE KEY-----\n${Buffer.from(keyValue, 'base64url').toString('base64')}\n-----END PRIVATE KEY-----`;
  expect(createPublicKey(pem).export({ format: 'der', type: 'spki' }).toString('base64url')).toBe(
    made.response.publicKey,
  );
});

test.runIf(liveUrl)('the official CLI reads a passkey that Keyveil made in a collection', async () => {
  await ask();
  await save({
    ...PERSONAL,
    organizationId: member.organization.id,
    collectionIds: [member.collections.Team],
  });
  const bw = await startBw(member.owner);
  onTestFinished(bw.close);
  const [{ id, login }] = await bw.items();
  expect(login.fido2Credentials).toEqual(
    (await member.owner.item(id)).login.fido2Credentials.map(({ userDisplayName: _none, ...stored }) =>
      expect.objectContaining(stored),
    ),
  );
  expect(login.fido2Credentials[0]).toMatchObject({
    rpId: 'shop.example',
    keyValue: expect.stringMatching(/^MIGHAgEA/),
  });
});

test('a login takes a passkey and keeps all else, and gives it up only for the same account', async () => {
  const id = await member.addItem({ ...richLogin('Shop'), passkeys: undefined, uris: [SHOP] });
  const before = secretsOf(await member.owner.cipher(id));
  for (const replaces of [false, true]) {
    await ask();
    expect((await page.view()).choices.logins).toMatchObject([{ item: { id }, replaces }]);
    expect(await save({ kind: 'existing', id })).toBe('allowed');
    await site.register(page.outcome());
    await expectSignIn();
  }
  expect(secretsOf(await member.owner.cipher(id))).toEqual({
    ...before,
    fido2Credentials: [expect.anything()],
  });

  await ask({ userID: Uint8Array.of(7) });
  expect((await page.view()).choices.logins).toEqual([]);
  expect(await save({ kind: 'existing', id })).toBe('passkey_loginTaken');
});

test('a restricted login takes no passkey, and policy can forbid a personal one', async () => {
  await member.organization.setPolicy(NO_PERSONAL_ITEMS);
  const id = await member.addItem({ name: 'Shared', uris: [SHOP], in: 'Restricted' });
  await ask();
  expect((await page.view()).choices.logins).toEqual([]);
  expect(await save({ kind: 'existing', id })).toBe('rule_passwordsHidden');
  expect(await save(PERSONAL)).toBe('rule_noPersonalItems');
  expect(page.outcome()).toBeUndefined();
});

test('a passkey that the site knows already is not made again', async () => {
  await member.addItem({ name: 'Shop', passkeys: [site.knownPasskey({ credentialId: 'b64.AQID' })] });
  await ask({ excludeCredentials: [{ id: 'AQID' }] });
  expect([await save(PERSONAL), page.outcome()]).toEqual(['passkey_excluded', undefined]);
});

test("a wrong RP id, another algorithm and the vault's own site are left to the browser", async () => {
  for (const rpID of ['bank.example', 'example']) expect(await ask({ rpID })).toBe(false);
  expect(await ask({ supportedAlgorithmIDs: [-257] })).toBe(false);
  const vault = await passkeyPage(keyveil, [member.url]);
  expect(await vault.ask('create', await site.creationOptions({ rpID: 'localhost' }))).toBe(false);
});

test('no passkey is made for a page that has left', async () => {
  await ask();
  page.records[0].url = 'https://elsewhere.example/';
  expect([await save(PERSONAL), await member.account.items()]).toEqual(['passkey_requestGone', []]);
});

test.skipIf(liveUrl)('the site gets no passkey that the server has not stored', async () => {
  const undo = member.sandbox.intercept(({ method, path }) =>
    method === 'POST' && path === '/api/ciphers' ? { status: 500, body: {} } : undefined,
  );
  await ask();
  expect([await save(PERSONAL), page.outcome()]).toEqual(['server_failed', undefined]);
  undo();
  expect(await save(PERSONAL)).toBe('allowed');
});
