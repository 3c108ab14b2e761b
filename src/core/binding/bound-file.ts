// What a bound login's age file holds. docs/device-binding.md gives the format.
import * as v from 'valibot';
import type { BoundFault } from '../access/model.ts';
import { decryptJson, encryptJson, recipientOf } from './age.ts';
import { type BindingKey, faultOf, type Keyring } from './keyring.ts';

const FORMAT = 'keyveil-bound-login';
const VERSION = 1;

const text = v.nullable(v.string());

/** Properties that Keyveil does not know come along, so that unbinding gives them back. */
const secretsSchema = v.object({
  password: text,
  totp: text,
  fields: v.array(v.looseObject({ at: v.number(), name: text, value: text })),
  history: v.array(v.looseObject({ password: text })),
});

const fileSchema = v.object({
  itemId: v.string(),
  ...secretsSchema.entries,
  uris: v.array(v.object({ uri: v.string(), match: v.nullable(v.number()) })),
  /** The secrets whose present value other clients could once read: `password`, `totp` or `fields.<n>`. */
  exposed: v.array(v.string()),
});

export type LoginSecrets = v.InferOutput<typeof secretsSchema>;
export type BoundFile = v.InferOutput<typeof fileSchema>;

/** Throws unless what it wrote opens again. */
export async function encryptFile(content: BoundFile, { identity, recovery }: BindingKey): Promise<string> {
  const whole = { format: FORMAT, version: VERSION, ...content };
  const file = await encryptJson(whole, [await recipientOf(identity), recovery]);
  v.parse(fileSchema, await decryptJson(file, identity));
  return file;
}

export async function decryptFile(
  file: string,
  itemId: string,
  keyring: Keyring,
): Promise<{ content: BoundFile; keyId: string } | BoundFault> {
  const opened = await keyring.decryptAny(file);
  if (!opened) return faultOf(keyring);
  if (!v.is(v.object({ format: v.literal(FORMAT), version: v.number() }), opened.content)) return 'damaged';
  if (opened.content.version > VERSION) return 'newer';
  const parsed = v.safeParse(fileSchema, opened.content);
  if (!parsed.success) return 'damaged';
  return parsed.output.itemId === itemId ? { content: parsed.output, keyId: opened.keyId } : 'elsewhere';
}

/** The secrets that are in use, by the names that `exposed` gives them. */
export function valuesOf({ password, totp, fields }: LoginSecrets): Map<string, string> {
  const named = [
    ['password', password],
    ['totp', totp],
    ...fields.map(({ value }, at) => [`fields.${at}`, value]),
  ];
  return new Map(named.filter((pair): pair is [string, string] => Boolean(pair[1])));
}

/** An old password counts as exposed too: it may date from before the binding. */
export function exposedAmong(secrets: LoginSecrets, before: BoundFile, outside: LoginSecrets): string[] {
  const known = new Set([
    ...before.exposed.map((name) => valuesOf(before).get(name)),
    ...valuesOf(outside).values(),
    ...[...before.history, ...outside.history].map(({ password }) => password),
  ]);
  return [...valuesOf(secrets)].filter(([, value]) => known.has(value)).map(([name]) => name);
}

type Field = LoginSecrets['fields'][number];

const isSameField = (one: Field, other: Field) =>
  one.name === other.name && one.value === other.value && one.linkedId === other.linkedId;

/** Whether `inside` has each of the secrets of `outside`, in the same role. */
export function holdsAll(inside: LoginSecrets, outside: LoginSecrets): boolean {
  return (
    (!outside.password || outside.password === inside.password) &&
    (!outside.totp || outside.totp === inside.totp) &&
    outside.fields.every((field) => inside.fields.some((held) => isSameField(held, field))) &&
    outside.history.every(({ password }) => inside.history.some((held) => held.password === password))
  );
}

/** With `takeOutside` the outside values are used from now on. Whichever value loses goes into the history. */
export function mergeSecrets(
  inside: LoginSecrets,
  outside: LoginSecrets,
  takeOutside: boolean,
): LoginSecrets {
  const lost: string[] = [];
  function choose(label: string, held: string | null, added: string | null): string | null {
    if (!added || added === held) return held;
    const [winner, loser] = takeOutside ? [added, held] : [held, added];
    if (loser) lost.push(label + loser);
    return winner;
  }
  const password = choose('', inside.password, outside.password);
  const totp = choose('TOTP: ', inside.totp, outside.totp);
  const fields = inside.fields.map((field) => ({ ...field }));
  for (const added of outside.fields) {
    if (inside.fields.some((held) => isSameField(held, added))) continue;
    const held = fields.find(({ name, type }) => name === added.name && type === added.type);
    const value = choose(`${added.name}: `, held?.value ?? null, added.value);
    if (held) held.value = value;
    else if (takeOutside) fields.push({ ...added, at: Math.max(added.at, (fields.at(-1)?.at ?? -1) + 1) });
  }
  const lastUsedDate = new Date().toISOString();
  const added = [...lost.map((old) => ({ password: old, lastUsedDate })), ...outside.history];
  const fresh = added.filter((entry) => !inside.history.some((held) => held.password === entry.password));
  const history = [...new Map(fresh.map((entry) => [entry.password, entry])).values(), ...inside.history];
  return { password, totp, fields, history };
}
