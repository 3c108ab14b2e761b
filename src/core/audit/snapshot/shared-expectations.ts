// The expectations that admins keep in the organisation's vault. docs/admin-guide.md gives the format.
//
// A change adds a note, and none is ever edited, so two admins' changes merge whatever their order.
import * as v from 'valibot';
import {
  type NoteFormat,
  type NoteRewrite,
  readNotes,
  rewriteOf,
  type StoredNotes,
} from '../../vault/reserved-notes.ts';
import { type Expectation, expectationKey, expectationSchema } from '../expectation-schema.ts';

/** A removal names the rules that its admin saw, so one that another adds again at the same time stays. */
const entry = v.variant('kind', [
  v.object({ kind: v.literal('rule'), id: v.string(), expectation: expectationSchema }),
  v.object({ kind: v.literal('removal'), id: v.string() }),
]);
type Entry = v.InferOutput<typeof entry>;

export const SHARED_EXPECTATIONS: NoteFormat<Entry> = {
  name: 'Keyveil shared expectations',
  format: 'keyveil-shared-expectations',
  version: 1,
  entry,
};

/** A name only tells a rule apart once what it names is deleted, and a rule must fit in a note. */
const NAME_LENGTH = 300;

function shortened({ who, rule, collection }: Expectation): Expectation {
  const short = <Named extends { name: string }>(named: Named) => ({
    ...named,
    name: named.name.slice(0, NAME_LENGTH),
  });
  return { who: who.kind === 'role' ? who : short(who), rule, collection: collection && short(collection) };
}

export function readShared(stored: StoredNotes) {
  const { notes, fault } = readNotes(SHARED_EXPECTATIONS, stored);
  const entries = notes.flatMap((note) => note.entries);
  const removed = new Set(entries.filter(({ kind }) => kind === 'removal').map(({ id }) => id));
  const rules = entries.filter((each) => each.kind === 'rule').filter(({ id }) => !removed.has(id));
  const byKey = Map.groupBy(rules, ({ expectation }) => expectationKey(expectation));
  return {
    fault,
    /** Whether anything was ever shared. */
    inUse: notes.length > 0 || fault !== null,
    expectations: [...byKey.values()].map(([first]) => first!.expectation),
    entriesFor: (add: Expectation[], remove: Expectation[]): Entry[] => [
      ...remove
        .flatMap((each) => byKey.get(expectationKey(each)) ?? [])
        .map(({ id }): Entry => ({ kind: 'removal', id })),
      ...add
        .filter((each) => !byKey.has(expectationKey(each)))
        .map((each): Entry => ({ kind: 'rule', id: crypto.randomUUID(), expectation: shortened(each) })),
    ],
    tidying: (): NoteRewrite<Entry> =>
      rewriteOf(notes, ({ kind, id }) => kind === 'removal' || !removed.has(id)),
  };
}
