import { type Choices, type Limits, type Settings, tighten } from '../../core/settings/choices.ts';
import { NO_TIMEOUT_POLICY } from '../../core/settings/timeout-policy.ts';
import { database, readRecord } from '../../platform/database.ts';
import { readPolicy } from '../../platform/managed-policy.ts';
import { ACCOUNT, readAccount } from './record.ts';

export type { Settings };

export const SETTINGS = 'settings';

/** The settings in force: the member's choices, tightened by policy. Works in every lock state. */
export async function getSettings(): Promise<Settings & { limits: Limits }> {
  const [chosen, policy, account] = await Promise.all([
    readRecord<Partial<Choices>>(SETTINGS),
    readPolicy(),
    readAccount(),
  ]);
  return tighten(chosen ?? {}, policy, account?.timeout ?? NO_TIMEOUT_POLICY);
}

type Listener = (change: Partial<Choices>) => unknown;
const listeners: Listener[] = [];

/** The member's choice waits for the listener, and is stored whether or not that fails. */
export function onSettingsChosen(listener: Listener): void {
  listeners.push(listener);
}

/** Any choice is stored, because policy is applied at each reading. */
export async function chooseSettings(change: Partial<Choices>): Promise<void> {
  const transaction = (await database()).transaction('records', 'readwrite');
  const chosen = (await transaction.store.get(SETTINGS)) as Partial<Choices> | undefined;
  if (await transaction.store.getKey(ACCOUNT))
    await transaction.store.put({ ...chosen, ...change }, SETTINGS);
  await transaction.done;
  await Promise.all(listeners.map((listener) => listener(change)));
}
