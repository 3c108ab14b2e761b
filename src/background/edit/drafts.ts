import type { Draft, EditTarget } from '../../core/item/form.ts';
import { Problem } from '../../core/problem.ts';
import { sessionStore } from '../../platform/session-store.ts';
import { requireSession } from '../account/session.ts';

// Drafts are in session storage, which is never written to disk and is emptied at lock.
const RECORD = 'drafts';
// That storage has 10 MB, which the session itself needs too, and each key press writes all drafts again.
const MOST_DRAFTS = 20;
const MOST_CHARACTERS = 1_000_000;

interface Kept {
  target: EditTarget;
  draft: Draft;
}

const isFor = (wanted: EditTarget) => (kept: Kept) =>
  kept.target.kind === wanted.kind && kept.target.id === wanted.id;

/** In turn, so that a key press cannot overtake a later one, nor bring back a draft that was dropped. */
function withDrafts<Result>(work: (drafts: Kept[]) => Result | Promise<Result>): Promise<Result> {
  return navigator.locks.request(RECORD, async () => {
    await requireSession();
    return work((await sessionStore.get<Kept[]>(RECORD)) ?? []);
  }) as Promise<Result>;
}

export function keepDraft(target: EditTarget, draft: Draft | null): Promise<void> {
  return withDrafts(async (drafts) => {
    // The vault may have locked during the read.
    await requireSession();
    const others = drafts.filter((kept) => !isFor(target)(kept));
    const next = draft ? [{ target, draft }, ...others] : others;
    if (next.length > MOST_DRAFTS || JSON.stringify(next).length > MOST_CHARACTERS)
      throw new Problem('edit_draftsFull');
    await sessionStore.set(RECORD, next);
  });
}

export function readDraft(target: EditTarget): Promise<Draft | null> {
  return withDrafts((drafts) => drafts.find(isFor(target))?.draft ?? null);
}

export function listDrafts(): Promise<{ target: EditTarget; name: string }[]> {
  return withDrafts((drafts) =>
    drafts.map(({ target, draft }) => ({ target, name: draft.form.values.name ?? '' })),
  );
}
