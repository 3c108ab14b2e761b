import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { jsonReader } from '../../../src/core/server/json-reader.ts';
import { rounds } from '../../harness/rounds.ts';

function read(text: string, chunkLength: number) {
  const reader = jsonReader(JSON.parse);
  for (let at = 0; at < text.length; at += chunkLength) reader.write(text.slice(at, at + chunkLength));
  return reader.end();
}

function parsed(text: string) {
  try {
    return text === '' ? null : JSON.parse(text);
  } catch {
    return undefined;
  }
}

const tricky = fc.string({ unit: fc.constantFrom(...'[]{},:"\\ a1') });
const entry = fc.oneof(tricky, fc.jsonValue({ maxDepth: 2 }));
const document = fc.oneof(
  entry,
  fc.array(fc.array(entry)),
  fc.dictionary(tricky, fc.oneof(entry, fc.array(entry))),
);

test('it reads what JSON.parse reads, and refuses what that refuses, however the text is cut', async () => {
  const edit = fc.option(fc.tuple(fc.nat(), fc.constantFrom('', ...'[]{},"\\ 1')), { freq: 2 });
  await fc.assert(
    fc.asyncProperty(document, edit, fc.integer({ min: 1, max: 40 }), async (value, change, length) => {
      const characters = [...JSON.stringify(value, null, length % 2)];
      if (change) characters[change[0] % characters.length] = change[1];
      const text = characters.join('');
      expect(JSON.stringify(read(text, length))).toBe(JSON.stringify(parsed(text)));
    }),
    { numRuns: rounds(5000) },
  );
});

test.each(['{"a":[1,]}', '{"a":[,1]}', '{"a":[1,,2]}', '{"a":[1}}', '{"a":[1,2', '{"a":[1]} x', ' '])(
  '%s is refused',
  (text) =>
    expect([1, 2, 100].map((length) => read(text, length))).toEqual([undefined, undefined, undefined]),
);
