import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { signIn } from '../../harness/member.ts';
import { until } from '../../harness/until.ts';
import { createOrganization } from '../../sandbox/client.ts';
import { startServer } from '../../sandbox/server/index.ts';
import { inEnglish, statusOf } from './accounts.ts';
import { adminWithWork, background, newAccount, untilEnded } from './written.ts';

const servers = {};
beforeAll(async () => {
  for (const kind of ['bitwarden', 'vaultwarden']) servers[kind] = await startServer({ kind });
  servers.silent = await startServer({ kind: 'bitwarden' });
  servers.silent.silenceHub();
});
afterAll(() => Promise.all(Object.values(servers).map((server) => server.close())));

/** Each resolves to the answer to the last step of the sign-in. */
const SIGN_IN = {
  password: (keyveil, { url, email, password }) =>
    keyveil.sendRaw('account.signIn', { server: url, email, password }),
  'API key': async (keyveil, { url, password, apiKey }) =>
    keyveil.sendRaw('account.signInWithApiKey', { server: url, password, ...(await apiKey()) }),
  async 'single sign-on'(keyveil, { url, email, password }) {
    await keyveil.send('account.startSso', { server: url, identifier: 'example' });
    const [tab] = keyveil.browser.tabs.values();
    const { headers } = await fetch(`${tab.url}&login_hint=${email}`, { redirect: 'manual' });
    keyveil.emit('webNavigation.onCommitted', { tabId: tab.id, frameId: 0, url: headers.get('Location') });
    await until('the provider', async () => (await statusOf(keyveil)) === 'ssoPassword');
    return keyveil.sendRaw('account.unlockAfterSso', { password });
  },
};
const METHODS = Object.keys(SIGN_IN);

async function member(server, role = 'user') {
  const [owner, account, keyveil] = await Promise.all([
    newAccount(server.url),
    newAccount(server.url),
    background(),
  ]);
  const organization = await createOrganization(owner, 'Example');
  const memberId = await organization.addMember(account, { role });
  async function signInBy(method) {
    expect((await SIGN_IN[method](keyveil, account)).problem).toBeUndefined();
    await keyveil.send('vault.sync');
  }
  return { account, keyveil, organization, memberId, signInBy };
}

describe('at the official server', () => {
  test.each(METHODS)('a sync ends a deauthorised session whose push was missed (%s)', async (method) => {
    const { account, keyveil, signInBy } = await member(servers.silent);
    await signInBy(method);
    await account.endSessions();
    expect((await keyveil.sendRaw('vault.sync')).problem?.key).toBe('account_sessionEnded');
    expect(await keyveil.send('account.state')).toMatchObject({ notice: { key: 'account_sessionEnded' } });
  });

  test('a renewed token with another stamp ends a single-sign-on session', async () => {
    const { account, keyveil, signInBy } = await member(servers.silent);
    await signInBy('single sign-on');
    await keyveil.send('settings.set', { lockAfterMinutes: null });
    await account.endSessions();
    keyveil.shiftClock(3 * 3_600_000);
    await keyveil.sendRaw('vault.sync');
    expect(await statusOf(keyveil)).toBe('signedOut');
    expect((await keyveil.send('account.signInDraft')).method).toBe('sso');
  });

  test('account recovery ends the session, and names the new password that is due', async () => {
    const { keyveil, organization, memberId, signInBy } = await member(servers.silent);
    await signInBy('single sign-on');
    await organization.request('PUT', `/users/${memberId}/reset-password`, {
      newMasterPasswordHash: 'h',
      key: 'k',
    });
    expect((await keyveil.sendRaw('vault.sync')).problem?.key).toBe('account_mustResetPassword');
    expect(await untilEnded(keyveil)).toBe('account_mustResetPassword');
  });

  test('a change of key derivation that keeps the stamp is followed', async () => {
    const { account, keyveil, signInBy } = await member(servers.bitwarden);
    await signInBy('password');
    await account.changeKdf({ type: 0, iterations: 100_001 });
    await keyveil.send('vault.sync');
    expect((await keyveil.stored('records')).account.unlock.kdf.iterations).toBe(100_001);
    await keyveil.send('account.lock');
    await keyveil.send('account.unlock', { password: account.password });
    await keyveil.send('vault.sync');
  });

  test('a key upgrade that keeps the stamp ends the session, and the work is carried over', async () => {
    const { account, keyveil, expectWork } = await adminWithWork(servers.silent.url);
    await account.rotateKey({ asUpgrade: true });
    expect((await keyveil.sendRaw('vault.sync')).problem?.key).toBe('vault_privateKey');
    expect((await keyveil.sendRaw('edit.saveFolder', { id: null, name: 'Unreadable' })).ok).toBe(false);
    expect(await untilEnded(keyveil)).toBe('vault_privateKey');
    await signIn(keyveil, account);
    await expectWork();
  });

  test.each([
    ['user', 'account_mustUseKeyConnector'],
    ['admin', undefined],
  ])('in a Key Connector organisation, a sync by the role %s gives %s', async (role, key) => {
    const { keyveil, signInBy } = await member(servers.silent, role);
    await signInBy('single sign-on');
    onTestFinished(
      servers.silent.intercept(({ path, answer }) => {
        if (path !== '/api/sync') return;
        const { body } = answer();
        body.profile.organizations[0].keyConnectorEnabled = true;
        return { body };
      }),
    );
    expect((await keyveil.sendRaw('vault.sync')).problem?.key).toBe(key);
    expect(await statusOf(keyveil)).toBe(key ? 'signedOut' : 'unlocked');
  });

  test('a new role gets a new token, also after a restart, and the hub is connected with it', async () => {
    const server = servers.bitwarden;
    const { keyveil, organization, memberId, signInBy } = await member(server);
    await signInBy('password');
    await until('the hub', () => server.hubConnections() === 1);
    const renewals = () => server.requests.filter(({ body }) => body?.grant_type === 'refresh_token').length;
    const before = renewals();
    await keyveil.send('vault.sync');
    expect(renewals()).toBe(before);

    await organization.setMember(memberId, { role: 'admin' });
    const undo = server.intercept(({ path }) => (path.endsWith('/token') ? { status: 503 } : undefined));
    await keyveil.send('vault.sync');
    await until('the old connection to close', () => server.hubConnections() === 0, 5000);
    await keyveil.stopWorker();
    undo();
    const read = await keyveil.from('admin').send('admin.organization', { organizationId: organization.id });
    expect([read.members.length, read.gaps]).toEqual([2, []]);

    await until('the hub', () => server.hubConnections() === 1);
    await organization.setMember(memberId, { role: 'user' });
    const demoted = renewals();
    await keyveil.send('vault.sync');
    await until('a connection with a new token', () => renewals() > demoted && server.hubConnections() === 1);
  });

  test('every sign-in of an install is the same device', async () => {
    const { account, keyveil, signInBy } = await member(servers.bitwarden);
    const devices = async () => (await account.request('GET', '/api/devices')).data.length;
    const before = await devices();
    for (const method of METHODS) {
      await signInBy(method);
      await keyveil.send('account.signOut');
    }
    expect(await devices()).toBe(before + 1);
  });
});

