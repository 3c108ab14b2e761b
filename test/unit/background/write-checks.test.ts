import { randomBytes } from 'node:crypto';
import { encode } from 'cborg';
import { expect, test } from 'vitest';
import { encryptBytes } from '../../../src/core/crypto/enc-string.ts';
import { parseCoseKey } from '../../../src/core/crypto/cose.ts';
import { keyBytes } from '../../../src/core/crypto/keys.ts';
import { signIn } from '../../harness/member.ts';
import { deriveKeys, encrypt, takeKeyPair } from '../../sandbox/client/crypto.ts';
import { call } from '../../sandbox/client/http.ts';
import { draftOf, keyveilFor, memberOn, newLogin, organizationOn, PERSONAL } from './writing-member.ts';

/** A member with a personal item and a folder, and every write that encrypts something. */
async function memberWithWrites(kind) {
  const member = await memberOn(kind, { collections: { Support: 'Edit' } });
  const { account, keyveil, organization, collections } = member;
  const id = await account.createItem({ name: 'Own', password: 'own password' });
  const folderId = await account.createFolder('Folder');
  await keyveil.sync();
  const { revisionDate: revision } = await account.cipher(id);
  const changes = { values: { name: 'Changed' } };
  const inputs = {
    create: ['edit.create', newLogin({ name: 'New' })],
    clone: ['edit.clone', { id, revision, changes, placing: PERSONAL }],
    share: ['edit.assign', { id, organizationId: organization.id, collectionIds: [collections.Support] }],
    save: ['edit.save', { id, revision, changes }],
    newFolder: ['edit.saveFolder', { id: null, name: 'New' }],
    renameFolder: ['edit.saveFolder', { id: folderId, name: 'Changed' }],
  } as const;
  const attempt = (name: string) => keyveil.outcome(inputs[name][0], inputs[name][1]);
  return { ...member, attempt };
}

test.each(['create', 'clone', 'share', 'save', 'newFolder', 'renameFolder'])(
  'after a key rotation that no sync has shown, %s writes nothing, and the draft is there at the next sign-in',
  async (name) => {
    const { keyveil, account, attempt, writes } = await memberWithWrites('bitwarden');
    await account.rotateKey({ asUpgrade: true });
    await keyveil.send('edit.keepDraft', {
      target: { kind: 'new', id: 'draft' },
      draft: draftOf({ name: 'New' }),
    });
    const before = writes().length;
    expect(await attempt(name)).toBe('edit_keyRotated');
    expect(writes().slice(before)).toEqual([]);
    await expect
      .poll(() => keyveil.send('account.state'))
      .toMatchObject({ notice: { key: 'edit_keyRotated' } });
    await signIn(keyveil, account);
    expect(await keyveil.send('edit.drafts')).toMatchObject([{ name: 'New' }]);
  },
);

test('a write is refused when the server does not say which key is current', async () => {
  const { sandbox, attempt, account } = await memberWithWrites('bitwarden');
  sandbox.intercept(({ path }) => (path === '/api/accounts/profile' ? { body: {} } : undefined));
  expect(await attempt('create')).toBe('server_malformed');
  expect(await account.items()).toHaveLength(1);
});

test("a key's id goes with the item, so that the server refuses a rotation that overtakes the check", async () => {
  const { sandbox, writes } = await organizationOn('bitwarden');
  const keyId = randomBytes(16);
  const labels = new Map<number, unknown>([
    [1, 4],
    [2, keyId],
    [3, -70_000],
    [-1, randomBytes(32)],
  ]);
  const userKey = parseCoseKey(encode(labels));
  const account = { url: sandbox.url, email: 'newer-keys@example.com', password: 'a long enough password' };
  const keys = await deriveKeys(account.email, account.password, { type: 0, iterations: 100_000 });
  const { publicKey, privateKey } = await takeKeyPair();
  await call(`${sandbox.url}/identity/accounts/register`, 'POST', {
    email: account.email,
    masterPasswordHash: keys.loginHash,
    key: encrypt(Buffer.from(keyBytes(userKey)), keys.stretchedKey),
    kdf: 0,
    kdfIterations: 100_000,
    keys: { publicKey, encryptedPrivateKey: encryptBytes(privateKey, userKey) },
    userKeyId: 'f'.repeat(32),
  });
  const keyveil = await keyveilFor(account);
  expect(await keyveil.outcome('edit.create', newLogin({ name: 'New' }))).toBe('edit_keyRotated');
  expect(writes().at(-1).body.encryptedByKeyId).toBe(keyId.toString('hex'));
});

test.each([
  ['vaultwarden', '1.29.2', 'edit_serverTooOld'],
  // A Vaultwarden before 1.30.0 that was built without its version.
  ['vaultwarden', null, 'edit_serverTooOld'],
  ['vaultwarden', '2023.9.1', 'allowed'],
  ['bitwarden', '2023.10.2', 'edit_serverTooOld'],
  ['bitwarden', '2023.12.0', 'allowed'],
])('an item key goes only to a server that keeps it: %s %s', async (kind, version, expected) => {
  const { alter, attempt } = await memberWithWrites(kind);
  alter(/^\/api\/config$/, (body) => (body.version = version));
  for (const name of ['create', 'clone', 'share']) expect.soft(await attempt(name), name).toBe(expected);
  expect(await attempt('newFolder')).toBe('allowed');
});

test('without /api/config, what the server says of an item tells whether it keeps item keys', async () => {
  const { sandbox, keyveil, alter, attempt } = await memberWithWrites('vaultwarden');
  sandbox.intercept(({ path }) =>
    path === '/api/config' ? { status: 403, body: '<h1>Forbidden</h1>' } : undefined,
  );
  alter(/^\/api\/accounts\/profile$/, (profile) => delete profile.accountKeys);
  const upgrade = alter(/^\/api\/sync$/, ({ ciphers }) => ciphers.forEach((cipher) => delete cipher.key));
  await keyveil.sync();
  expect(await attempt('share')).toBe('edit_serverTooOld');
  upgrade();
  await keyveil.sync();
  expect(await attempt('share')).toBe('allowed');
});
