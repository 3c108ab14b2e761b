import browser from 'webextension-polyfill';
import { listItems } from '../../core/vault/search.ts';
import { onAccountEvent, requireSession } from '../account/session.ts';
import { listActivity } from '../activity/activity.ts';
import { sendEvents } from '../activity/event-queue.ts';
import { serve } from '../broker/broker.ts';
import { answerReprompt } from '../gate/authorise.ts';
import { clearClipboard, clearClipboardIfOurs, CLIPBOARD_ALARM, reviewClipboard } from '../gate/clipboard.ts';
import { copy, reveal, showCode, viewItem } from '../gate/show.ts';
import { syncMessages } from './messages.ts';
import { periodicSync, startUpdates, stopUpdates, SYNC_ALARM } from './schedule.ts';
import { onSynced, sync, syncStatus } from './sync.ts';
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
    'vault.syncStatus': syncStatus,
    'item.view': ({ id, refresh }) => viewItem(id, refresh),
    'item.reveal': ({ id, path }) => reveal(id, path),
    'item.copy': ({ id, path }) => copy(id, path),
    'item.code': ({ id }) => showCode(id),
    'item.reprompt': ({ id, password }) => answerReprompt(id, password),
    'activity.list': listActivity,
  });

  onAccountEvent(async (event) => {
    if (event === 'signed-in' || event === 'unlocked') return keepUpdated(true);
    await Promise.all([stopUpdates(), clearClipboardIfOurs()]);
  });
  onSynced(reviewClipboard);
  onSynced(() => void sendEvents());
  browser.alarms.onAlarm.addListener(({ name }) => {
    if (name === SYNC_ALARM) void periodicSync();
    if (name === CLIPBOARD_ALARM) void clearClipboard();
  });
  keepUpdated(false);
}
