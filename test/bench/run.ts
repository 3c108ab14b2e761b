import { readdirSync, statSync } from 'node:fs';
import { cpus, totalmem } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { buildOf } from '../harness/builds.ts';
import { launch } from '../harness/launch.ts';
import { startServers } from '../harness/servers.ts';
import { measureDerivation } from './vault/derivation.ts';
import { seedBench } from './vault/generate.ts';
import { measuresOf } from './vault/measure.ts';
import { simulateDay } from './vault/office.ts';
import { openPeer } from './vault/peer.ts';
import { measuresTable, officeTable, otherTargets, targetsTable, vaultTargets } from './vault/report.ts';

const { values: options } = parseArgs({
  options: {
    sizes: { type: 'string', default: '10,1000,10000,100000' },
    keys: { type: 'string', default: 'without,with' },
    // The folder of another version's Chromium build, whose first sync is timed too.
    against: { type: 'string' },
  },
});
const sizes = options.sizes.split(',').map(Number);
if (!sizes.every((size) => Number.isInteger(size) && size >= 10))
  throw new Error('--sizes takes whole numbers from 10');

async function repeat(times, measure) {
  const samples = [];
  for (let run = 0; run < times; run++) samples.push(await measure(run));
  return samples;
}

async function withBrowser(use, extension?: string) {
  const [servers, keyveil] = await Promise.all([startServers(), launch({ extension, onDisk: true })]);
  try {
    return await use(keyveil, servers, await seedBench(servers));
  } finally {
    await Promise.all([keyveil.close(), servers.close()]);
  }
}

async function measureVault(keyveil, servers, bench, size, itemKeys) {
  const runs = size > 10_000 ? 3 : 5;
  bench.generate(size, itemKeys);
  const peer = await openPeer(keyveil, servers.sites, bench);
  await peer.load();
  const peerTimes = await repeat(runs, peer.decryptList);
  await peer.close();

  const ours = await measuresOf(keyveil, servers, bench);
  const first = await repeat(runs, ours.firstSync);
  const idleAnswer = await repeat(21, ours.idleAnswer);
  const changes = await repeat(runs, ours.oneChanged);
  const vault = {
    size,
    peer: peerTimes,
    firstIndex: first.map(({ index }) => index),
    firstWhole: first.map(({ whole }) => whole),
    toSynced: first.map(({ toSynced }) => toSynced),
    idleAnswer,
    progressSteps: first.map(({ progressSteps }) => progressSteps),
    slowestAnswer: first.map(({ slowestAnswer }) => slowestAnswer),
    oneChanged: changes.map(({ item }) => item),
    atPush: changes.map(({ atPush }) => atPush),
    withCheck: changes.map(({ withCheck }) => withCheck),
    unlock: await repeat(runs, ours.unlock),
    restart: await repeat(runs, ours.restart),
    open: await repeat(21, ours.open),
    search: await repeat(21, (run) =>
      ours.search(['e', 'b', 'h', 'user-7', 'cloud admin', 'vendor-5'][run % 6]),
    ),
    match: await repeat(21, ours.match),
    heap: [await ours.heap()],
  };
  if (size !== 10_000) return vault;
  await repeat(100, ours.open);
  return { ...vault, heapAfter: [await ours.heap()], idleHour: [await ours.idleHour()] };
}

async function measureOther(keyveil, servers, bench, itemKeys) {
  bench.generate(10_000, itemKeys);
  const { firstSync } = await measuresOf(keyveil, servers, bench);
  return (await repeat(5, firstSync)).map(({ toSynced }) => toSynced);
}

const build = await buildOf('chrome-mv3');
const bytes = readdirSync(build, { recursive: true, withFileTypes: true })
  .filter((entry) => entry.isFile())
  .reduce((sum, entry) => sum + statSync(join(entry.parentPath, entry.name)).size, 0);

const derivation = await withBrowser(async (keyveil, servers, bench) => {
  const memory = `${Math.round(totalmem() / 2 ** 30)} GiB`;
  console.log(
    `${await keyveil.browser.version()}, ${cpus().length} cores of ${cpus()[0].model}, ${memory}\n`,
  );
  return measureDerivation(keyveil, servers, await openPeer(keyveil, servers.sites, bench), 5);
});
console.log(`${targetsTable(otherTargets(derivation, bytes))}\n`);
console.log(`${officeTable(await repeat(10, (day) => simulateDay(day + 1)))}\n`);

for (const keys of options.keys.split(',')) {
  const vaults = [];
  for (const size of sizes) {
    console.error(`Measuring ${size} items ${keys} keys of their own…`);
    vaults.push(await withBrowser((...setting) => measureVault(...setting, size, keys === 'with')));
  }
  const main = vaults.find(({ size }) => size === 10_000);
  if (main && options.against)
    main.otherToSynced = await withBrowser(
      (...setting) => measureOther(...setting, keys === 'with'),
      resolve(options.against),
    );
  console.log(`Items ${keys} keys of their own: median (quartiles)\n\n${measuresTable(vaults)}\n`);
  console.log(`${targetsTable(vaultTargets(vaults))}\n`);
}
