// What a member does in the web vault to change their password, key derivation, address or key.
import type { Json } from '../wire.ts';
import { decrypt, deriveKeys, encrypt, makeKey, type Kdf } from './crypto.ts';

interface Credentials {
  email: string;
  password: string;
  kdf: Kdf;
  loginHash: string;
  userKey: Buffer;
  publicKey: string;
  privateKey: Buffer;
}

function reencrypt(value: Json, from: Buffer, to: Buffer): Json {
  return JSON.parse(JSON.stringify(value), (_, each) =>
    typeof each === 'string' && /^2\.[^|]+\|/.test(each) ? encrypt(decrypt(each, from), to) : each,
  );
}

/** Each change is written to `held` once the server has taken it. */
export function credentialChanges(
  held: Credentials,
  request: (method: string, path: string, body?: unknown) => Promise<Json>,
  dropTokens: () => void,
) {
  async function change(
    changed: Partial<Credentials>,
    path: string,
    bodyOf: (loginHash: string, wrappedUserKey: string) => object,
  ): Promise<void> {
    const { email, password, kdf, userKey } = { ...held, ...changed };
    const { loginHash, stretchedKey } = await deriveKeys(email, password, kdf);
    const body = { masterPasswordHash: held.loginHash, ...bodyOf(loginHash, encrypt(userKey, stretchedKey)) };
    await request('POST', `/api/accounts/${path}`, body);
    Object.assign(held, changed, { loginHash });
    dropTokens();
  }

  return {
    changePassword: (password: string) =>
      change({ password }, 'password', (newMasterPasswordHash, key) => ({ newMasterPasswordHash, key })),

    changeKdf(kdf: Kdf) {
      const { type: kdfType, ...cost } = kdf;
      const derivation = { salt: held.email, kdf: { kdfType, ...cost } };
      return change({ kdf }, 'kdf', (masterPasswordAuthenticationHash, masterKeyWrappedUserKey) => ({
        authenticationData: { ...derivation, masterPasswordAuthenticationHash },
        unlockData: { ...derivation, masterKeyWrappedUserKey },
      }));
    },

    /** For a server that sends no mail, and so takes any code. */
    async changeEmail(newEmail: string) {
      await request('POST', '/api/accounts/email-token', { masterPasswordHash: held.loginHash, newEmail });
      await change({ email: newEmail }, 'email', (newMasterPasswordHash, key) => ({
        newEmail,
        newMasterPasswordHash,
        key,
        token: '000000',
      }));
    },

    /** `asUpgrade` sends the token with which the official server lets sessions go on. The key's kind stays. */
    async rotateKey({ password = held.password, asUpgrade = false } = {}) {
      const userKey = makeKey();
      const moved = (value: Json) => reencrypt(value, held.userKey, userKey);
      const { profile, ciphers, folders } = await request('GET', '/api/sync');
      const personal = ciphers
        .filter((cipher: Json) => !cipher.organizationId)
        .map((cipher: Json) => (cipher.key ? { ...cipher, key: moved(cipher.key) } : moved(cipher)))
        .map((cipher: Json) => ({ ...cipher, attachments: null, encryptedFor: profile.id }));
      await change({ password, userKey }, 'key-management/rotate-user-account-keys', (hash, wrapped) => ({
        oldMasterKeyAuthenticationHash: held.loginHash,
        accountUnlockData: {
          masterPasswordUnlockData: {
            kdfType: held.kdf.type,
            kdfIterations: held.kdf.iterations,
            kdfMemory: held.kdf.memory,
            kdfParallelism: held.kdf.parallelism,
            email: held.email,
            masterKeyAuthenticationHash: hash,
            masterKeyEncryptedUserKey: wrapped,
          },
          emergencyAccessUnlockData: [],
          organizationAccountRecoveryUnlockData: [],
          v2UpgradeToken: asUpgrade ? { wrappedUserKey1: encrypt(held.userKey, userKey) } : undefined,
        },
        accountKeys: {
          userKeyEncryptedAccountPrivateKey: encrypt(held.privateKey, userKey),
          accountPublicKey: held.publicKey,
        },
        accountData: { ciphers: personal, folders: moved(folders), sends: [] },
      }));
    },
  };
}
