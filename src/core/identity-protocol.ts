// What the background asks of the script that fills an identity. That script enters a page only for such a fill.

/** The fields that address and contact forms ask for. The numbers of a person's documents are never filled. */
export const CONTACT_FIELDS = [
  'title',
  'firstName',
  'middleName',
  'lastName',
  'username',
  'company',
  'email',
  'phone',
  'address1',
  'address2',
  'address3',
  'city',
  'state',
  'postalCode',
  'country',
] as const;

export type Contact = Partial<Record<(typeof CONTACT_FIELDS)[number], string>>;

export interface ContactSurvey {
  /** Names this document. It lapses at the next survey and when the document is left. */
  token: string;
  /** 'null' when the document is sandboxed. */
  origin: string;
  /** How many boxes its best form has. */
  boxes: number;
  focused: boolean;
}

export interface IdentityCalls {
  survey(none: null): ContactSurvey;
  /** Resolves to how many boxes took a value. Null when the token has lapsed. */
  put(fill: { token: string; contact: Contact }): Promise<number | null>;
}
