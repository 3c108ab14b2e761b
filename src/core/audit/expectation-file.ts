import * as v from 'valibot';
import type { Organization } from '../access/organization.ts';
import { Problem } from '../problem.ts';
import {
  type Expectation,
  EXPECTATION_ROLES,
  EXPECTATION_RULES,
  MAX_EXPECTATIONS,
  type Who,
} from './expectation-schema.ts';

const FORMAT = 'keyveil-expectations';
const VERSION = 1;
const MAX_BYTES = 5 * 1024 * 1024;

const name = v.optional(v.pipe(v.string(), v.trim(), v.nonEmpty()));

// Strict, because a misspelt "collection" must not quietly become a rule about something else.
const entrySchema = v.strictObject({
  group: name,
  groupId: name,
  member: name,
  memberId: name,
  role: v.optional(v.pipe(v.string(), v.trim(), v.toLowerCase(), v.picklist(EXPECTATION_ROLES))),
  rule: v.picklist(EXPECTATION_RULES),
  collection: name,
  collectionId: name,
  everyCollection: v.optional(v.literal(true)),
});
type Entry = v.InferOutput<typeof entrySchema>;

const fileSchema = v.object({
  format: v.literal(FORMAT),
  version: v.number(),
  expectations: v.array(v.unknown()),
});

/** By byte-order mark, or else by where the zero of JSON's first character, which is ASCII, falls. */
function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  return (first === 0xfe && second === 0xff) || first === 0 ? 'utf-16be' : 'utf-8';
}

function parse(bytes: Uint8Array): unknown {
  let text: string;
  try {
    text = new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes);
  } catch {
    throw new Problem('admin_importEncoding');
  }
  if (text.trim() === '') throw new Problem('admin_importEmpty');
  try {
    return JSON.parse(text.trim());
  } catch (error) {
    throw new Problem('admin_importNotJson', { cause: (error as SyntaxError).message });
  }
}

type Named = { id: string; name: string };
const fold = (text: string) => text.normalize('NFKC').replaceAll(/\s+/g, ' ').trim().toLowerCase();
const MISSING = {
  group: 'admin_importNoGroup',
  member: 'admin_importNoMember',
  collection: 'admin_importNoCollection',
} as const;

/** By id, which survives a renaming; or else by name, which carries a file to another organisation. */
function resolve(kind: keyof typeof MISSING, among: Named[], entry: Entry, position: number): Named {
  const [id, wanted] = [entry[`${kind}Id`], entry[kind]];
  const byName = among.filter((candidate) => wanted !== undefined && fold(candidate.name) === fold(wanted));
  const byId = among.find((candidate) => candidate.id === id);
  const params = { position, name: wanted ?? id ?? '' };
  // Someone who copies a rule and changes only the name means the name; guessing would check the wrong thing.
  if (byId && byName.length > 0 && !byName.includes(byId)) throw new Problem('admin_importConflict', params);
  if (!byId && byName.length > 1) throw new Problem('admin_importAmbiguous', params);
  const found = byId ?? byName[0];
  if (!found) throw new Problem(MISSING[kind], params);
  return { id: found.id, name: found.name };
}

/** What a rule can name, under the names that a file uses. */
function directoryOf({ groups, members, collections }: Organization) {
  return {
    group: groups as Named[],
    member: members.map(({ id, email }) => ({ id, name: email })),
    collection: collections.map(({ id, name }) => ({ id, name: name ?? '' })),
  };
}

function expectationOf(
  raw: unknown,
  position: number,
  directory: ReturnType<typeof directoryOf>,
): Expectation {
  const parsed = v.safeParse(entrySchema, raw, { abortEarly: true });
  if (!parsed.success) {
    const field = (v.getDotPath(parsed.issues[0]) ?? 'rule').slice(0, 100);
    if (field !== 'rule') throw new Problem('admin_importBadField', { position, field });
    throw new Problem('admin_importBadRule', { position, rules: EXPECTATION_RULES.join(', ') });
  }
  const entry = parsed.output;
  const names = (kind: keyof typeof MISSING) => entry[kind] !== undefined || entry[`${kind}Id`] !== undefined;
  const subjects: Who[] = (['group', 'member'] as const)
    .filter(names)
    .map((kind) => ({ kind, ...resolve(kind, directory[kind], entry, position) }));
  if (entry.role) subjects.push({ kind: 'role', role: entry.role });
  const [who] = subjects;
  if (!who || subjects.length > 1) throw new Problem('admin_importNeedsWho', { position });
  if (names('collection') === Boolean(entry.everyCollection))
    throw new Problem('admin_importNeedsWhere', { position });
  const collection = entry.everyCollection
    ? null
    : resolve('collection', directory.collection, entry, position);
  return { who, rule: entry.rule, collection };
}

/** Every rule of the file, or a `Problem` that names the first fault. */
export async function readExpectationFile(file: Blob, organization: Organization): Promise<Expectation[]> {
  if (file.size > MAX_BYTES) throw new Problem('admin_importTooLarge');
  const parsed = v.safeParse(fileSchema, parse(new Uint8Array(await file.arrayBuffer())));
  if (!parsed.success) throw new Problem('admin_importWrongFormat', { format: FORMAT });
  const { version, expectations } = parsed.output;
  if (version !== VERSION) throw new Problem('admin_importVersion', { version });
  if (expectations.length > MAX_EXPECTATIONS) {
    throw new Problem('admin_tooManyExpectations', { limit: MAX_EXPECTATIONS });
  }
  const directory = directoryOf(organization);
  return expectations.map((raw, at) => expectationOf(raw, at + 1, directory));
}

export function writeExpectationFile(expectations: Expectation[], organization: Organization): string {
  const directory = directoryOf(organization);
  const refer = (kind: keyof typeof MISSING, { id, name }: Named) => ({
    [kind]: (directory[kind].find((named) => named.id === id)?.name ?? name).trim() || undefined,
    [`${kind}Id`]: id,
  });
  const entries = expectations.map(({ who, rule, collection }) => ({
    ...(who.kind === 'role' ? { role: who.role } : refer(who.kind, who)),
    rule,
    ...(collection ? refer('collection', collection) : { everyCollection: true }),
  }));
  return `${JSON.stringify({ format: FORMAT, version: VERSION, expectations: entries }, null, 2)}\n`;
}
