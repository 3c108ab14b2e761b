import browser from 'webextension-polyfill';
import { onAccountEvent } from '../account/session.ts';
import { serve } from '../broker/broker.ts';
import { onSynced } from '../sync/sync.ts';
import { answerReprompt } from './authorise.ts';
import { clearClipboard, clearClipboardIfOurs, CLIPBOARD_ALARM, reviewClipboard } from './clipboard.ts';
import { gateMessages } from './messages.ts';
import { copy, reveal, showCode, viewItem } from './show.ts';

export function startGate(): void {
  serve(gateMessages, {
    'item.view': ({ id, refresh }) => viewItem(id, refresh),
    'item.reveal': ({ id, path }) => reveal(id, path),
    'item.copy': ({ id, path }) => copy(id, path),
    'item.code': ({ id }) => showCode(id),
    'item.reprompt': ({ id, password }) => answerReprompt(id, password),
  });

  onAccountEvent(async (event) => {
    if (event === 'locked' || event === 'signing-out') await clearClipboardIfOurs();
  });
  onSynced(reviewClipboard);
  browser.alarms.onAlarm.addListener(({ name }) => {
    if (name === CLIPBOARD_ALARM) void clearClipboard();
  });
}
