// Bitwarden's own engine, as the independent side of the tests. It is a development dependency only.
import { ManagedSettingsClient, PasswordManagerClient, PureCrypto } from '@bitwarden/sdk-internal';

export const base64 = (bytes) => Buffer.from(bytes).toString('base64');
export const unbase64 = (text) => new Uint8Array(Buffer.from(text, 'base64'));

export function makeClient() {
  return new PasswordManagerClient(
    { get_access_token: async () => undefined },
    undefined,
    new ManagedSettingsClient(),
  );
}

export async function unlockedClient(userKey, accountCryptographicState) {
  const client = makeClient();
  await client.crypto().initialize_user_crypto({
    userId: crypto.randomUUID(),
    kdfParams: { pBKDF2: { iterations: 100_000 } },
    email: 'member@example.com',
    accountCryptographicState,
    method: { decryptedKey: { decrypted_user_key: userKey } },
  });
  return client;
}

/** Moves an account to the newer keys, as Bitwarden's clients do. Its RSA pair stays the same. */
export async function upgradeAccount(userKey, wrappedPrivateKey) {
  const old = await unlockedClient(base64(userKey), { V1: { private_key: wrappedPrivateKey } });
  const keys = old.crypto().make_keys_for_user_crypto_v2();
  const client = await unlockedClient(keys.userKey, {
    V2: {
      private_key: keys.privateKey,
      signed_public_key: keys.signedPublicKey,
      signing_key: keys.signingKey,
      security_state: keys.securityState,
    },
  });

  /** A personal login, which the engine seals as a blob for such an account. */
  async function sealLogin(item) {
    const now = new Date().toISOString();
    const flags = { favorite: false, reprompt: 0, organizationUseTotp: true, edit: true, viewPassword: true };
    const view = {
      id: crypto.randomUUID(),
      type: 1,
      collectionIds: [],
      creationDate: now,
      revisionDate: now,
    };
    return (
      await client
        .vault()
        .ciphers()
        .encrypt({ ...view, ...flags, ...item })
    ).cipher;
  }
  return { ...keys, userKey: unbase64(keys.userKey), sealLogin };
}

export async function makeNewerAccount() {
  const userKey = PureCrypto.make_user_key_aes256_cbc_hmac();
  return upgradeAccount(
    userKey,
    PureCrypto.wrap_decapsulation_key(PureCrypto.rsa_generate_keypair(), userKey),
  );
}

/** A user key of each kind that an account can have. */
export async function userKeys() {
  return {
    'AES-CBC with HMAC': PureCrypto.make_user_key_aes256_cbc_hmac(),
    'XChaCha20-Poly1305': PureCrypto.make_user_key_xchacha20_poly1305(),
    'XAES-256-GCM': (await makeNewerAccount()).userKey,
  };
}
