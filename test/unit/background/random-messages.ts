import * as fc from 'fast-check';
import { protocol } from '../../../src/background/broker/protocol.ts';

/** Values that mean something in this vault, by the name of the member they suit. */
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

/** Messages of every type but those in `without`, well formed and not. */
export function randomMessages(known: Known, without: RegExp) {
  const types = Object.keys(protocol).filter((type) => !without.test(type));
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
