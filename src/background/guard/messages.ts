import * as v from 'valibot';
import type { BrowserSaving } from '../../platform/browser-saving.ts';
import { message } from '../broker/message.ts';

export interface SavingStatus extends BrowserSaving {
  /** The account holds restricted items. */
  needed: boolean;
  explained: boolean;
  /** Restricted fills are refused while saving is on. */
  refuses: boolean;
}

export const guardMessages = {
  'guard.browserSaving': message<SavingStatus>()(['popup'], v.object({})),
  'guard.savingExplained': message()(['popup'], v.object({})),
  /** A new document reports in. If a password went to its origin, it is sent what to guard; the reply is empty. */
  'guard.resume': message()(['page'], v.object({})),
  /** The guard has found the password in a field. */
  'guard.echoed': message()(['page'], v.object({})),
  'guard.decoyWaits': message()(['page'], v.object({})),
  'guard.decoyLeft': message()(['page'], v.object({})),
  'guard.neverSent': message()(['page'], v.object({})),
  /** The password is in the page. `suffix` is what the member typed after it. */
  'guard.sent': message()(['page'], v.object({ suffix: v.string() })),
};
