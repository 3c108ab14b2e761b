import browser from 'webextension-polyfill';
import { listItems } from '../../core/vault/search.ts';
import { onAccountEvent, requireSession } from '../account/session.ts';
import { serve } from '../broker/broker.ts';
import { onRolesChanged } from './download.ts';
import { syncMessages } from './messages.ts';
import {
  hurryPushes,
  periodicSync,
  reconnectHub,
  startUpdates,
  stopUpdates,
  SYNC_ALARM,
} from './schedule.ts';
import { statusOf, sync } from './sync.ts';
import { vaultOf } from './vault.ts';

/** Whatever stops this also stops the popup's first request, which reports it. */
const keepUpdated = (atOnce: boolean) => void startUpdates(atOnce).catch(() => {});

export function startSync(): void {
  serve(syncMessages, {
    'vault.overview': async () => (await vaultOf(await requireSession()))?.overview ?? null,
    'vault.list': async (query) => {
      const vault = await vaultOf(await requireSession());
      return vault ? listItems(vault.index, query) : { items: [], total: 0 };
    },
    'vault.sync': sync,
    'vault.syncStatus': async () => {
      const session = await requireSession();
      hurryPushes(session);
      return statusOf(session);
    },
  });

  onAccountEvent(async (event) => {
    if (event === 'signed-in' || event === 'unlocked') return keepUpdated(true);
    await stopUpdates();
  });
  onRolesChanged(reconnectHub);
  browser.alarms.onAlarm.addListener(({ name }) => {
    if (name === SYNC_ALARM) void periodicSync();
  });
  keepUpdated(false);
}
