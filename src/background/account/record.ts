import type { Server } from '../../core/server/discovery.ts';
import type { UnlockData } from '../../core/server/sign-in.ts';
import type { TimeoutPolicy } from '../../core/settings/timeout-policy.ts';
import { database, readRecord } from '../../platform/database.ts';

/** In clear, because the unlock screen needs it before there is a key. It exists exactly while signed in. */
export interface AccountRecord {
  userId: string;
  email: string;
  server: Server;
  deviceId: string;
  unlock: UnlockData;
  timeout: TimeoutPolicy;
}

export const ACCOUNT = 'account';

export function readAccount(): Promise<AccountRecord | undefined> {
  return readRecord<AccountRecord>(ACCOUNT);
}

/** Does nothing when that sign-in has ended meanwhile. */
export async function amendAccount(
  { deviceId }: AccountRecord,
  change: Partial<AccountRecord>,
): Promise<void> {
  const transaction = (await database()).transaction('records', 'readwrite');
  const stored = (await transaction.store.get(ACCOUNT)) as AccountRecord | undefined;
  if (stored?.deviceId === deviceId) await transaction.store.put({ ...stored, ...change }, ACCOUNT);
  await transaction.done;
}
