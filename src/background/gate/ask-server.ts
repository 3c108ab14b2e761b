// What a fill asks the server first. If that has not answered in time, the stored vault holds.
import { Problem } from '../../core/problem.ts';
import { withTimeout } from '../../platform/frames.ts';
import { requireSession } from '../account/session.ts';
import { vaultAge } from '../sync/freshness.ts';
import { applyPushes } from '../sync/schedule.ts';
import { fetchItem } from '../sync/single-item.ts';
import { readItem } from '../sync/store.ts';
import { catchUp, downloadWithin, sync } from '../sync/sync.ts';

/** Rights that are younger than this are not asked about. */
export const FRESH_MS = 60_000;
const SYNC_WAIT_MS = 2000;
const ANSWER_WAIT_MS = 3000;

/** For an unrestricted item: a password that is known to have changed is worth a short wait. */
export async function awaitPushes(): Promise<void> {
  await withTimeout(SYNC_WAIT_MS, applyPushes());
}

/** Whether the server refuses the item, or holds a newer one. This is quick in a vault of any size. */
async function hasChangedOnServer(id: string): Promise<boolean> {
  const latest = await fetchItem(await requireSession(), id);
  return !latest || latest.revisionDate !== (await readItem(id)).cipher.revisionDate;
}

/**
 * For a restricted item. The revision is checked, which brings a download if it has moved. Without a download of
 * the last minute the item itself is asked for, since a download can be slow and a check can miss a withdrawn item.
 * Throws when the server says that the item has changed, and no download has brought the change.
 */
export async function confirmWithServer(id: string): Promise<void> {
  const age = await vaultAge(await requireSession());
  const syncing = Promise.all([applyPushes(), (age === null || age > FRESH_MS) && catchUp()]);
  await withTimeout(SYNC_WAIT_MS, syncing);
  if (await downloadWithin(FRESH_MS)) return;
  if (!(await withTimeout(ANSWER_WAIT_MS, hasChangedOnServer(id)))) return;
  const downloading = syncing.then(async () => (await downloadWithin(FRESH_MS)) ?? sync()).then(() => true);
  if (!(await withTimeout(SYNC_WAIT_MS, downloading))) throw new Problem('gate_changedOnServer');
}
