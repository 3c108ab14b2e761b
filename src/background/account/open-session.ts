import type { ServerKind } from '../../core/access/model.ts';
import { deriveStorageKey, keyBytes, type SymmetricKey } from '../../core/crypto/keys.ts';
import { type Endpoints, endpointsOf } from '../../core/server/address.ts';
import { type Api, type BackOff, createApi } from '../../core/server/api.ts';
import { sessionStore } from '../../platform/session-store.ts';
import type { AccountRecord } from './record.ts';
import { keepTokens } from './tokens.ts';

/** An unlocked account. */
export interface Session {
  userId: string;
  email: string;
  server: ServerKind;
  endpoints: Endpoints;
  userKey: SymmetricKey;
  /** AES-GCM, derived from the user key, for platform/encrypted-records.ts. */
  recordKey: CryptoKey;
  deviceId: string;
  api: Api;
  accessToken(): Promise<string>;
  /** Gets a new token now, which signs out if the server has ended the session. */
  renewToken(): Promise<void>;
  /** Aborts at lock and sign-out, and with it every request of `api`. */
  signal: AbortSignal;
}

export function deriveRecordKey(userKey: SymmetricKey): Promise<CryptoKey> {
  return deriveStorageKey(keyBytes(userKey), 'device');
}

export async function buildSession(
  account: AccountRecord,
  userKey: SymmetricKey,
  signal: AbortSignal,
  onRefused: () => void,
): Promise<Session> {
  const recordKey = await deriveRecordKey(userKey);
  const endpoints = endpointsOf(account.server.address);
  const tokens = keepTokens(account, recordKey, onRefused);
  const backOffs = {
    read: (service: string) => sessionStore.get<BackOff>(`account.backOff.${service}`),
    write: async (service: string, backOff: BackOff | undefined) => {
      if (!signal.aborted) await sessionStore.set(`account.backOff.${service}`, backOff);
    },
  };
  return {
    userId: account.userId,
    email: account.email,
    server: account.server.kind,
    endpoints,
    userKey,
    recordKey,
    deviceId: account.deviceId,
    api: createApi({ endpoints, tokens, signal, backOffs }),
    accessToken: tokens.current,
    renewToken: async () => void (await tokens.replace(await tokens.current())),
    signal,
  };
}
