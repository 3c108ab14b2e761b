import { Problem } from '../../core/problem.ts';
import type { TokenSource } from '../../core/server/api.ts';
import { ServerProblem } from '../../core/server/http.ts';
import { type ApiKey, renewTokens, type Tokens } from '../../core/server/tokens.ts';
import {
  decryptJsonRecord,
  encryptJsonRecord,
  packRecord,
  readEncrypted,
  unpackRecord,
} from '../../platform/encrypted-records.ts';
import { OUTLIVES_LOCK, sessionStore } from '../../platform/session-store.ts';
import { type AccountRecord, readAccount, writeWhileSignedIn } from './record.ts';
import { type StorageKeys, withCacheKey } from './storage-keys.ts';

/** Encrypted, so a locked vault holds nothing that the server would accept. */
export interface StoredTokens {
  tokens: Tokens;
  apiKey: ApiKey | null;
}

export const TOKENS = 'tokens';
/** Tokens for which the disk had no room. Some providers take a refresh token only once, so these must not be lost. */
const UNSAVED = `${OUTLIVES_LOCK}tokens`;
const EARLY_MS = 60_000;

/** Throws `common_damagedData` when they do not open under these keys. */
export async function readTokens(keys: StorageKeys): Promise<StoredTokens | undefined> {
  const unsaved = await sessionStore.get<string>(UNSAVED);
  if (unsaved) return decryptJsonRecord<StoredTokens>(TOKENS, unpackRecord(unsaved), keys.cacheKey);
  return withCacheKey(keys, (key) => readEncrypted<StoredTokens>(TOKENS, key));
}

/** Resolves to whether they reached the disk. If not, they are in session memory. */
export async function saveTokens(
  account: AccountRecord,
  keys: StorageKeys,
  stored: StoredTokens,
): Promise<boolean> {
  const encrypted = await encryptJsonRecord(TOKENS, stored, keys.cacheKey);
  const saved = await writeWhileSignedIn(account, TOKENS, () => encrypted).then(
    () => true,
    () => false,
  );
  const now = await readAccount();
  if (now && now.signInId === account.signInId)
    await sessionStore.set(UNSAVED, saved ? undefined : packRecord(encrypted));
  return saved;
}

export interface TokenKeeper extends TokenSource {
  last(): Promise<string>;
  /** No request uses the present access token again, also after the worker has stopped. */
  expire(): Promise<void>;
}

/** Hands out the access token and renews it, one renewal at a time. `onRefused`: the server ended the session. */
export function keepTokens(account: AccountRecord, keys: StorageKeys, onRefused: () => void): TokenKeeper {
  let held: StoredTokens | undefined;
  let onDisk = true;
  let renewal: Promise<string> | undefined;
  let restUntil = 0;
  let lastFailure: unknown;

  async function read(): Promise<StoredTokens> {
    if (held) return held;
    const [stored, unsaved] = await Promise.all([readTokens(keys), sessionStore.get(UNSAVED)]);
    if (!stored) throw new Problem('account_signedOut');
    if (unsaved) onDisk = false;
    return (held ??= stored);
  }

  /** In turn and always the newest, so that older tokens cannot land after newer ones. */
  function save(): Promise<void> {
    return navigator.locks.request(TOKENS, async () => {
      onDisk = await saveTokens(account, keys, await read()).catch(() => false);
    });
  }

  async function renew({ tokens, apiKey }: StoredTokens): Promise<string> {
    if (Date.now() < restUntil) throw lastFailure;
    const device = { address: account.server.address, deviceId: account.deviceId };
    const fresh = await renewTokens(device, tokens, apiKey).catch((error: unknown) => {
      if (error instanceof ServerProblem && error.key === 'server_wait') {
        restUntil = Date.now() + Number(error.params.count) * 1000;
        lastFailure = error;
      }
      throw error;
    });
    if (!fresh) {
      onRefused();
      throw new Problem('account_sessionEnded');
    }
    held = { tokens: fresh, apiKey };
    await save();
    return fresh.access;
  }

  async function tokenUnless(isSpent: (tokens: Tokens) => boolean): Promise<string> {
    await read();
    if (!onDisk) await save();
    const stored = await read();
    if (!renewal && !isSpent(stored.tokens)) return stored.tokens.access;
    return (renewal ??= renew(stored).finally(() => (renewal = undefined)));
  }

  return {
    current: () => tokenUnless(({ expiresAt }) => Date.now() > expiresAt - EARLY_MS),
    replace: (rejected) => tokenUnless(({ access }) => access === rejected),
    last: async () => (await read()).tokens.access,
    async expire() {
      await renewal?.catch(() => {});
      const { tokens, apiKey } = await read();
      held = { tokens: { ...tokens, expiresAt: 0 }, apiKey };
      await save();
    },
  };
}
