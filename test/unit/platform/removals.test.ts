import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readRemovals } from '../../tools/removals.ts';
import { root } from '../../../src/build/paths.ts';

const removals = await readRemovals();

function occurrences(file: string, text: string): number {
  return existsSync(join(root, file)) ? readFileSync(join(root, file), 'utf8').split(text).length - 1 : 0;
}

test('the text of each removal occurs exactly once in its file', () => {
  expect(removals.length).toBeGreaterThan(0);
  expect(removals.filter(({ file, find }) => occurrences(file, find) !== 1).map(({ name }) => name)).toEqual(
    [],
  );
});

test('the test of each removal exists', () => {
  expect(removals.filter((removal) => !existsSync(join(root, removal.test))).map(({ name }) => name)).toEqual(
    [],
  );
});
