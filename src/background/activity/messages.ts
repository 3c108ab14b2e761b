import * as v from 'valibot';
import type { Phrase } from '../../core/problem.ts';
import { message } from '../broker/message.ts';
import type { Activity } from './activity.ts';

export const activityMessages = {
  'activity.list': message<Activity[]>()(['popup'], v.object({})),
  'activity.unsent': message<{ count: number; refusal: Phrase } | null>()(['popup'], v.object({})),
};
