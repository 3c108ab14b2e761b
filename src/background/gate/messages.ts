import * as v from 'valibot';
import { message } from '../broker/message.ts';
import type { ItemView } from './item-view.ts';
import type { TotpCode } from './read-field.ts';

const id = v.pipe(v.string(), v.maxLength(100));
const field = v.object({ id, path: v.pipe(v.string(), v.maxLength(100)) });

export const gateMessages = {
  /** `refresh` marks a re-read of a view that is already open, which is not logged as another view. */
  'item.view': message<ItemView>()(['popup'], v.object({ id, refresh: v.optional(v.boolean(), false) })),
  'item.reveal': message<string>()(['popup'], field),
  /** The path `code` copies the current one-time code. */
  'item.copy': message<{ clearsAfterSeconds: number }>()(['popup'], field),
  'item.code': message<TotpCode>()(['popup'], v.object({ id })),
  /** Answers an item's master-password re-prompt, which `gate_reprompt` asks for. */
  'item.reprompt': message()(['popup', 'passkey'], v.object({ id, password: v.string() })),
};
