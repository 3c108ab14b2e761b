import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { coreDigest } from '../../../wxt.config.ts';
import { buildOf } from '../../harness/builds.ts';

test.each([
  ['chrome-mv3', true],
  ['firefox-mv3', false],
])('%s names the code that derives its index, and asks for `idle`: %s', async (target, idle) => {
  const folder = await buildOf(target);
  const read = (file: string) => readFileSync(join(folder, file), 'utf8');
  expect(JSON.parse(read('manifest.json')).permissions.includes('idle')).toBe(idle);
  expect(read('background.js').includes(coreDigest())).toBe(true);
});
