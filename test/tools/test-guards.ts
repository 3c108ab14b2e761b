// Usage: npm run test:guards [-- <part of a guard's name>…]
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { findBrowser } from '../harness/executables.ts';
import { type Guard, readGuards } from './guards.ts';
import { ensureBrowser } from './install-browser.ts';
import { root } from '../../src/build/paths.ts';
import { giveUp } from './run.ts';
import { conclude, runVitest } from './vitest.ts';

const filters = process.argv.slice(2);
const guards = (await readGuards()).filter(
  ({ name }) => !filters.length || filters.some((part) => name.includes(part)),
);
if (guards.length === 0) giveUp(`No guard's name holds "${filters.join('" or "')}".`);

await ensureBrowser('chromium');
if (guards.some(({ project }) => project === 'firefox')) await ensureBrowser('firefox');
const env = {
  ...process.env,
  KEYVEIL_CHROMIUM: await findBrowser('chromium'),
  KEYVEIL_FIREFOX: await findBrowser('firefox'),
};

const scratch = mkdtempSync(join(tmpdir(), 'keyveil-guards-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));
for (const name of readdirSync(root)) {
  if (name === 'node_modules') symlinkSync(join(root, name), join(scratch, name), 'junction');
  else if (!['.git', '.cache', '.output'].includes(name))
    cpSync(join(root, name), join(scratch, name), { recursive: true });
}

const projectOf = ({ project, test }: Guard) =>
  project ?? (test.startsWith('test/unit/') ? 'unit' : 'chromium');

function runTestsOf(group: Guard[]) {
  const titles = group.map(({ testName = '' }) => RegExp.escape(testName)).join('|');
  const args = [
    '--project',
    projectOf(group[0]),
    group[0].test,
    '--bail=1',
    ...(titles ? ['-t', titles] : []),
  ];
  return runVitest(args, { cwd: scratch, env, stdio: 'ignore' });
}

/** Null when the test notices that the guard is gone. */
async function faultOf(guard: Guard): Promise<string | null> {
  const path = join(scratch, guard.file);
  const original = readFileSync(path, 'utf8');
  const parts = original.split(guard.find);
  if (parts.length !== 2) return `its text occurs ${parts.length - 1} times in ${guard.file}`;
  writeFileSync(path, parts.join(guard.replace));
  const { passed, failed, broken } = await runTestsOf([guard]);
  writeFileSync(path, original);
  if (failed > 0) return null;
  if (broken > 0) return 'without it the build or the set-up breaks, which proves nothing';
  return passed > 0 ? 'its test passes without it' : 'no test has that title';
}

const tally = { passed: 0, failed: 0, broken: 0 };
for (const group of Map.groupBy(guards, (guard) => `${projectOf(guard)} ${guard.test}`).values()) {
  const intact = await runTestsOf(group);
  for (const guard of group) {
    const fault =
      intact.failed + intact.broken > 0
        ? `${guard.test} fails with every guard in place`
        : await faultOf(guard);
    console.log(fault ? `✗ ${guard.name}: ${fault}` : `✓ ${guard.name}`);
    tally[fault ? 'failed' : 'passed']++;
  }
}
conclude(tally);
