import { globSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { defineConfig } from 'vitest/config';
import { liveAddress } from './tools/live-address.ts';
import { root } from '../src/build/paths.ts';

const find = (pattern: string) => globSync(pattern, { cwd: root }).map((file) => file.replaceAll('\\', '/'));
const browserTests = find('test/e2e/**/*.test.ts');
const markable = [...browserTests, ...find('test/unit/background/*.test.ts')];

/** The tests that opt in to another project with a line such as `// @also firefox live`. */
function alsoIn(project: string): string[] {
  const marker = new RegExp(`^// @also .*\\b${project}\\b`, 'm');
  return markable.filter((file) => marker.test(readFileSync(join(root, file), 'utf8')));
}

function inBrowser(name: string, include: string[], browser: string, liveUrl = '') {
  return {
    extends: true,
    test: {
      name,
      include,
      env: { KEYVEIL_BROWSER: browser, KEYVEIL_LIVE_URL: liveUrl },
      // Each file has its own browser and server, so workers can be kept, with what they have loaded.
      isolate: false,
      testTimeout: 120_000,
      hookTimeout: 180_000,
      expect: { poll: { timeout: 30_000, interval: 50 } },
    },
  } as const;
}

/** All that `npm test` runs in Firefox: the main job, and the guard against its "Reveal Password". */
const smallFirefoxSet = ['test/e2e/platform/main-job.test.ts', 'test/e2e/guard/echo.test.ts'];
const inFirefox = process.env.KEYVEIL_FIREFOX_TESTS === 'restriction' ? smallFirefoxSet : alsoIn('firefox');

const liveUrl = process.env.KEYVEIL_LIVE_URL && liveAddress(process.env.KEYVEIL_LIVE_URL);

export default defineConfig({
  root,
  cacheDir: '.cache/vite',
  oxc: { jsx: { runtime: 'automatic', importSource: 'preact' } },
  test: {
    // Browser tests spend much of their time waiting, so two cores carry four of them.
    maxWorkers: 4,
    // Node 24 keeps `Uint8Array.fromBase64` and `toBase64` behind a flag.
    execArgv: ['--js-base-64'],
    tags: [{ name: 'slow', description: 'Left to `npm run test:full`' }],
    projects: [
      {
        extends: true,
        test: {
          name: 'unit',
          include: ['test/unit/**/*.test.ts'],
          isolate: false,
          setupFiles: 'test/harness/between-files.ts',
          testTimeout: 120_000,
          hookTimeout: 120_000,
        },
      },
      inBrowser('chromium', browserTests, 'chromium'),
      inBrowser('firefox', inFirefox, 'firefox'),
      ...(liveUrl
        ? [inBrowser('live', ['test/live/**/*.test.ts', ...alsoIn('live')], 'chromium', liveUrl)]
        : []),
    ],
  },
});
