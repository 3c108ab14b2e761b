import * as v from 'valibot';
import type { Phrase } from '../../core/problem.ts';
import type { ItemSummary } from '../../core/vault/views.ts';
import { message } from '../broker/message.ts';
import type { FillMethod } from '../gate/fill-conditions.ts';

const id = v.pipe(v.string(), v.maxLength(100));
const tabId = v.pipe(v.number(), v.integer(), v.minValue(0));

export interface TabMatches {
  /** The tab's host; null where Keyveil cannot fill, such as the browser's own pages. */
  host: string | null;
  /** Logins that match the page or one of its frames, the closest first. */
  items: ItemSummary[];
  /** What became of the tab's last fill after the popup had closed, when the member should know. */
  notice: Phrase | null;
  /** The item whose decoy was last typed in the tab. */
  decoyOf: string | null;
  /** The item whose last fill in the tab was refused, or left something undone. */
  failed: string | null;
}

/** Ask the member, then send the same message with `confirmed: token`. Never for a restricted login. */
export interface FillQuestion {
  status: 'confirm';
  question: Phrase;
  token: string;
}

export interface Filled {
  status: 'filled';
  method: FillMethod;
  /** What is still empty, or may be wrong, and what to do. It is the tab's notice too. */
  missing?: Phrase;
}

export type FillResult = Filled | FillQuestion;

/** A login that the member typed into a page. */
export interface CapturedLogin<Password = string> {
  url: string;
  username: string;
  password: Password;
}

export const fillMessages = {
  'fill.matches': message<TabMatches>()(['popup'], v.object({ tabId })),
  /** Logins, cards and identities. `signIn` also sends a login. A refusal is thrown. */
  'fill.item': message<FillResult>()(
    ['popup'],
    v.object({
      id,
      tabId,
      confirmed: v.optional(v.pipe(v.string(), v.maxLength(10_000))),
      signIn: v.optional(v.boolean()),
    }),
  ),
  /** Whether the tab's fill has done only a first step, and waits for the site to ask for the password. */
  'fill.awaitsPassword': message<boolean>()(['popup'], v.object({ tabId })),
  /** Opens the item's address in a new tab, and fills once a login appears there. */
  'fill.open': message()(['popup'], v.object({ id })),
  /** Throws when nothing is typed there, or when the page may hold a restricted password. */
  'fill.capture': message<CapturedLogin>()(['popup'], v.object({ tabId })),
  /** A page's report that the next step of a login is there. It starts no fill, and gets nothing back. */
  'fill.stepSeen': message()(['page'], v.object({})),
  /** The button in a login field, which only opens the popup. */
  'fill.buttonPressed': message()(['page'], v.object({})),
};
