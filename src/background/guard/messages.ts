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
  /** A new document reports in. If its tab was just filled, it is sent what to guard; the reply is empty. */
  'guard.resume': message()(['page'], v.object({})),
  'guard.echoed': message()(['page'], v.object({})),
};