describe.each(['bitwarden', 'vaultwarden'])('the master-password policy at %s', (kind) => {
  test.each(['password', 'single sign-on'])('refuses a short password at sign-in (%s)', async (method) => {
    const { account, keyveil, organization } = await member(servers[kind], 'admin');
    await organization.setPolicy(1, { minLength: 30, enforceOnLogin: true });
    const { problem } = await SIGN_IN[method](keyveil, account);
    expect(problem && inEnglish(problem)).toMatch('at least 30 characters');
    expect((await keyveil.holdings()).records).toEqual([]);
  });

  test('holds for an API key, and lets a good password in', async () => {
    const { account, keyveil, organization, signInBy } = await member(servers[kind]);
    await organization.setPolicy(1, { requireUpper: true, enforceOnLogin: true });
    // Vaultwarden's reply to an API key has no policy, so there it is the first sync that refuses.
    const { problem } = await SIGN_IN['API key'](keyveil, account);
    expect(problem?.key ?? (await untilEnded(keyveil))).toBe('account_passwordLacksUpper');
    await account.changePassword('A better password');
    await signInBy('API key');
  });

  test('that is set later applies from the next unlock', async () => {
    const { account, keyveil, organization, signInBy } = await member(servers[kind]);
    await signInBy('password');
    await organization.setPolicy(1, { requireNumbers: true, enforceOnLogin: true });
    await keyveil.send('vault.sync');
    await keyveil.send('account.lock');
    await keyveil.send('account.unlock', { password: account.password });
    await keyveil.sendRaw('vault.sync');
    expect((await keyveil.send('account.state')).notice?.key).toBe('account_passwordLacksNumber');
  });
});

describe('a policy against API keys', () => {
  const policy = { managed: { disableApiKeySignIn: true } };

  test('refuses the sign-in, and leaves other sessions alone', async () => {
    const { account, keyveil, signInBy } = await member(servers.vaultwarden);
    await keyveil.setPolicy(policy);
    expect((await SIGN_IN['API key'](keyveil, account)).problem?.key).toBe('account_apiKeyDisabled');
    await signInBy('password');
    await keyveil.setPolicy(policy);
    await keyveil.send('account.lock');
    expect((await keyveil.send('account.unlock', { password: account.password })).status).toBe('unlocked');
  });

  test('ends an unlocked session that rests on one', async () => {
    const { keyveil, signInBy } = await member(servers.vaultwarden);
    await signInBy('API key');
    await keyveil.setPolicy(policy);
    await expect
      .poll(async () => (await keyveil.send('account.state')).notice?.key, { timeout: 10_000 })
      .toBe('account_apiKeyDisabled');
  });

  test('ends a locked one at its unlock', async () => {
    const { account, keyveil, signInBy } = await member(servers.vaultwarden);
    await signInBy('API key');
    await keyveil.send('account.lock');
    await keyveil.setPolicy(policy);
    const { problem } = await keyveil.sendRaw('account.unlock', { password: account.password });
    expect([problem?.key, await statusOf(keyveil)]).toEqual(['account_apiKeyDisabled', 'signedOut']);
  });
});

test.each([
  { status: 401, body: '<h1>Authorization Required</h1>' },
  { status: 403, body: '<h1>Forbidden</h1>' },
  { status: 401, body: '', headers: { 'WWW-Authenticate': 'Basic realm="office"' } },
  { status: 403, body: '' },
  { status: 403, body: { message: 'Forbidden' } },
  { status: 401, body: { error: 'invalid_client', error_description: 'Unknown client_id' } },
])("a proxy's %j is named, and ends no session", async (reply) => {
  const { account, keyveil, signInBy } = await member(servers.silent);
  let undo = servers.silent.intercept(() => reply);
  onTestFinished(() => undo());
  expect((await SIGN_IN.password(keyveil, account)).problem.key).toBe('server_proxy');
  undo();
  await signInBy('password');
  undo = servers.silent.intercept(() => reply);
  expect(inEnglish((await keyveil.sendRaw('vault.sync')).problem)).toMatch(`A proxy or firewall`);
  undo();
  await keyveil.send('vault.sync');
});
