// A working day of an office behind one address, on a simulated clock. The pacing is the extension's own code.
// What each sync requests is a model of src/background/sync/sync.ts, and the limits are those in `appsettings.json`
// of Bitwarden 2026.8.0, which counts each method and path apart.
import { mock } from 'node:test';
import {
  CHECK_EVERY_MINUTES,
  createPacer,
  DOWNLOAD_EVERY_MS,
  minutesToFirstCheck,
  MOST_SINGLE_ITEMS,
  NO_NEED,
  together,
} from '../../../src/background/sync/pace.ts';

const [SECOND, MINUTE, HOUR] = [1000, 60_000, 3_600_000];
const [MEMBERS, EDITS, NEW_ITEMS, ITEMS_IN_USE] = [200, 100, 20, 50];
/** For each member. */
const [POPUPS, RESTRICTED_FILLS, UNLOCKS] = [20, 10, 4];
/** Everyone arrives in the first hour, and works the eight after it. */
const DAY = 9 * HOUR;
export const TOKEN_PATH = 'POST /connect/token';

function limitsOf(path: string) {
  if (path.startsWith('GET')) return [[MINUTE, 200]];
  return [
    [MINUTE, path === TOKEN_PATH ? 10 : 60],
    [SECOND, 5],
  ];
}

/** A window opens with the first request after the last one closed. */
function limitedServer() {
  const windows = new Map();
  const paths: Record<string, { requests: number; peak: number; refused: number }> = {};
  function request(path: string): void {
    const seen = (paths[path.replace(/\d+/, '<id>')] ??= { requests: 0, peak: 0, refused: 0 });
    seen.requests++;
    const over = limitsOf(path).filter(([period, limit]) => {
      const key = `${period} ${path}`;
      if (!(windows.get(key)?.closes > Date.now()))
        windows.set(key, { closes: Date.now() + period, count: 0 });
      const count = ++windows.get(key).count;
      seen.peak = Math.max(seen.peak, count);
      return count > limit;
    });
    if (over.length > 0) seen.refused++;
  }
  return { request, paths, changedAt: -HOUR };
}

function memberOf(server) {
  let tokenAt = -Infinity;
  let checkedAt = -Infinity;
  let last = null;

  function request(path: string): void {
    // A token lasts an hour, and is renewed a minute early.
    if (Date.now() - tokenAt > HOUR - MINUTE) {
      tokenAt = Date.now();
      server.request(TOKEN_PATH);
    }
    server.request(path);
  }

  function syncFor(wanted): void {
    const { ids, check, whole } = together(NO_NEED, wanted);
    const isDue = whole || ids.length > MOST_SINGLE_ITEMS || Date.now() - last.beganAt >= DOWNLOAD_EVERY_MS;
    const known = isDue ? [] : ids.filter((id) => id !== 'new');
    for (const id of known) request(`GET /ciphers/${id}/details`);
    if (!isDue && !check && known.length === ids.length) return;
    for (const path of ['accounts/revision-date', 'accounts/profile', 'collections']) request(`GET /${path}`);
    checkedAt = Date.now();
    if (!isDue && last.settled && last.changedAt === server.changedAt) return;
    request('GET /sync');
    last = {
      beganAt: Date.now(),
      changedAt: server.changedAt,
      settled: Date.now() - server.changedAt >= 5 * SECOND,
    };
  }

  const pacer = createPacer('bitwarden', syncFor);
  let alarm;
  function ring(): void {
    alarm = setTimeout(ring, CHECK_EVERY_MINUTES * MINUTE);
    syncFor(together(pacer.take(), { check: true }));
  }

  return {
    pacer,
    unlock() {
      clearTimeout(alarm);
      alarm = setTimeout(ring, minutesToFirstCheck() * MINUTE);
      syncFor(together(pacer.take(), { whole: true }));
    },
    fill(id: string) {
      syncFor(together(pacer.take(), { check: Date.now() - checkedAt > MINUTE }));
      if (Date.now() - last.beganAt > MINUTE) request(`GET /ciphers/${id}/details`);
    },
    save(id: string) {
      request('GET /accounts/profile');
      if (id !== 'new') request(`GET /ciphers/${id}/details`);
      request(id === 'new' ? 'POST /ciphers/create' : `PUT /ciphers/${id}`);
      server.changedAt = Date.now();
      syncFor({ ids: [id] });
    },
  };
}

/** By method and path: the day's requests, the most in one window, and how many would get a 429. */
export function simulateDay(seed: number) {
  let state = Math.imul(seed, 0x9e3779b1) >>> 0;
  const random = mock.method(
    Math,
    'random',
    () => (state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0) / 2 ** 32,
  );
  mock.timers.enable({ apis: ['setTimeout', 'Date'], now: 0 });
  try {
    const server = limitedServer();
    const members = Array.from({ length: MEMBERS }, () => memberOf(server));
    const below = (bound: number) => Math.floor(Math.random() * bound);
    const during = (times: number, act) => {
      for (let turn = 0; turn < times; turn++) setTimeout(act, HOUR + below(DAY - HOUR), turn);
    };
    for (const member of members) {
      setTimeout(member.unlock, below(HOUR));
      during(UNLOCKS, member.unlock);
      during(POPUPS, member.pacer.hurry);
      during(RESTRICTED_FILLS, () => member.fill(String(below(ITEMS_IN_USE))));
    }
    // Everyone holds every item, so each edit is pushed to all and moves everyone's date.
    during(EDITS, (turn) => {
      const [editor, id] = [members[below(MEMBERS)], turn < NEW_ITEMS ? 'new' : String(below(ITEMS_IN_USE))];
      editor.save(id);
      for (const member of members) if (member !== editor) member.pacer.onPush({ type: 0, id });
    });
    for (let now = 0; now < DAY; now += SECOND / 4) mock.timers.tick(SECOND / 4);
    return server.paths;
  } finally {
    mock.timers.reset();
    random.mock.restore();
  }
}
