// Usage: npm run bench:admin
// Times the built admin page in Chromium, from the moment that the server sends its last reply.
import { cpus } from 'node:os';
import type { Page } from 'puppeteer-core';
import { launch } from '../harness/launch.ts';
import { startServers } from '../harness/servers.ts';
import { createOrganization, register } from '../sandbox/client.ts';
import { adminReplies, type Size } from './admin-organization.ts';

const RUNS = 5;
const TARGET_MS = 1500;
const SIZES: Record<string, Size> = {
  small: { members: 100, groups: 10, collections: 50, items: 500 },
  large: { members: 2000, groups: 200, collections: 1000, items: 10_000 },
};

/** Notes when the overview is painted, opens the findings at once, and notes when those are. */
function watchPaints() {
  const painted = async (selector: string) => {
    while (!document.querySelector(selector)) await new Promise(requestAnimationFrame);
    await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
    return Date.now();
  };
  const times = painted('.overview-verdict').then(async (overview) => {
    document.querySelector<HTMLElement>('[role=tab][id$=findings]')!.click();
    return { overview, findings: await painted('.admin-findings') };
  });
  Reflect.set(window, 'times', times);
}

/** Scrolls down and across by a wheel's notch in every frame, and gives the time between frames. */
async function scrollFrames(): Promise<number[]> {
  const grid = document.querySelector('[role=grid]')!;
  const frames: number[] = [];
  let last = await new Promise<number>(requestAnimationFrame);
  for (let frame = 0; frame < 240; frame++) {
    const step = Math.floor(frame / 30) % 2 ? -100 : 100;
    grid.scrollBy(frame < 120 ? 0 : step, step);
    const now = await new Promise<number>(requestAnimationFrame);
    frames.push(now - last);
    last = now;
  }
  return frames;
}

const quantile = (values: number[], share: number) =>
  values.toSorted((a, b) => a - b)[Math.floor((values.length - 1) * share)];
const spread = (values: number[]) =>
  `${quantile(values, 0.5)} (${Math.min(...values)} to ${Math.max(...values)})`;
const busySeconds = async (page: Page) => (await page.metrics()).TaskDuration!;

const [servers, keyveil] = await Promise.all([startServers(), launch({ browser: 'chromium', onDisk: true })]);

/** How long the background takes over the question that starts a fill: at rest, and while it runs the hourly check. */
async function answersDuringCheck(): Promise<{ idle: number[]; checking: number[] }> {
  const popup = await keyveil.popup();
  const waits = await popup.page.evaluate(async () => {
    const send = async (type: string, input = {}) =>
      (await chrome.runtime.sendMessage({ type, input })).value;
    const tabId = (await chrome.tabs.getCurrent()).id;
    async function timed() {
      await new Promise((resolve) => setTimeout(resolve, 10));
      const start = performance.now();
      await send('fill.matches', { tabId });
      return performance.now() - start;
    }
    // The check of what the admin page last read is still to come.
    await new Promise((resolve) => setTimeout(resolve, 4000));
    const [idle, checking] = [[], []];
    while (idle.length < 21) idle.push(await timed());
    const { checkedAt } = await send('warning.status');
    let done = false;
    chrome.runtime.onMessage.addListener(({ changed }) => {
      if (changed === 'warning')
        void send('warning.status').then((now) => (done = now.checkedAt !== checkedAt));
    });
    await chrome.alarms.create('admin check', { when: Date.now(), periodInMinutes: 60 });
    while (!done) checking.push(await timed());
    return { idle, checking };
  });
  await popup.close();
  return waits;
}

try {
  const owner = await register(servers.url, { email: 'owner@example.com' });
  const { key } = await createOrganization(owner, 'Generated');
  await (await keyveil.signIn(servers.url, owner)).close();
  const table: Record<string, object> = {};

  for (const [name, size] of Object.entries(SIZES)) {
    const replies = Object.entries(adminReplies(size, key));
    let sentAt = 0;
    const restore = servers.sandbox!.intercept(({ path }) => {
      const body = replies.find(([end]) => path.endsWith(end))?.[1];
      if (body) sentAt = Date.now();
      return body ? { body } : undefined;
    });
    const [overview, findings, frames, busy]: number[][] = [[], [], [], []];
    let found = '';

    for (let run = 0; run < RUNS; run++) {
      // A recent sync keeps the page from starting one, and with it a second reading.
      await keyveil.send('vault.sync');
      await keyveil.closeMessenger();
      const page = await keyveil.browser.newPage();
      await page.evaluateOnNewDocument(watchPaints);
      await page.goto(`${keyveil.root}admin.html`);
      const times = await page.evaluate(() => Reflect.get(window, 'times'));
      overview.push(times.overview - sentAt);
      findings.push(times.findings - sentAt);
      found = await page.$eval(
        '[role=tabpanel] [role=status]',
        ({ textContent }) => textContent.split(' ')[0],
      );

      await page.click('[role=tab][id$=matrix]');
      await page.waitForSelector('[role=gridcell]');
      const before = await busySeconds(page);
      const scrolled = await page.evaluate(scrollFrames);
      busy.push((1000 * ((await busySeconds(page)) - before)) / scrolled.length);
      frames.push(...scrolled);
      await page.close();
    }
    const waits = await answersDuringCheck();
    restore();

    table[name] = {
      'overview, ms': spread(overview),
      'of the 1.5 s target': (quantile(overview, 0.5) / TARGET_MS).toFixed(2),
      'and findings, ms': spread(findings),
      findings: found,
      'an answer, idle, ms': quantile(waits.idle, 0.5).toFixed(1),
      'in the hourly check, median / slowest': `${quantile(waits.checking, 0.5).toFixed(0)} / ${quantile(waits.checking, 1).toFixed(0)}`,
      'scroll frame, median / 95th, ms': `${quantile(frames, 0.5).toFixed(1)} / ${quantile(frames, 0.95).toFixed(1)}`,
      'main thread a frame, ms': quantile(busy, 0.5).toFixed(1),
    };
  }
  console.log(
    `${await keyveil.browser.version()} on ${cpus().length} × ${cpus()[0].model}; medians of ${RUNS} runs`,
    SIZES,
  );
  console.table(table);
} finally {
  await Promise.all([keyveil.close(), servers.close()]);
}
