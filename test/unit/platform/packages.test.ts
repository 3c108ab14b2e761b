import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { buildOf } from '../../harness/builds.ts';
import { unpack } from '../../harness/unpack.ts';
import { lintAddon } from '../../../src/build/addon-lint.ts';
import { sourceFiles, zipOf } from '../../../src/build/packages.ts';
import { root } from '../../../src/build/paths.ts';

const hashOf = async (folder: string) =>
  createHash('sha256')
    .update(await zipOf(folder))
    .digest('hex');

test('Mozilla’s add-on linter finds no error', { tags: 'slow' }, async () => {
  expect(lintAddon(await buildOf('firefox-mv3')).errors).toEqual([]);
});

test(
  'the source archive, built in another folder, gives the same Firefox package',
  { tags: 'slow' },
  async () => {
    const sources = await unpack(await zipOf(root, sourceFiles()));
    onTestFinished(() => rmSync(sources, { recursive: true }));
    symlinkSync(join(root, 'node_modules'), join(sources, 'node_modules'), 'junction');
    execFileSync(process.execPath, ['src/build/cli.ts', 'firefox-mv3'], { cwd: sources });
    expect(await hashOf(join(sources, '.output/firefox-mv3'))).toBe(
      await hashOf(await buildOf('firefox-mv3')),
    );
  },
);
