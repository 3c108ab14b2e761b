// What the background asks of Keyveil's scripts in a page. The scripts themselves can only report.
import type { ChooseCalls } from './choose-protocol.ts';

/** A place for a value: `login.username`, `login.password`, `code`, `card.<part>` or a custom field's path. */
export type Slot = string;

export const USERNAME = 'login.username';
export const PASSWORD = 'login.password';
export const CODE = 'code';

/** A custom field, which names its box. */
export interface NamedField {
  slot: Slot;
  name: string;
  secret: boolean;
  /** It goes only into a password input. */
  masked: boolean;
  /** Its name is more than a word for password, so it may take a box that would otherwise get the password. */
  ownStep: boolean;
  /** The slot that a linked field points at. */
  link?: Slot;
}

/** The boxes to look for. It holds no value. */
export interface Wanted {
  /** Those of the item's own fields that have a value. */
  slots: Slot[];
  custom: NamedField[];
  /** The slots that earlier steps have dealt with. They keep their boxes from others, and are not reported. */
  done?: Slot[];
  /** Set for a step that the member did not start by hand: a box must then be plainly part of a login. */
  sure: boolean;
}

/** Where a form can send a secret. `method` is '' when the form names none. */
export interface FormTarget {
  action: string;
  method: string;
}

export interface Survey {
  /** Names these boxes in this document. It lapses at the next survey and when the document is left. */
  token: string;
  /** The document's real origin: 'null' when it is sandboxed, whatever its URL says. */
  origin: string;
  focused: boolean;
  slots: Slot[];
  /** Masked custom fields whose box would show them. */
  unmasked: string[];
  /** Whether the boxes are plainly a login, and not a lone text box. For a card: its number's box is marked as such. */
  sure: boolean;
  destinations: FormTarget[];
  /** A box for a secret is in a form that saves a password, such as mail settings, and is no login. */
  savesPassword: boolean;
  /** The `maxlength` of each box that has one. */
  limits: Record<Slot, number>;
  gap: Gap | null;
}

/** What a login needs, and a fill of the surveyed boxes would leave open. */
export type Gap =
  /** The form has an empty box for a value that the item lacks. */
  | { kind: 'noUsername' | 'noPassword' }
  /** The form seems to ask for the password here, but in no box that may take it. */
  | { kind: 'passwordBox' }
  /** A required box, by its label or name, for which the item has nothing. */
  | { kind: 'otherBox'; name: string }
  /** The box that might be the username's holds a value of the site's, which stays. */
  | { kind: 'keptBox'; name: string };

/** In the background `Value` may be a `Secret`. It is text once it has left the gate. */
export interface FillEntry<Value = string> {
  slot: Slot;
  value: Value;
  /** `masked` needs a password input. `guarded` is typed as a decoy until the login is sent. `decoy` is sealed fill's. */
  care: 'plain' | 'masked' | 'guarded' | 'decoy';
}

export interface PageFill<Value = string> {
  /** The survey's. */
  token: string;
  entries: FillEntry<Value>[];
  username: string;
  submit: boolean;
}

interface Decoy {
  slot: Slot;
  value: string;
}

export interface DecoyState {
  /** The decoys that their password input holds. */
  held: string[];
  /** The names of other text boxes that hold a decoy. */
  strays: string[];
}

export interface PageCalls {
  survey(wanted: Wanted): Survey;
  /** Returns the slots that were written: none when the boxes are no longer as surveyed. */
  put(fill: PageFill): Slot[];
  /** The surveyed slots whose box is on view and empty. After a fill, the page has thrown their value out. */
  emptySlots(token: string): Slot[];
  /** Sends `fill.stepSeen` whenever new wanted boxes appear, for `ms`. Null ends the watch. */
  watchSteps(watch: { wanted: Wanted; ms: number } | null): void;
  /** The document's origin, and its place among its parent's frames (-1 when that is hidden). */
  place(none: null): { origin: string; index: number };
  showsFrame(index: number): boolean;
  offerButton(none: null): void;
  notify(text: string): void;
  /**
   * Null when no password is typed; 'restricted' when Keyveil has put a restricted one in this document; 'unclear'
   * when the form's new password is missing, or differs from its repeat.
   */
  capture(none: null): { username: string; password: string } | 'restricted' | 'unclear' | null;
  /** Whether the member typed all of this password, which `capture` has returned. */
  isTypedByMember(password: string): boolean;
}

/** Only the managed build's script answers these. */
export interface SealedCalls {
  makeDecoys(request: { token: string; slots: Slot[] }): Decoy[];
  decoyState(none: null): DecoyState;
  dropDecoys(values: string[]): void;
}

/** A request that the page's own script made. Only the background can see one leave. */
export interface PageRequest {
  id: string;
  /** What it carries in its body or its Authorization header. Null once it has ended. */
  content: string | null;
}

export interface GuardedFillCalls {
  /** Leaves the password in for longer from now on, since this site has sent a decoy or refused a login. */
  bePatient(none: null): void;
  /** Whether the page shows a button that plainly sends the login in which a decoy waits. */
  hasSendButton(none: null): boolean;
  hearRequest(request: PageRequest): void;
  /** Takes a password that the site has put back out of a login form. */
  clearLogin(none: null): void;
  /** Forgets the password, and empties the fields that hold its decoy. */
  endGuardedFill(none: null): void;
}

export type Calls = PageCalls & GuardedFillCalls & SealedCalls & ChooseCalls;

export interface Guarded<Value = string> {
  values: Value[];
  username?: string;
  /** What the member typed after the password when they sent it, such as a one-time code. */
  suffixes?: string[];
}

/** What the background sends the guard script. */
export interface GuardOrder<Value = string> {
  guard: Guarded<Value>[];
  origin: string;
  /** The document came after the password was sent. */
  echo?: boolean;
}
