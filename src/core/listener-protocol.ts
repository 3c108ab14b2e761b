// What passes between the background and the listener, the small script that is in every page while the offer
// to save is on. To stay small it only describes a page; the background says what the description means.

/** A text or password input. */
export interface Box {
  /** It is a password input, or was one until the site's "show password" was pressed. */
  masked: boolean;
  type: string;
  /** Its name and id. */
  names: string[];
  label: string;
  autocomplete: string;
  maxLength: number;
  /** Its form's position in the page, or -1. */
  form: number;
  filled: boolean;
  /** All of its value came from the member's own keys or clipboard, or from Keyveil's generator. */
  typed: boolean;
  /** Only in a `Submission`, and of a masked box only when it is `typed`. Otherwise empty. */
  value: string;
}

export interface PageState {
  /** Tells one document from the next. */
  loadedAt: number;
  /** Headings, alerts and the like. */
  messages: string[];
}

/** The member did something that may send the form that they were in, or leave it. */
export interface Submission extends PageState {
  by: 'submit' | 'button' | 'link';
  /** What the button or link says. */
  wording: string;
  boxes: Box[];
}

export interface PageLook extends PageState {
  /** The HTTP status with which the document came. */
  status?: number;
  /** The masked boxes that are on view. */
  boxes: Box[];
  /** The page marks an input as invalid. */
  invalid: boolean;
  /** A box for which a generated password was offered is still empty. */
  awaitsPassword: boolean;
}

/** The answer to the focus entering a box for a new password. */
export interface Suggestion {
  label: string;
  /** The positions of the boxes that take it. */
  boxes: number[];
}

export interface ListenerCalls {
  /** Null while the document is being parsed. */
  look(none: null): PageLook | null;
  /** Shows the notice that opens the popup, by the texts of its two buttons. None takes it away. */
  showOffer(texts: string[]): void;
  /** Types into the boxes of the last `Suggestion`. False when they are gone. */
  putGenerated(password: string): boolean;
}
