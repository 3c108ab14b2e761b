import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { root } from './paths.ts';

interface Finding {
  code: string;
  file?: string;
  message: string;
}

/** What Mozilla's add-on linter says of a Firefox package or folder. */
export function lintAddon(path: string): { errors: string[]; warnings: string[] } {
  const linter = join(root, 'node_modules/addons-linter/bin/addons-linter');
  const { stdout, stderr } = spawnSync(process.execPath, [linter, '--output=json', path], {
    encoding: 'utf8',
  });
  if (!stdout.startsWith('{')) throw new Error(`The add-on linter failed: ${stderr || stdout}`);
  const { errors, warnings } = JSON.parse(stdout);
  const line = ({ code, file = '', message }: Finding) => `${code} ${file}: ${message}`;
  return { errors: errors.map(line), warnings: warnings.map(line) };
}
