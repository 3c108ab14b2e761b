import {
  clearBrowserSaving,
  readBrowserSaving,
  turnBrowserSavingOff,
} from '../../platform/browser-saving.ts';
import { readRecord, writeRecord } from '../../platform/database.ts';
import { getSettings } from '../account/settings.ts';
import { getVault } from '../sync/vault.ts';
import { endGuardedFills } from './decoys.ts';
import type { SavingStatus } from './messages.ts';

const EXPLAINED = 'browserSavingExplained';
const LOCK = 'browserSaving';

/** Withdraws Keyveil's value. The filled pages are emptied first, or the member could submit one with saving on. */
async function restore(): Promise<void> {
  if ((await readBrowserSaving()).setBy === 'keyveil') await endGuardedFills();
  await clearBrowserSaving();
}

export function restoreBrowserSaving(): Promise<void> {
  return navigator.locks.request(LOCK, restore);
}

/** Keeps saving off while the account holds restricted items, and resolves to whether it does. A locked vault changes nothing. */
export function updateBrowserSaving(): Promise<boolean> {
  return navigator.locks.request(LOCK, async () => {
    const vault = await getVault();
    if (!vault) return false;
    const needed = vault.overview.counts.restricted > 0;
    await (needed ? turnBrowserSavingOff() : restore());
    return needed;
  });
}

export async function savingStatus(): Promise<SavingStatus> {
  return {
    needed: await updateBrowserSaving(),
    ...(await readBrowserSaving()),
    explained: (await readRecord<boolean>(EXPLAINED)) === true,
    refuses: (await getSettings()).refuseFillWhileBrowserSaves,
  };
}

export function noteSavingExplained(): Promise<void> {
  return writeRecord(EXPLAINED, true);
}
