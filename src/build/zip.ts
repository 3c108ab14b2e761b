// Packs the builds in .output for the stores.
import { createHash } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { lintAddon } from './addon-lint.ts';
import { sourceFiles, zipOf } from './packages.ts';
import { root } from './paths.ts';
import { targets } from './targets.ts';

const { version } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
const pathOf = (name: string) => `.output/keyveil-${version}-${name}.zip`;

function save(name: string, zip: Buffer): void {
  writeFileSync(join(root, pathOf(name)), zip);
  console.log(`${createHash('sha256').update(zip).digest('hex')}  ${pathOf(name)}`);
}

for (const target of Object.keys(targets))
  save(target.replace('-mv3', ''), await zipOf(join(root, '.output', target)));
save('sources', await zipOf(root, sourceFiles()));

const { errors, warnings } = lintAddon(join(root, pathOf('firefox')));
console.log(`Mozilla's add-on linter: errors ${errors.length}, warnings ${warnings.length}`);
for (const warning of warnings) console.log(`  ${warning}`);
for (const error of errors) console.error(error);
if (errors.length > 0) process.exitCode = 1;
