// Whether a site took a password. No site says so in a standard way, so this goes by what the member would see.
// A doubt counts against the offer, since a refused password must not replace a good one.
import { OUTCOME } from '../../core/keywords/outcome.ts';
import { FIELD, FORM } from '../../core/keywords/patterns.ts';
import { toWords } from '../../core/keywords/words.ts';
import type { PageLook } from '../../core/listener-protocol.ts';
import { type FormKind, passwordBoxesOf } from './read-form.ts';

/** The form as it was when it was sent. */
export interface SentForm {
  kind: FormKind;
  loadedAt: number;
  /** What the page still said of an earlier try. */
  complaints: string[];
}

/** `waiting`: the form is as it was, and its request may be under way. */
export type Outcome = 'accepted' | 'refused' | 'waiting';

export function complaintsIn(messages: string[]): string[] {
  return messages.map(toWords).filter((words) => OUTCOME.refusal.test(words));
}

const namesLogin = (words: string) =>
  [FIELD.password, FORM.login, OUTCOME.credentials].some((signal) => signal.test(words));

/** The page's form of this kind. A lone box for a new password may be a login's: only its button would tell. */
export function formOnView({ boxes }: PageLook, kind: FormKind) {
  const forms = [...Map.groupBy(boxes, ({ form }) => form).values()].map((own) => passwordBoxesOf(own));
  return forms.find((form) => form?.kind === kind || (kind !== 'change' && form && isLone(form))) ?? null;
}

function isLone({ kind, fresh }: NonNullable<ReturnType<typeof passwordBoxesOf>>): boolean {
  return kind === 'new' && fresh.length === 1;
}

export function outcomeOf(sent: SentForm, page: PageLook): Outcome {
  const isNextPage = page.loadedAt !== sent.loadedAt;
  const notYet = isNextPage ? 'refused' : 'waiting';
  if (isNextPage && (page.status ?? 0) >= 400) return 'refused';

  const form = formOnView(page, sent.kind);
  // A page behind the login can speak of failures of its own.
  const complaints = complaintsIn(page.messages).filter((words) => form || namesLogin(words));
  if (complaints.some((words) => !sent.complaints.includes(words))) return 'refused';
  if (complaints.length > 0) return notYet;
  if (!form) return 'accepted';
  if (sent.kind === 'login' || page.invalid) return notYet;

  // A settings page keeps its form after a change of password, and empties it or says so.
  const isEmptied = sent.kind === 'change' && form.fresh.every(({ filled }) => !filled);
  const saysDone = page.messages.map(toWords).some((words) => OUTCOME.success.test(words));
  return isEmptied || saysDone ? 'accepted' : notYet;
}
