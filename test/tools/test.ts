// Usage: npm test [-- <vitest's filters>], or npm run test:full
import { type Target, targets } from '../../src/build/targets.ts';
import { buildOf } from '../harness/builds.ts';
import { ensureBrowser } from './install-browser.ts';
import { run } from './run.ts';
import { conclude, runVitest } from './vitest.ts';

const full = process.argv[2] === '--full';
const filters = process.argv.slice(full ? 3 : 2);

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

const extent = full
  ? { KEYVEIL_FULL: '1', KEYVEIL_FIREFOX_TESTS: '' }
  : { KEYVEIL_FIREFOX_TESTS: 'restriction' };
// A test that is asked for by name runs, slow or not.
const tags = full || filters.length > 0 ? [] : ['--tagsFilter=!slow'];
const tally = await runVitest([...tags, ...filters], {
  env: { ...process.env, KEYVEIL_LIVE_URL: '', ...extent },
});
if (full && filters.length === 0) checks.push(await check('test:guards'));
conclude({ ...tally, broken: tally.broken + checks.filter((passed) => !passed).length });
