import { serve } from '../broker/broker.ts';
import { onSynced } from '../sync/sync.ts';
import { listActivity } from './activity.ts';
import { sendEvents } from './event-queue.ts';
import { activityMessages } from './messages.ts';

export function startActivity(): void {
  serve(activityMessages, { 'activity.list': listActivity });
  onSynced(() => void sendEvents());
}
