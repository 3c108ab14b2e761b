import { spawn, type SpawnOptions } from 'node:child_process';
import { once } from 'node:events';
import { root } from '../../src/build/paths.ts';

/** Runs a program in the project's folder, showing its output. Resolves to whether it succeeded. */
export async function run(command: string, args: string[], options: SpawnOptions = {}): Promise<boolean> {
  const [code] = await once(spawn(command, args, { cwd: root, stdio: 'inherit', ...options }), 'close');
  return code === 0;
}

/** Ends a command with a plain message in place of a stack trace. */
export function giveUp(message: string): never {
  console.error(message);
  process.exit(1);
}
