// Usage: cli.ts [--out <folder>] [<target>…]
import { parseArgs } from 'node:util';
import { build } from 'wxt';
import { root } from './paths.ts';
import { type Target, targets } from './targets.ts';

const { values, positionals } = parseArgs({ options: { out: { type: 'string' } }, allowPositionals: true });

// Otherwise WXT takes it from the mode, and the managed build gets its libraries' development code.
process.env.NODE_ENV = 'production';

for (const name of positionals.length > 0 ? positionals : Object.keys(targets)) {
  const target = targets[name as Target];
  if (!target) throw new Error(`Unknown build "${name}". Choose from: ${Object.keys(targets).join(', ')}.`);
  await build({ root, outDir: values.out ?? '.output', ...target });
}
