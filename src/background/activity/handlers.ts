import { serve } from '../broker/broker.ts';
import { onSynced } from '../sync/sync.ts';
import { listActivity } from './activity.ts';
import { sendEvents, unsentEvents } from './event-queue.ts';
import { activityMessages } from './messages.ts';

export function startActivity(): void {
  serve(activityMessages, { 'activity.list': listActivity, 'activity.unsent': unsentEvents });
  onSynced(() => void sendEvents());
}
