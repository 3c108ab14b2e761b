import { setTimeout as pause } from 'node:timers/promises';
import { inBackground, shiftClock, workerSession } from '../../harness/background.ts';
import { until } from '../../harness/until.ts';
import { MATCHED_HOST } from './generate.ts';

/** Runs in the popup before its own scripts. `nextRows()` resolves, in epoch ms, when new rows are laid out. */
function watchRows() {
  const shown = () => [...document.querySelectorAll('[data-row]')].map((row) => row.dataset.row).join();
  globalThis.nextRows = (before = shown()) =>
    new Promise((resolve) => {
      const observer = new MutationObserver(() => {
        if (!shown() || shown() === before) return;
        observer.disconnect();
        document.body.getBoundingClientRect();
        resolve(performance.timeOrigin + performance.now());
      });
      observer.observe(document, { childList: true, subtree: true });
    });
  globalThis.firstRows = nextRows('');
}

/** Runs in the worker: notes when each key derivation begins and ends. */
function watchDerivation(scope) {
  const { subtle } = scope.crypto;
  subtle.deriveBits = async (...input) => {
    const bits = await scope.SubtleCrypto.prototype.deriveBits.apply(subtle, input);
    if (input[0].iterations > 1) scope.derivedAt = scope.performance.timeOrigin + scope.performance.now();
    return bits;
  };
}

