import type { ServerKind } from '../../core/access/model.ts';
import type { SymmetricKey } from '../../core/crypto/keys.ts';
import type { Phrase } from '../../core/problem.ts';
import { type Endpoints, endpointsOf } from '../../core/server/address.ts';
import { type Api, type BackOff, createApi } from '../../core/server/api.ts';
import { sessionStore } from '../../platform/session-store.ts';
import type { AccountRecord } from './record.ts';
import { deriveStorageKeys, type StorageKeys } from './storage-keys.ts';
import { keepTokens } from './tokens.ts';

/** An unlocked account. */
export interface Session extends StorageKeys {
  userId: string;
  email: string;
  server: ServerKind;
  endpoints: Endpoints;
  userKey: SymmetricKey;
  deviceId: string;
  api: Api;
  accessToken(): Promise<string>;
  /** The newest access token, expired or not, for its claims. */
  lastToken(): Promise<string>;
  /** Gets a new token now, which ends the session if the server has ended it. */
  renewToken(): Promise<void>;
  /** Has the next request get a new token first. */
  expireToken(): Promise<void>;
  /** Drops the keys at once, then signs out and sets the member's work aside. `notice` tells them why. */
  end(notice: Phrase): void;
  /** Aborts at lock and sign-out, and with it every request of `api`. */
  signal: AbortSignal;
}

export async function buildSession(
  account: AccountRecord,
  userKey: SymmetricKey,
  signal: AbortSignal,
  end: Session['end'],
): Promise<Session> {
  const keys = await deriveStorageKeys(userKey);
  const endpoints = endpointsOf(account.server.address);
  const tokens = keepTokens(account, keys, () => end({ key: 'account_sessionEnded' }));
  const backOffs = {
    read: (scope: string) => sessionStore.get<BackOff>(`account.backOff.${scope}`),
    write: async (scope: string, backOff: BackOff | undefined) => {
      if (!signal.aborted) await sessionStore.set(`account.backOff.${scope}`, backOff);
    },
  };
  return {
    userId: account.userId,
    email: account.email,
    server: account.server.kind,
    endpoints,
    userKey,
    ...keys,
    deviceId: account.deviceId,
    api: createApi({ endpoints, tokens, signal, backOffs }),
    accessToken: tokens.current,
    lastToken: tokens.last,
    renewToken: async () => void (await tokens.replace(await tokens.current())),
    expireToken: tokens.expire,
    end,
    signal,
  };
}
