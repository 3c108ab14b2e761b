// Keyveil's own data in an organisation's vault: lists of entries, in the secure notes of a reserved collection.
import * as v from 'valibot';
import { toUtf8 } from '../crypto/bytes.ts';
import type { SymmetricKey } from '../crypto/keys.ts';
import { Content } from '../item/content.ts';
import { collectionIdsOf } from '../item/placement.ts';
import { ItemType } from '../item/types.ts';
import type { Cipher } from '../server/sync-schema.ts';
import type { ItemClass } from './index-format.ts';

export interface NoteFormat<Entry> {
  /** The name of the collection, and of each note. */
  name: string;
  format: string;
  version: number;
  entry: v.GenericSchema<unknown, Entry>;
}

export interface StoredNotes {
  /** Any items of the organisation. Its notes in these collections are read, also from the trash. */
  ciphers: Cipher[];
  collectionIds: string[];
  key: SymmetricKey;
}

export interface ReadNote<Entry> {
  id: string;
  collectionIds: string[];
  entries: Entry[];
}

/** Both servers take 10,000 characters of notes, and encrypting makes a text a third longer. */
const NOTE_BYTES = 7000;
/** With more notes than this that are under half full, those are merged. */
const SMALL_NOTES = 8;

const sizeOf = (value: unknown) => toUtf8(JSON.stringify(value)).length;

export function isNoteIn(
  item: Cipher | Pick<ItemClass, 'type' | 'collectionIds'>,
  collectionIds: string[],
): boolean {
  return (
    item.type === ItemType.secureNote &&
    collectionIds.some((id) => Array.isArray(item.collectionIds) && item.collectionIds.includes(id))
  );
}

function parseNote<Entry>({ format, version, entry }: NoteFormat<Entry>, cipher: Cipher, key: SymmetricKey) {
  try {
    const note = v.parse(
      v.object({ format: v.literal(format), version: v.number(), entries: v.unknown() }),
      JSON.parse(new Content(cipher, key).readPlain('notes')),
    );
    return note.version > version ? 'newer' : v.parse(v.array(entry), note.entries);
  } catch {
    return 'damaged';
  }
}

/** `several`: notes are in more than one such collection, and whoever may make a collection could have added one. */
export type NotesFault = 'damaged' | 'newer' | 'several';

export function readNotes<Entry>(format: NoteFormat<Entry>, { ciphers, collectionIds, key }: StoredNotes) {
  const stored = ciphers.filter((cipher) => isNoteIn(cipher, collectionIds));
  const used = collectionIds.filter((id) => stored.some((cipher) => isNoteIn(cipher, [id])));
  const notes: ReadNote<Entry>[] = [];
  let fault: NotesFault | null = used.length > 1 ? 'several' : null;
  for (const cipher of stored) {
    const entries = parseNote(format, cipher, key);
    if (typeof entries === 'string') fault ??= entries;
    else notes.push({ id: cipher.id, collectionIds: collectionIdsOf(cipher), entries });
  }
  return { notes, fault };
}

/** The texts of as few notes as hold the entries, in their order. */
export function packNotes<Entry>({ format, version }: NoteFormat<Entry>, entries: Entry[]): string[] {
  const notes: Entry[][] = [];
  let room = 0;
  for (const entry of entries) {
    const size = sizeOf(entry) + 1;
    if (size > room) {
      notes.push([]);
      room = NOTE_BYTES;
    }
    notes.at(-1)!.push(entry);
    room -= size;
  }
  return notes.map((held) => JSON.stringify({ format, version, entries: held }));
}

/** Add `entries` first, and only then delete the notes: then two admins who do so at once lose nothing. */
export interface NoteRewrite<Entry> {
  entries: Entry[];
  noteIds: string[];
}

/** Replaces the notes that hold an entry twice over or one that is no longer wanted, and merges small ones. */
export function rewriteOf<Entry>(
  notes: ReadNote<Entry>[],
  isWanted: (entry: Entry) => boolean,
): NoteRewrite<Entry> {
  const textOf = (entry: Entry) => JSON.stringify(entry);
  const alike = Map.groupBy(
    notes.flatMap(({ entries }) => entries),
    textOf,
  );
  const small = notes.filter(({ entries }) => sizeOf(entries) < NOTE_BYTES / 2);
  const replaced = notes.filter(
    (note) =>
      (small.length > SMALL_NOTES && small.includes(note)) ||
      note.entries.some((entry) => !isWanted(entry) || alike.get(textOf(entry))!.length > 1),
  );
  const kept = replaced.flatMap(({ entries }) => entries).filter(isWanted);
  return {
    entries: [...new Map(kept.map((entry) => [textOf(entry), entry])).values()],
    noteIds: replaced.map(({ id }) => id),
  };
}