/** Every measure is in milliseconds, but for the heap. */
export async function measuresOf(keyveil, servers, bench) {
  const { email, password } = bench.member;
  const tabId = await keyveil.tabId(
    await keyveil.visit(servers.sites.route(MATCHED_HOST, '/', '<h1>Matched</h1>')),
  );
  const popup = await keyveil.popup();
  const { page } = popup;
  await page.evaluateOnNewDocument(watchRows);
  await page.reload();

  async function send(type, input = {}) {
    const answer = await popup.sendRaw(type, input);
    if (!answer.ok) throw new Error(`${type} was refused: ${answer.problem.key}`);
    return answer.value;
  }

  const timed = (type, input, times = 1) =>
    page.evaluate(
      async (message, count) => {
        const began = performance.now();
        for (let sent = 0; sent < count; sent++) {
          const answer = await chrome.runtime.sendMessage(message);
          if (!answer.ok) throw new Error(answer.problem.key);
        }
        return (performance.now() - began) / count;
      },
      { type, input },
      times,
    );

  /** Waits until a sync that began after `since` has ended, and no other runs. */
  async function settle(since) {
    const ended = async () => {
      const { lastSync, progress } = await send('vault.syncStatus');
      return lastSync >= since && !progress && servers.sandbox.hubConnections() > 0;
    };
    await until('the sync to end', ended, 300_000);
  }

  /** The first run of each phase of a sync after `start`, as the worker's own marks have it. */
  async function phasesOf(start) {
    await inBackground(keyveil, (scope) => {
      scope.phases = {};
      scope.phaseObserver?.disconnect();
      scope.phaseObserver = new scope.PerformanceObserver((seen) => {
        for (const { name, duration } of seen.getEntries()) scope.phases[name] ??= duration;
      });
      scope.phaseObserver.observe({ type: 'measure' });
    });
    const since = Date.now();
    const result = await start();
    await settle(since);
    const phases = await inBackground(keyveil, (scope) => scope.phases);
    return {
      index: phases['sync: decrypt and index'],
      whole: phases['sync: decrypt, index and store'],
      item: phases['sync: store one item'],
      ...result,
    };
  }

  /** Asks as the popup does for as long as a first sync shows progress, and notes when it says "Synced". */
  const watchProgress = () =>
    page.evaluate(async () => {
      const steps = new Set();
      const shown = new Promise((resolve) => {
        const observer = new MutationObserver(() => {
          if (!document.querySelector('footer time')) return;
          observer.disconnect();
          resolve(Date.now());
        });
        observer.observe(document, { childList: true, subtree: true });
      });
      let slowestAnswer = 0;
      for (;;) {
        const began = performance.now();
        const { value } = await chrome.runtime.sendMessage({ type: 'vault.syncStatus' });
        slowestAnswer = Math.max(slowestAnswer, performance.now() - began);
        if (value.problem) throw new Error(value.problem.key);
        if (value.lastSync) return { progressSteps: steps.size, slowestAnswer, syncedAt: await shown };
        if (value.progress?.total) steps.add(value.progress.done);
        await new Promise((resolve) => setTimeout(resolve, 50));
      }
    });

  async function check() {
    const { lastSync } = await send('vault.syncStatus');
    await keyveil.control.evaluate(() =>
      chrome.alarms.create('sync', { when: Date.now(), periodInMinutes: 5 }),
    );
    await settle(lastSync + 1);
  }

  const fetchedSince = (count) =>
    (bench.traffic.slice(count).reduce((sum, { bytes }) => sum + bytes, 0) / bench.body().length) * 100;

  async function open() {
    await page.reload();
    return page.evaluate(async () => (await firstRows) - performance.timeOrigin);
  }

  return {
    open,
    async firstSync() {
      await send('account.signOut');
      await until('the sign-in screen', () => page.evaluate(() => !document.querySelector('footer time')));
      const count = bench.traffic.length;
      const measured = await phasesOf(async () => {
        await send('account.signIn', { server: servers.url, email, password });
        return watchProgress();
      });
      const { at } = bench.traffic.slice(count).find(({ path }) => /\/(sync|revision-date)$/.test(path));
      return { ...measured, toSynced: measured.syncedAt - at };
    },
    idleAnswer: () => timed('vault.syncStatus', {}),
    /** Also what the push fetched, and with it the next timed check, as a percentage of the vault. */
    async oneChanged() {
      const count = bench.traffic.length;
      const { item } = await phasesOf(bench.changeOne);
      const atPush = fetchedSince(count);
      await check();
      return { item, atPush, withCheck: fetchedSince(count) };
    },
    /** How many downloads twelve checks and twelve wakes make, on a clock that moves five minutes for each. */
    async idleHour() {
      await send('settings.set', { lockAfterMinutes: null });
      await send('vault.sync');
      const count = bench.traffic.length;
      await pause(2000);
      for (let minutes = 5; minutes <= 60; minutes += 5) {
        await keyveil.stopWorker();
        const since = Date.now();
        await until('the check at a wake', async () => {
          const { lastSync, progress } = await send('vault.syncStatus');
          return lastSync >= since && lastSync <= Date.now() && !progress;
        });
        await shiftClock(keyveil, minutes * 60_000);
        await check();
      }
      return bench.traffic.slice(count).filter(({ path }) => path === '/api/sync').length;
    },
    // By selector: finding by role turns the accessibility tree on, which slows every later render.
    async unlock() {
      await send('account.lock');
      await until('the unlock screen', () =>
        page.evaluate(() => !!document.querySelector('[type=password]')),
      );
      await inBackground(keyveil, watchDerivation);
      const since = Date.now();
      const listedAt = await page.evaluate(async (typed) => {
        const box = document.querySelector('[type=password]');
        box.value = typed;
        box.dispatchEvent(new Event('input', { bubbles: true }));
        await new Promise((resolve) => setTimeout(resolve));
        box.form.requestSubmit();
        return nextRows('');
      }, password);
      await settle(since);
      return listedAt - (await inBackground(keyveil, (scope) => scope.derivedAt));
    },
    async restart() {
      // A worker that starts right after a sync makes no other, and there would be none to wait for.
      await pause(2000);
      await keyveil.stopWorker();
      const since = Date.now();
      const took = await timed('vault.list', { limit: 12 });
      await settle(since);
      return took;
    },
    /** Each key changes the rows in a vault of any size. */
    search: (text) =>
      page.evaluate(async (value) => {
        const box = document.querySelector('input[type=search]');
        const laidOut = nextRows();
        const began = performance.timeOrigin + performance.now();
        box.value = value;
        box.dispatchEvent(new Event('input', { bubbles: true }));
        const took = (await laidOut) - began;
        await new Promise((resolve) => setTimeout(resolve, 50));
        return took;
      }, text),
    match: () => timed('fill.matches', { tabId }, 10),
    /** Megabytes after garbage collection: the JavaScript heap with its array buffers and external strings. */
    async heap() {
      const session = await workerSession(keyveil);
      for (let round = 0; round < 2; round++) await session.send('HeapProfiler.collectGarbage');
      const { usedSize, backingStorageSize } = await session.send('Runtime.getHeapUsage');
      await session.detach();
      return (usedSize + backingStorageSize) / 1e6;
    },
  };
}
