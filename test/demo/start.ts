// Usage: npm start [-- --headless]
import { join } from 'node:path';
import { root } from '../../src/build/paths.ts';
import { launch } from '../harness/launch.ts';
import { ensureBrowser } from '../tools/install-browser.ts';
import { giveUp, run } from '../tools/run.ts';
import { startDemo } from './sandbox.ts';
import { walkThrough } from './walkthrough.ts';
import { demoOptions, handOver, openWindow } from './window.ts';

await ensureBrowser('chromium');
console.log('Building into .output…');
const built = await run(process.execPath, ['src/build/cli.ts', 'chrome-mv3', 'chrome-mv3-managed'], {
  stdio: ['ignore', 'ignore', 'inherit'],
});
if (!built) giveUp('The build failed: see above.');

const demo = await startDemo();
const options = await demoOptions(demo, join(root, '.output/chrome-mv3-managed'));
const windowed = process.argv.includes('--headless') ? null : await openWindow(options);
const keyveil = windowed ?? (await launch(options));
try {
  await (windowed ? handOver : walkThrough)(keyveil, demo);
} finally {
  await Promise.all([keyveil.close(), demo.close()]);
}
