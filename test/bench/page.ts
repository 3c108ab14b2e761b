// Main-thread time of a page with 5,000 inputs that re-renders constantly, with Keyveil's script and without.
import { setTimeout as pause } from 'node:timers/promises';
import { launch } from '../harness/launch.ts';
import { signedInMember } from '../harness/member.ts';
import { html } from '../sandbox/sites/index.ts';
import { loginForm } from '../sandbox/sites/login.ts';

const INPUTS = 5000;
const RENDERS = 60;
const ROUNDS = Number(process.argv[2] ?? 9);

// A fixed amount of work, not of time: each frame replaces a tenth of the inputs.
const page = html(`${loginForm('/session')}<main></main><script>
  document.forms[0].onsubmit = (event) => event.preventDefault();
  const main = document.querySelector('main');
  const block = (seed) => Array.from({ length: ${INPUTS / 10} }, (_, row) => '<input name="cell' + row + '" value="' + seed + '">').join('');
  main.innerHTML = ('<div>' + block(0) + '</div>').repeat(10);
  async function render() {
    for (let frame = 0; frame < ${RENDERS}; frame++) {
      main.children[frame % 10].innerHTML = block(frame);
      await new Promise(requestAnimationFrame);
    }
  }
</script>`);

const median = (values: number[]) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** The part of the busy samples that fall in scripts under `root`, or in what they call. */
function shareOf({ nodes }, root: string): number {
  const byId = new Map(nodes.map((node) => [node.id, node]));
  const hits = ({ callFrame, hitCount = 0, children = [] }, counts: boolean): number => {
    const inside = counts || callFrame.url.startsWith(root);
    const own = inside && callFrame.functionName !== '(idle)' ? hitCount : 0;
    return children.reduce((sum, id) => sum + hits(byId.get(id), inside), own);
  };
  return hits(nodes[0], false) / hits(nodes[0], true);
}

const login = { username: 'ada', password: 'Marker-bench', uris: ['known.example'] };
const { keyveil, sites, ids, close } = await signedInMember(launch({ browser: 'chromium' }), {
  items: { login: { ...login, in: 'Open' }, restricted: login },
});
try {
  // A page that no item matches gets no script, so it is the page without Keyveil.
  const cases = {
    'without Keyveil': { host: 'unknown.example' },
    'matching, login field focused': { host: 'known.example' },
    'after a fill': { host: 'known.example', id: ids.login },
    'while a decoy waits': { host: 'known.example', id: ids.restricted },
    // On a host of its own, as every later page there is guarded too.
    'after a restricted login': { host: 'sent.known.example', id: ids.restricted, sent: true },
  };

  /** The main thread's CPU time in milliseconds, which other work on the machine disturbs least. */
  async function measure(
    { host, id, sent }: { host: string; id?: string; sent?: boolean },
    profiled = false,
  ) {
    const tab = await keyveil.browser.newPage();
    const session = await tab.createCDPSession();
    await tab.goto(sites.route(host, '/', page));
    await session.send('Performance.enable', { timeDomain: 'threadTicks' });
    const spent = async () =>
      (await session.send('Performance.getMetrics')).metrics.find(({ name }) => name === 'ThreadTime').value *
      1000;
    await tab.focus('#password');
    if (host !== 'unknown.example') await tab.waitForSelector('keyveil-button');
    if (id) await keyveil.send('fill.item', { id, tabId: await keyveil.tabId(tab) });
    if (sent) {
      await tab.click('#submit');
      // The guard checks each frame for 3 s after a click.
      await pause(3500);
    }
    await tab.evaluate(
      () => new Promise((resolve) => requestAnimationFrame(() => requestIdleCallback(resolve))),
    );
    if (profiled) await session.send('Profiler.enable').then(() => session.send('Profiler.start'));
    const before = await spent();
    await tab.evaluate('render()');
    const time = (await spent()) - before;
    const share = profiled && shareOf((await session.send('Profiler.stop')).profile, keyveil.root);
    await tab.close();
    return { time, share };
  }

  const names = Object.keys(cases);
  const times = Object.fromEntries(names.map((name) => [name, []]));
  for (let round = 0; round < ROUNDS; round++) {
    // In turning order, so that no case always runs on the warmer browser.
    for (const [place] of names.entries()) {
      const name = names[(place + round) % names.length];
      times[name].push((await measure(cases[name])).time);
    }
  }

  console.log(`${INPUTS} inputs, ${RENDERS} renders, median of ${ROUNDS} rounds`);
  for (const name of names) {
    const ratios = times[name].map((time, round) => time / times[names[0]][round]);
    const percent = (ratio: number) => `${((ratio - 1) * 100).toFixed(1)}%`;
    const extra =
      name === names[0]
        ? ''
        : `${percent(median(ratios))} more (${percent(Math.min(...ratios))} to ${percent(Math.max(...ratios))})`;
    console.log(`${name.padEnd(40)} ${median(times[name]).toFixed(0).padStart(6)} ms  ${extra}`);
  }
  console.log("Share of the main thread in Keyveil's code, by the sampling profiler");
  for (const name of names.slice(1)) {
    const { share } = await measure(cases[name], true);
    console.log(`${name.padEnd(40)} ${(share * 100).toFixed(2).padStart(6)}%`);
  }
} finally {
  await close();
}
