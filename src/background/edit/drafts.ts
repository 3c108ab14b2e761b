import type { Draft, EditTarget } from '../../core/item/form.ts';
import { sessionStore } from '../../platform/session-store.ts';
import { requireSession } from '../account/session.ts';

// Drafts are in session storage, which is never written to disk and is emptied at lock.
const RECORD = 'drafts';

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
    await sessionStore.set(RECORD, draft ? [{ target, draft }, ...others] : others);
  });
}

/** Drops the draft once it is saved, also when the popup has closed meanwhile. */
export async function endDraft<Result>(target: EditTarget, saving: Promise<Result>): Promise<Result> {
  const result = await saving;
  await keepDraft(target, null);
  return result;
}

export function readDraft(target: EditTarget): Promise<Draft | null> {
  return withDrafts((drafts) => drafts.find(isFor(target))?.draft ?? null);
}

export function listDrafts(): Promise<{ target: EditTarget; name: string }[]> {
  return withDrafts((drafts) =>
    drafts.map(({ target, draft }) => ({ target, name: draft.form.values.name ?? '' })),
  );
}
