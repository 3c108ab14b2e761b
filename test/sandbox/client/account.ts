import { randomUUID } from 'node:crypto';
import { setTimeout } from 'node:timers/promises';
import { totp } from '../totp.ts';
import { grantName, type GrantName, type Json } from '../wire.ts';
import { decrypt, deriveKeys, encrypt, makeKey, takeKeyPair, unwrapKey, type Kdf } from './crypto.ts';
import { credentialChanges } from './credentials.ts';
import { call } from './http.ts';
import { decryptItem, encryptItem, type PlainItem } from './items.ts';

export type Account = Awaited<ReturnType<typeof register>>;

/** The least that Vaultwarden accepts, and that Keyveil takes without asking. */
const CHEAP_KDF: Kdf = { type: 0, iterations: 100_000 };

/** Creates an account and returns its API client, which signs in when first used. */
export async function register(
  url: string,
  options: { email: string; password?: string; name?: string; kdf?: Kdf },
) {
  const { email, password = 'keyveil demo password', name = email.split('@')[0]!, kdf = CHEAP_KDF } = options;
  const [{ loginHash, stretchedKey }, { publicKey, privateKey }] = await Promise.all([
    deriveKeys(email, password, kdf),
    takeKeyPair(),
  ]);
  const userKey = makeKey();
  await call(`${url}/identity/accounts/register`, 'POST', {
    email,
    name,
    masterPasswordHash: loginHash,
    key: encrypt(userKey, stretchedKey),
    kdf: kdf.type,
    kdfIterations: kdf.iterations,
    kdfMemory: kdf.memory,
    kdfParallelism: kdf.parallelism,
    keys: { publicKey, encryptedPrivateKey: encrypt(privateKey, userKey) },
  });

  /** The account's credentials as they are now. `credentialChanges` replaces them. */
  const held = { email, password, kdf, loginHash, userKey, publicKey, privateKey };
  const askTokens = (fields: Record<string, string>) =>
    call(`${url}/identity/connect/token`, 'POST', new URLSearchParams({ client_id: 'browser', ...fields }));
  const signIn = () =>
    askTokens({
      grant_type: 'password',
      scope: 'api offline_access',
      username: held.email,
      password: held.loginHash,
      deviceType: '2',
      deviceName: 'sandbox client',
      deviceIdentifier: randomUUID(),
    });
  let signedIn: Promise<Json> | undefined;
  const token = async (): Promise<string> => (await (signedIn ??= signIn())).access_token;
  const claims = async () => JSON.parse(Buffer.from((await token()).split('.')[1]!, 'base64url').toString());
  const userId = async (): Promise<string> => (await claims()).sub;

  /** `path` starts at the server's root, as in `/api/sync`. */
  async function request(method: string, path: string, body?: unknown): Promise<Json> {
    // The official server takes roles from the token, and they may have changed since it was issued.
    if (/organizations\/|ciphers\//.test(path) && (await claims()).idp === 'bitwarden')
      signedIn = askTokens({ grant_type: 'refresh_token', refresh_token: (await signedIn).refresh_token });
    return call(url + path, method, body, await token());
  }
  const sync = () => request('GET', '/api/sync');

  const unwrapped = new Map<string, Buffer>();

  /** Everything this member's sync holds, decrypted, in the wire's shape (`item.login.password`). */
  async function items(): Promise<Json[]> {
    const { profile, ciphers } = await sync();
    const keys = new Map<string | null, Buffer>([[null, held.userKey]]);
    for (const { id, key } of profile.organizations) {
      if (!unwrapped.has(key)) unwrapped.set(key, unwrapKey(key, privateKey));
      keys.set(id, unwrapped.get(key)!);
    }
    return ciphers.map((cipher: Json) => decryptItem(cipher, keys.get(cipher.organizationId)!));
  }

  /** What this member's own sync gives them of each organisation item. Items do not tell Manage from Edit. */
  async function access(): Promise<Record<string, GrantName>> {
    const shared = (await sync()).ciphers.filter((cipher: Json) => cipher.organizationId);
    return Object.fromEntries(
      shared.map(({ id, edit, viewPassword }: Json) => [
        id,
        grantName({ readOnly: !edit, hidePasswords: !viewPassword, manage: false }),
      ]),
    );
  }

  const proof = () => ({ masterPasswordHash: held.loginHash });
  return Object.assign(held, {
    ...credentialChanges(held, request, () => (signedIn = undefined)),
    url,
    name,
    token,
    userId,
    request,
    sync,
    items,
    access,
    /** One item as the server stores it, still encrypted. */
    cipher: async (id: string): Promise<Json> => (await sync()).ciphers.find((c: Json) => c.id === id),
    item: async (id: string): Promise<Json> => (await items()).find((item) => item.id === id),
    /** A personal item. Returns its id. */
    async createItem(item: PlainItem): Promise<string> {
      const body = { ...encryptItem(item, held.userKey), encryptedFor: await userId() };
      return (await request('POST', '/api/ciphers', body)).id;
    },
    createFolder: async (folder: string): Promise<string> =>
      (await request('POST', '/api/folders', { name: encrypt(folder, held.userKey) })).id,
    folders: async (): Promise<{ id: string; name: string }[]> =>
      (await sync()).folders.map((f: Json) => ({ id: f.id, name: decrypt(f.name, held.userKey).toString() })),
    trashItem: (id: string) => request('PUT', `/api/ciphers/${id}/delete`),
    archiveItem: (id: string) => request('PUT', `/api/ciphers/${id}/archive`),
    destroyItem: (id: string) => request('DELETE', `/api/ciphers/${id}`),
    setEquivalentDomains: (equivalentDomains: string[][]) =>
      request('PUT', '/api/settings/domains', { equivalentDomains, excludedGlobalEquivalentDomains: [] }),
    /**
     * Turns on two-step login and returns the seed. Servers take each code once, so this spends the
     * previous period's and leaves the current one for the test.
     */
    async enableAuthenticator(): Promise<string> {
      const key = 'JBSWY3DPEHPK3PXPJBSWY3DPEHPK3PXP';
      await token();
      // The previous period's code must still count when it arrives.
      const left = 30_000 - (Date.now() % 30_000);
      if (left < 2000) await setTimeout(left + 10);
      const code = totp(key, Date.now() - 30_000);
      await request('POST', '/api/two-factor/authenticator', { ...proof(), key, token: code });
      return key;
    },
    apiKey: async () => ({
      clientId: `user.${await userId()}`,
      clientSecret: (await request('POST', '/api/accounts/api-key', proof())).apiKey as string,
    }),
    /** Ends every session of the account, as "Deauthorise sessions" in the web vault does. */
    async endSessions() {
      await request('POST', '/api/accounts/security-stamp', proof());
      signedIn = undefined;
    },
  });
}
