// Usage: npm run test:guards [-- <part of a removal's name>…]
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { root } from '../../src/build/paths.ts';
import { findBrowser } from '../harness/executables.ts';
import { ensureBrowser } from './install-browser.ts';
import { readRemovals, type Removal } from './removals.ts';
import { giveUp } from './run.ts';
import { conclude, runVitest, type Tally } from './vitest.ts';

const filters = process.argv.slice(2);
const removals = (await readRemovals()).filter(
  ({ name }) => !filters.length || filters.some((part) => name.includes(part)),
);
if (removals.length === 0) giveUp(`No removal's name holds "${filters.join('" or "')}".`);

await ensureBrowser('chromium');
if (removals.some(({ project }) => project === 'firefox')) await ensureBrowser('firefox');
const env = {
  ...process.env,
  KEYVEIL_CHROMIUM: await findBrowser('chromium'),
  KEYVEIL_FIREFOX: await findBrowser('firefox'),
};

const scratch = mkdtempSync(join(tmpdir(), 'keyveil-removals-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

function copyCheckout(): string {
  const copy = mkdtempSync(join(scratch, 'checkout-'));
  for (const name of readdirSync(root)) {
    if (name === 'node_modules') symlinkSync(join(root, name), join(copy, name), 'junction');
    else if (!['.git', '.cache', '.output'].includes(name))
      cpSync(join(root, name), join(copy, name), { recursive: true });
  }
  return copy;
}

// Without its check, a test often fails by waiting in vain, so two cores carry three at once.
const copies = Array.from({ length: Math.min(3, removals.length) }, copyCheckout);

/** Runs `work` for each entry, in a copy of the checkout that nothing else uses meanwhile. */
async function inCopies<Entry>(entries: Entry[], work: (entry: Entry, copy: string) => Promise<void>) {
  const waiting = entries.values();
  await Promise.all(
    copies.map(async (copy) => {
      for (const entry of waiting) await work(entry, copy);
    }),
  );
}

/** The control and the removal run exactly these, so a test that cannot pass by itself earns no tick. */
function argumentsOf({ project, test, title }: Removal): string[] {
  const projectName = project ?? (test.startsWith('test/unit/') ? 'unit' : 'chromium');
  return ['--project', projectName, test, '--bail=1', '-t', RegExp.escape(title)];
}

const runTestOf = (removal: Removal, copy: string) =>
  runVitest(argumentsOf(removal), { cwd: copy, env, stdio: 'ignore' });

// The controls go first, so that those of a copy share one build of the untouched source.
const controls = new Map<string, Tally>();
const keyOf = (removal: Removal) => argumentsOf(removal).join(' ');
console.log('Running each test with every check in place…');
await inCopies([...Map.groupBy(removals, keyOf)], async ([key, [removal]], copy) => {
  controls.set(key, await runTestOf(removal, copy));
});

/** Null when the test passes with the check, and fails without it. */
async function faultOf(removal: Removal, copy: string): Promise<string | null> {
  const control = controls.get(keyOf(removal))!;
  if (control.failed + control.broken > 0) return 'its test fails with every check in place';
  if (control.passed === 0) return 'no test has that title';
  const path = join(copy, removal.file);
  const original = readFileSync(path, 'utf8');
  const parts = original.split(removal.find);
  if (parts.length !== 2) return `its text occurs ${parts.length - 1} times in ${removal.file}`;
  writeFileSync(path, parts.join(removal.replace));
  const { failed, broken } = await runTestOf(removal, copy);
  writeFileSync(path, original);
  if (failed > 0) return null;
  return broken > 0
    ? 'without it the build or the set-up breaks, which proves nothing'
    : 'its test passes without it';
}

const tally = { passed: 0, failed: 0, broken: 0 };
await inCopies(removals, async (removal, copy) => {
  const fault = await faultOf(removal, copy);
  console.log(fault ? `✗ ${removal.name}: ${fault}` : `✓ ${removal.name}`);
  tally[fault ? 'failed' : 'passed']++;
});
conclude(tally);
