// Sorting and encoding go in steps of some hundred rows, which the recorded vaults never fill.
import { expect, test } from 'vitest';
import { atOnce } from '../../../src/core/slices.ts';
import { decodeIndex, encodeIndex } from '../../../src/core/vault/index-format.ts';
import { columnsOf, inOrder, sorted } from '../../../src/core/vault/index-rows.ts';

test('thousands of rows are sorted as the platform sorts them, and read back as they were written', () => {
  const rows = Array.from({ length: 4001 }, (_, at) => {
    const name = `É ${(at * 7919) % 1000}`;
    return {
      ids: `id ${at}`,
      digests: '',
      entries: name,
      search: name,
      sites: '',
      name,
      broken: at % 97 === 0,
    };
  });
  const inSteps = atOnce(sorted(rows));
  expect(inSteps).toEqual(rows.toSorted(inOrder));

  const columns = atOnce(columnsOf(inSteps));
  const written = { head: {}, classOf: new Uint32Array(rows.length), column: (name) => columns[name] };
  const read = decodeIndex(atOnce(encodeIndex(written)));
  for (const name of Object.keys(columns)) expect(read.column(name)).toEqual(inSteps.map((row) => row[name]));
});
