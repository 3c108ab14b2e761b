import * as v from 'valibot';
import type { Phrase } from '../../core/problem.ts';
import { message } from '../broker/message.ts';

const id = v.pipe(v.string(), v.maxLength(100));

/** How far an admin's dry run of sealed fill has come. `detail` says so in words. */
export interface DryRun {
  state: 'running' | 'sent' | 'unsuitable' | 'failed';
  detail: Phrase;
}

export const sealedMessages = {
  /** Starts a dry run: opens the item's address and signs in by sealed fill. The topic `fill` announces each step. */
  'fill.trySealed': message()(['popup', 'admin'], v.object({ id })),
  /** Null when the item has had no dry run since unlock. */
  'fill.sealedTrial': message<DryRun | null>()(['popup', 'admin'], v.object({ id })),
  /** The member is sending the form, and the password input holds its decoy. */
  'fill.decoySubmitted': message()(['page'], v.object({})),
};
