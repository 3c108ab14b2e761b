import type { Server } from '../../core/server/discovery.ts';
import type { UnlockData } from '../../core/server/sign-in.ts';
import type { TimeoutPolicy } from '../../core/settings/timeout-policy.ts';
import { database, readRecord } from '../../platform/database.ts';
import type { SignInDraft } from './messages.ts';

/** In clear, because the unlock screen needs it before there is a key. It exists exactly while signed in. */
export interface AccountRecord {
  userId: string;
  email: string;
  server: Server;
  deviceId: string;
  unlock: UnlockData;
  timeout: TimeoutPolicy;
  /** Random for each sign-in. Keyveil 0.1.0 stored neither this nor what follows. */
  signInId?: string;
  signedInBy?: Pick<SignInDraft, 'method' | 'identifier'>;
  /** From `copyRecordKey`. */
  recordKeyCopy?: string;
}

export const ACCOUNT = 'account';
/** The records of quick unlock. Each holds the user key, wrapped, and so must not outlast the session. */
export const PIN = 'pin';
export const PRF_UNLOCK = 'prf unlock';

export function readAccount(): Promise<AccountRecord | undefined> {
  return readRecord<AccountRecord>(ACCOUNT);
}

/** Writes one record, unless that sign-in has ended meanwhile. */
export async function writeWhileSignedIn(
  { signInId }: AccountRecord,
  name: string,
  value: (account: AccountRecord) => unknown,
): Promise<void> {
  const { store, done } = (await database()).transaction('records', 'readwrite');
  const stored = (await store.get(ACCOUNT)) as AccountRecord | undefined;
  await Promise.all([stored && stored.signInId === signInId && store.put(value(stored), name), done]);
}
