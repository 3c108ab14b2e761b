import * as v from 'valibot';
import { message } from '../broker/message.ts';
import type { Activity } from './activity.ts';

export const activityMessages = {
  'activity.list': message<Activity[]>()(['popup'], v.object({})),
};
