import * as v from 'valibot';
import type { Suggestion } from '../../core/listener-protocol.ts';
import { message } from '../broker/message.ts';
import type { Verdict } from '../gate/typed-login.ts';

/** A login that waits to be saved, without its password. */
export interface OfferView extends Verdict {
  id: string;
  origin: string;
  username: string;
  inPrivateWindow: boolean;
}

export interface NewPasswordBox {
  origin: string;
  /** -1 when the box sets none. */
  maxLength: number;
}

const MOST_BOXES = 100;
const MOST_MESSAGES = 100;

const id = v.pipe(v.string(), v.maxLength(100));
const tabId = v.pipe(v.number(), v.integer(), v.minValue(0));
const value = v.pipe(v.string(), v.maxLength(5000));
/** A page can make these as long as it likes, and that must not cost the member the offer. */
const words = v.pipe(
  v.string(),
  v.transform((text) => text.slice(0, 300)),
);
const firstOf = <Entry extends v.GenericSchema>(entry: Entry, most: number) =>
  v.pipe(
    v.array(entry),
    v.transform((entries) => entries.slice(0, most)),
  );

const box = v.object({
  masked: v.boolean(),
  type: words,
  names: firstOf(words, 2),
  label: words,
  autocomplete: words,
  maxLength: v.number(),
  form: v.number(),
  filled: v.boolean(),
  typed: v.boolean(),
  value,
});
const boxes = firstOf(box, MOST_BOXES);

export const saveMessages = {
  /** The listener's report. It saves nothing, and gets nothing back. */
  'save.submitted': message()(
    ['page'],
    v.object({
      by: v.picklist(['submit', 'button', 'link']),
      wording: words,
      boxes,
      loadedAt: v.optional(v.number(), 0),
      messages: v.optional(firstOf(words, MOST_MESSAGES), []),
    }),
  ),
  'save.boxFocused': message<Suggestion | null>()(['page'], v.object({ boxes, at: v.number() })),

  'save.offers': message<OfferView[]>()(['popup'], v.object({ tabId: v.optional(tabId) })),
  /** What the member typed, which the popup then saves as the editor would. */
  'save.password': message<string>()(['popup'], v.object({ id })),
  'save.dismiss': message()(['popup'], v.object({ id })),
  /** Refused for a private window. */
  'save.never': message()(['popup'], v.object({ id })),
  'save.neverHosts': message<string[]>()(['popup'], v.object({})),
  'save.offerAgain': message()(['popup'], v.object({ host: words })),

  'save.newPasswordBox': message<NewPasswordBox | null>()(['popup'], v.object({ tabId })),
  'save.putGenerated': message()(
    ['popup'],
    v.object({ tabId, origin: value, password: v.pipe(value, v.nonEmpty()) }),
  ),
};
