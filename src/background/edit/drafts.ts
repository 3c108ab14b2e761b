import type { Draft, EditTarget } from '../../core/item/form.ts';
import { Problem } from '../../core/problem.ts';
import { sessionStore } from '../../platform/session-store.ts';
import { requireSession } from '../account/session.ts';

// Drafts are in session storage, which is never written to disk and is emptied at lock.
const RECORD = 'drafts';
// That storage has 10 MB, which the session itself needs too, and each key press writes all drafts again.
const MOST_DRAFTS = 20;
const MOST_CHARACTERS = 1_000_000;
const MOST_ATTEMPTS = 100;

/** A request that was sent to create something. See create-once.ts. */
export interface Attempt {
  /** The draft or the new folder that it came from. */
  origin: string;
  /** Of what the member asked for. */
  digest: string;
  /** Ciphertext that the server stores as it is, and that nothing else has. */
  ciphertexts: unknown[];
  accepted: boolean;
}

/** One entry, so that a draft which outlives an ended session takes along what was sent for it. */
interface Unsaved {
  drafts: { target: EditTarget; draft: Draft }[];
  attempts: Attempt[];
}

const isFor = (wanted: EditTarget) => (kept: { target: EditTarget }) =>
  kept.target.kind === wanted.kind && kept.target.id === wanted.id;

/** In turn, so that a key press cannot overtake a later one, nor bring back a draft that was dropped. */
function withUnsaved<Result>(work: (unsaved: Unsaved) => Result | Promise<Result>): Promise<Result> {
  return navigator.locks.request(RECORD, async () => {
    await requireSession();
    return work((await sessionStore.get<Unsaved>(RECORD)) ?? { drafts: [], attempts: [] });
  }) as Promise<Result>;
}

function update(change: (unsaved: Unsaved) => Partial<Unsaved>): Promise<void> {
  return withUnsaved(async (unsaved) => {
    // The vault may have locked during the read.
    await requireSession();
    await sessionStore.set(RECORD, { ...unsaved, ...change(unsaved) });
  });
}

/** Throws when there is no room: an older draft is never dropped for a newer one. */
export function keepDraft(target: EditTarget, draft: Draft | null): Promise<void> {
  return update((unsaved) => {
    const others = unsaved.drafts.filter((kept) => !isFor(target)(kept));
    const drafts = draft ? [{ target, draft }, ...others] : others;
    if (drafts.length > MOST_DRAFTS || JSON.stringify(drafts).length > MOST_CHARACTERS)
      throw new Problem('edit_draftsFull');
    return { drafts };
  });
}

export function readDraft(target: EditTarget): Promise<Draft | null> {
  return withUnsaved(({ drafts }) => drafts.find(isFor(target))?.draft ?? null);
}

export function listDrafts(): Promise<{ target: EditTarget; name: string }[]> {
  return withUnsaved(({ drafts }) =>
    drafts.map(({ target, draft }) => ({ target, name: draft.form.values.name ?? '' })),
  );
}

export function readAttempts(origin: string): Promise<Attempt[]> {
  return withUnsaved(({ attempts }) => attempts.filter((attempt) => attempt.origin === origin));
}

/** Replaces those of one origin. */
export function keepAttempts(origin: string, kept: Attempt[]): Promise<void> {
  return update(({ attempts }) => ({
    attempts: [...attempts.filter((attempt) => attempt.origin !== origin), ...kept].slice(-MOST_ATTEMPTS),
  }));
}
