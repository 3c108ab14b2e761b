// Plain JavaScript, since this runs on the host's Node 20. The packages bring the Node that runs all the rest.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

/** @param {string} file */
const read = (file) => (existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : {});
const { dependencies, devDependencies } = read('package.json');
const missing = Object.entries({ ...dependencies, ...devDependencies }).filter(
  ([name, version]) => read(`node_modules/${name}/package.json`).version !== version,
);

// An install that skipped scripts has the `node` package without its program.
if (missing.length > 0 || !existsSync('node_modules/node/bin')) {
  console.log('Installing the packages in package-lock.json…');
  const { status } = spawnSync('npm ci --include=dev --no-audit --no-fund --loglevel=error', {
    shell: true,
    stdio: 'inherit',
  });
  if (status !== 0) {
    console.error('The packages could not be installed: npm gives the cause above.');
    process.exit(1);
  }
}
