// Usage: npm test [-- <vitest's filters>]
import { buildOf } from '../harness/builds.ts';
import { ensureBrowser } from './install-browser.ts';
import { run } from './run.ts';
import { type Target, targets } from '../../src/build/targets.ts';
import { conclude, runVitest } from './vitest.ts';

await ensureBrowser('chromium');
await ensureBrowser('firefox');

async function check(script: string): Promise<boolean> {
  console.log(`Checking ${script}…`);
  return run(`npm run --silent ${script}`, [], { shell: true });
}

// The type check writes the files that a build reads, so it goes first.
const checks = await Promise.all(['lint', 'types'].map(check));
console.log('Building…');
await Promise.all(Object.keys(targets).map((target) => buildOf(target as Target)));

const tally = await runVitest(process.argv.slice(2), {
  env: { ...process.env, KEYVEIL_LIVE_URL: '', KEYVEIL_FIREFOX_TESTS: 'restriction' },
});
conclude({ ...tally, broken: tally.broken + checks.filter((passed) => !passed).length });
