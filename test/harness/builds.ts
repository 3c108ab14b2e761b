import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, globSync, mkdirSync, mkdtempSync, renameSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { cache, root } from '../../src/build/paths.ts';
import type { Target } from '../../src/build/targets.ts';

const sources = ['{src,entrypoints,public}/**', 'wxt.config.ts', 'package.json'];
const builds = join(cache, 'builds');
const keepMs = 60 * 60_000;

function fingerprint(): string {
  const hash = createHash('sha256');
  for (const file of globSync(sources, { cwd: root }).toSorted()) {
    const { size, mtimeMs } = statSync(join(root, file));
    hash.update(`${file} ${size} ${mtimeMs}\n`);
  }
  return hash.digest('hex').slice(0, 12);
}

function dropOldBuilds(): void {
  for (const folder of globSync(join(builds, '*'))) {
    const made = statSync(folder, { throwIfNoEntry: false })?.mtimeMs ?? 0;
    if (Date.now() - made > keepMs) rmSync(folder, { recursive: true, force: true });
  }
}

/** The folder of a build of the present sources. It is made once, and never changes under a browser. */
export async function buildOf(target: Target): Promise<string> {
  const folder = join(builds, `${target}-${fingerprint()}`);
  if (existsSync(folder)) return folder;
  mkdirSync(builds, { recursive: true });
  dropOldBuilds();
  const scratch = mkdtempSync(join(builds, 'making-'));
  try {
    await promisify(execFile)(process.execPath, [join(root, 'src/build/cli.ts'), '--out', scratch, target]);
    renameSync(join(scratch, target), folder);
  } catch (error) {
    // Another test file may have finished the same build first.
    if (!existsSync(folder)) throw error;
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
  return folder;
}
