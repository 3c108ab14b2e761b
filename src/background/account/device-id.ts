import { installStore } from '../../platform/database.ts';

const DEVICE_ID = 'deviceId';

/**
 * One for each install: the official server mails the member about every id that it has not seen, and may ask
 * for a code. `first` becomes the id if there is none yet. Call it within `withAccountLock`.
 */
export async function installDeviceId(first: string = crypto.randomUUID()): Promise<string> {
  const known = await installStore.get<string>(DEVICE_ID);
  if (!known) await installStore.set(DEVICE_ID, first);
  return known ?? first;
}
