import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readGuards } from '../../tools/guards.ts';
import { root } from '../../../src/build/paths.ts';

const guards = await readGuards();

function occurrences(file: string, text: string): number {
  return existsSync(join(root, file)) ? readFileSync(join(root, file), 'utf8').split(text).length - 1 : 0;
}

test('the text of each guard occurs exactly once in its file', () => {
  expect(guards.length).toBeGreaterThan(0);
  expect(guards.filter(({ file, find }) => occurrences(file, find) !== 1).map(({ name }) => name)).toEqual(
    [],
  );
});

test('the test of each guard exists', () => {
  expect(guards.filter((guard) => !existsSync(join(root, guard.test))).map(({ name }) => name)).toEqual([]);
});
