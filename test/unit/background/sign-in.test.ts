import { createCipheriv, pbkdf2Sync, randomBytes } from 'node:crypto';
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, onTestFinished, test } from 'vitest';
import official from '../../fixtures/official/sign-in.json' with { type: 'json' };
import { signIn } from '../../harness/member.ts';
import { startBackground } from '../../harness/node-background.ts';
import { until } from '../../harness/until.ts';
import { startServer } from '../../sandbox/server/index.ts';
import { accountWithItem, inEnglish, ITEM, statusOf, withKeys } from './accounts.ts';

let server, keyveil, member;

beforeAll(async () => {
  server = await startServer();
  member = await accountWithItem(server, 'member');
});
beforeEach(async () => {
  keyveil = await startBackground();
  server.requests.length = 0;
});
afterEach(() => keyveil.close());
afterAll(() => server?.close());

function answer(pathPart: string, reply) {
  const undo = server.intercept((exchange) =>
    exchange.path.includes(pathPart) ? reply(exchange) : undefined,
  );
  onTestFinished(undo);
  return undo;
}

const hashesSent = () => server.requests.filter(({ path }) => path.endsWith('/connect/token'));
const trySignIn = (typed = {}) =>
  keyveil.sendRaw('account.signIn', {
    server: server.url,
    email: member.email,
    password: member.password,
    ...typed,
  });

/** Resolves to the problem, once it is known that nothing was stored. */
async function expectRefusal(typed, message: string | RegExp) {
  const { problem } = await trySignIn(typed);
  expect(problem && inEnglish(problem)).toMatch(message);
  expect((await keyveil.holdings()).records).toEqual([]);
  return problem;
}

async function expectVault() {
  await until('the first sync', () => keyveil.send('vault.overview'));
  expect((await keyveil.send('vault.list')).items).toMatchObject([{ name: ITEM }]);
}

test.each([
  [{ server: ' ' }, "Enter your server's address"],
  [{ server: 'my vault' }, 'not a valid server address'],
  [{ server: 'http://vault.example' }, 'Plain http is not secure'],
  [{ email: 'member' }, 'Enter the e-mail address'],
  [{ password: '' }, 'Enter your master password'],
])('%j is named before anything is sent', async (typed, message) => {
  await expectRefusal(typed, message);
  expect(hashesSent()).toEqual([]);
});

test('an address where nothing listens', async () => {
  const gone = await startServer();
  await gone.close();
  await expectRefusal({ server: gone.url }, `Could not reach localhost:${gone.port}`);
});

test('a site that is not a Bitwarden server learns nothing of the member', async () => {
  answer('/', () => ({ headers: { 'Content-Type': 'text/html' }, body: '<h1>Shop</h1>' }));
  await expectRefusal({}, 'not a Bitwarden or Vaultwarden server');
  expect(JSON.stringify(server.requests.map(({ body }) => body))).not.toContain(member.email);
});

test('weak key derivation is refused before the hash is sent', async () => {
  answer('prelogin', () => ({ body: { kdf: 0, kdfIterations: 1 } }));
  await expectRefusal({}, 'too weak');
  expect(hashesSent()).toEqual([]);
});

test.each([
  [{ type: 0, iterations: 5000 }, /weak \(PBKDF2 × 5000\).*Check the e-mail address first/],
  [{ type: 1, iterations: 2, memory: 15, parallelism: 1 }, 'weak (Argon2id × 2, 15 MiB'],
])('low key derivation needs consent (%j)', async (kdf, question) => {
  const { email } = await accountWithItem(server, `old-${kdf.type}`, { kdf });
  server.requests.length = 0;
  const { params } = await expectRefusal({ email }, question);
  expect(hashesSent()).toEqual([]);
  await trySignIn({ email, acceptedKdf: params.settings });
  await expectVault();
});

test.each([
  ['prelogin', () => ({ body: '{"kdf":0,"kdfIter' }), 'malformed reply'],
  ['connect/token', () => ({ body: { access_token: 7 } }), 'malformed reply'],
  ['connect/token', () => ({ status: 503, body: '<h1>Down</h1>' }), 'server error 503'],
  ['connect/token', () => ({ status: 429, headers: { 'Retry-After': '40' } }), 'Try again in 40 seconds'],
])('a faulty reply to %s is named (%#)', async (path, reply, message) => {
  answer(path, reply);
  await expectRefusal({}, message);
});

test('the address and e-mail work as people type them, below a sub-path too', async () => {
  answer('/Team/', async ({ method, path, headers, body }) => {
    const sent = headers['content-type']?.includes('form')
      ? new URLSearchParams(body)
      : body && JSON.stringify(body);
    const init = { method, body: sent, headers: { authorization: headers.authorization ?? '' } };
    const reply = await fetch(server.url + path.slice('/Team'.length), init);
    return { status: reply.status, body: await reply.text() };
  });
  await trySignIn({
    server: `  LocalHost:${server.port}/Team/#/login `,
    email: ` ${member.email.toUpperCase()} `,
  });
  await expectVault();
  expect(await keyveil.send('account.state')).toMatchObject({
    email: member.email,
    server: `${server.url}/Team`,
  });
});

test('another sign-in cannot replace the stored vault', async () => {
  const { email } = await accountWithItem(server, 'other');
  await signIn(keyveil, member);
  await expectVault();
  await keyveil.send('account.lock');
  expect((await trySignIn({ email })).problem?.key).toBe('account_alreadySignedIn');
  expect((await keyveil.holdings()).items).toEqual([member.itemId]);
});

test("only the policy's server is taken, and a changed policy locks", async () => {
  await keyveil.setPolicy({ managed: { serverUrl: `${server.url}/` } });
  await expectRefusal({ server: server.url.replace('localhost', '127.0.0.1') }, 'allows only the server');
  await signIn(keyveil, member);
  await keyveil.setPolicy({ managed: { serverUrl: 'vault.example' } });
  await until('the lock', async () => (await statusOf(keyveil)) === 'locked');
});

describe("with replies in the shape of Bitwarden's own server", () => {
  beforeEach(() => void answer('/api/config', () => official.config));

  test('a method that Keyveil lacks is named, with the way round it', async () => {
    answer('connect/token', () => official.duoOnly);
    await expectRefusal({}, /Duo.*API key/);
  });

  test('an old user key without a MAC signs in, but not once it is altered', async () => {
    const iv = randomBytes(16);
    const masterKey = pbkdf2Sync(member.password, member.email, 100_000, 32, 'sha256');
    const cipher = createCipheriv('aes-256-cbc', masterKey, iv);
    const data = Buffer.concat([cipher.update(member.userKey), cipher.final()]).toString('base64');
    const wrapped = (bytes) => `0.${Buffer.from(bytes).toString('base64')}|${data}`;
    const undo = answer('connect/token', withKeys(wrapped(iv.with(0, iv[0] ^ 1))));
    await expectRefusal({}, 'keys it sent are damaged');

    undo();
    answer('connect/token', withKeys(wrapped(iv)));
    answer('/api/sync', (exchange) => ({ body: { ...exchange.answer().body, userDecryption: null } }));
    await trySignIn();
    await expectVault();
    await keyveil.send('account.lock');
    expect((await keyveil.sendRaw('account.unlock', { password: 'wrong' })).ok).toBe(false);
    expect(await keyveil.send('account.unlock', { password: member.password })).toMatchObject({
      status: 'unlocked',
    });
  });
});
