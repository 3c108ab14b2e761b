import * as v from 'valibot';
import { message } from '../broker/message.ts';
import type { WarningStatus } from './check.ts';

export const warningMessages = {
  'warning.status': message<WarningStatus>()(['popup', 'admin'], v.object({})),
  'warning.set': message()(['admin'], v.object({ on: v.boolean() })),
};
