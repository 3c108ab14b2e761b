import * as fc from 'fast-check';
import { expect } from 'vitest';
import { protocol } from '../../../src/background/broker/protocol.ts';
import { leaked, MARKED_ITEMS, MARKERS } from '../../harness/items.ts';
import { rounds } from '../../harness/rounds.ts';
import { WHO_MAY_SEND } from './who-may-send.ts';

export const OWN_SECRET = 'a secret that the member may see';
/** For `signedInMember`: the most that a restricted member can hold. */
export const RESTRICTED_EDITOR = { collections: { Support: 'EditHidden' }, items: MARKED_ITEMS } as const;

/** They would leave the lock state under test, or spend the test's time deriving keys. */
const CHANGES_STATE = /^account\.(?!state|active)|^item\.reprompt/;

/** Values that mean something in this vault, by the name of the property that they suit. */
type Known = Record<string, unknown[]>;

/** Input that passes a valibot schema often enough to reach the handler behind it. */
function inputFor(schema, known: Known, name = ''): fc.Arbitrary<unknown> {
  if (known[name]) return fc.constantFrom(...known[name]);
  switch (schema.type) {
    case 'object':
    case 'strict_object':
    case 'loose_object':
      return fc.record(
        Object.fromEntries(
          Object.entries(schema.entries).map(([key, entry]) => [key, inputFor(entry, known, key)]),
        ),
      );
    case 'optional':
    case 'nullish':
      return fc.option(inputFor(schema.wrapped, known, name), { nil: undefined, freq: 2 });
    case 'nullable':
      return fc.option(inputFor(schema.wrapped, known, name));
    case 'array':
      return fc.array(inputFor(schema.item, known, name), { maxLength: 2 });
    case 'record':
      return fc.dictionary(fc.constantFrom(...known.path), inputFor(schema.value, known), { maxKeys: 2 });
    case 'variant':
    case 'union':
      return fc.oneof(...schema.options.map((option) => inputFor(option, known, name)));
    case 'picklist':
      return fc.constantFrom(...schema.options);
    case 'literal':
      return fc.constant(schema.literal);
    case 'boolean':
      return fc.boolean();
    case 'number':
      return fc.constantFrom(0, 1, 2, 3, 30, 101);
    case 'string':
      return fc.constantFrom('', 'text', ...known.id, ...known.path);
    default:
      return fc.jsonValue({ maxDepth: 1 });
  }
}

/** Messages of nearly every type, well formed and not. */
function randomMessages(known: Known) {
  const types = Object.keys(protocol).filter((type) => !CHANGES_STATE.test(type));
  const wellFormed = (pattern) =>
    fc.oneof(
      ...types
        .filter((type) => pattern.test(type))
        .map((type) => fc.record({ type: fc.constant(type), input: inputFor(protocol[type].input, known) })),
    );
  const malformed = fc.record({
    type: fc.constantFrom(...types, '__proto__', 'constructor'),
    input: fc.jsonValue(),
  });
  return fc.noBias(
    fc.oneof(
      { weight: 5, arbitrary: wellFormed(/./) },
      { weight: 3, arbitrary: wellFormed(/^item\.(reveal|view|copy)/) },
      { weight: 1, arbitrary: malformed },
      { weight: 1, arbitrary: fc.jsonValue() },
    ),
  );
}

/** Gives the member an item of their own, and makes messages about their vault and that tab. */
export async function messagesFor({ account, ids, organization, collections, sync }, tabId: number) {
  const own = await account.createItem({ name: 'Own', password: OWN_SECRET });
  await sync();
  const random = randomMessages({
    id: [...Object.values(ids), ids.portal, own, own],
    path: [
      ...Object.keys(MARKERS),
      ...Array(5).fill('login.password'),
      'fields.0',
      'fields.2',
      'fields.01',
      'card.number',
      'sshKey.privateKey',
      'code',
      'notes',
      'login.username',
      'login.fido2Credentials',
      '__proto__.x',
    ],
    tabId: [tabId],
    organizationId: [organization.id],
    collectionIds: [[collections.Support], []],
  });
  // A short run may draw neither.
  const reveals = [own, ids.portal].map((id) => ({
    type: 'item.reveal',
    input: { id, path: 'login.password' },
  }));
  return async (seed: number, numRuns: number) =>
    JSON.parse(JSON.stringify([...reveals, ...(await fc.sample(random, { seed, numRuns }))]));
}

/**
 * Has each sender send a batch, and checks each reply. `senders` holds a function for each, from messages to
 * their replies. Resolves to all the replies as one text.
 */
export async function repliesFromAll(senders, messages, seed: number): Promise<string> {
  const all = [];
  for (const [kind, sendAll] of Object.entries(senders)) {
    // The popup may send the most, so it gets the most.
    const batch = await messages(seed++, rounds(kind === 'popup' ? 500 : 100));
    const replies = await sendAll(batch);
    expect(replies).toHaveLength(batch.length);
    for (const [at, reply] of replies.entries()) {
      const what = `${kind} sent ${JSON.stringify(batch[at])}`;
      expect(leaked(JSON.stringify(reply)), what).toEqual([]);
      if (reply?.ok) expect(WHO_MAY_SEND[batch[at].type], what).toContain(kind);
    }
    all.push(...replies);
  }
  return JSON.stringify(all);
}
