// When to ask the server, and for how much. It uses no browser API, so that the benchmark can run an office of these.
import type { ServerKind } from '../../core/access/model.ts';
import type { Push } from '../../core/server/hub-frames.ts';

/** What a sync must do: fetch these items, check the revision, or download the whole vault. */
export interface Need {
  ids: readonly string[];
  check: boolean;
  whole: boolean;
}

export const NO_NEED: Need = { ids: [], check: false, whole: false };

export function together(need: Need, { ids = [], check = false, whole = false }: Partial<Need>): Need {
  return { ids: [...new Set([...need.ids, ...ids])], check: need.check || check, whole: need.whole || whole };
}

/** Neither server announces a changed grant, so only a check finds one. */
export const CHECK_EVERY_MINUTES = 5;
/** For the few changes that no check shows. */
export const DOWNLOAD_EVERY_MS = 60 * 60_000;
/** With more changed items than this, a download is quicker. */
export const MOST_SINGLE_ITEMS = 10;

/** Browsers that were unlocked together must not check together ever after. */
export function minutesToFirstCheck(): number {
  return 1 + Math.random() * (CHECK_EVERY_MINUTES - 1);
}

/** An item was changed, made or deleted. */
const ITEM_PUSHES = new Set([0, 1, 2, 9]);
/** Sends and login requests. Every other push, known or not, calls for a download. */
const IGNORED_PUSHES = new Set([12, 13, 14, 15, 16]);
/** Lets a burst of pushes become one sync, and Vaultwarden finish a removal that it announces beforehand. */
const PUSH_DELAY_MS = 750;
/**
 * What reaches a whole organisation at once is answered at a random moment within this time. Bitwarden's cloud
 * ships with a limit of 200 requests a minute for each path and address. Vaultwarden has none on these paths.
 */
const SPREAD_MS: Record<ServerKind, number> = { bitwarden: 4 * 60_000, vaultwarden: 3000 };

export interface Pacer {
  onPush(push: Pick<Push, 'type' | 'id'>): void;
  /** The hub replays nothing, and after an outage everyone comes back at once. */
  onReconnect(): void;
  /** The member is looking, so nothing waits for its random moment. */
  hurry(): void;
  /** What waits, for a caller that will meet it now. */
  take(): Need;
}

/** Gathers what the hub says, and calls `act` when it is time to ask the server. */
export function createPacer(server: ServerKind, act: (need: Need) => void): Pacer {
  let waiting = NO_NEED;
  let timer: ReturnType<typeof setTimeout> | undefined;
  let dueAt = Infinity;

  function take(): Need {
    const need = waiting;
    clearTimeout(timer);
    [waiting, dueAt] = [NO_NEED, Infinity];
    return need;
  }

  function within(ms: number): void {
    if (Date.now() + ms >= dueAt) return;
    dueAt = Date.now() + ms;
    clearTimeout(timer);
    timer = setTimeout(() => act(take()), ms);
  }

  function add(need: Partial<Need>, spread: boolean): void {
    // The first push draws the moment. If each did, a burst would bring everyone's forward.
    if (!spread) within(PUSH_DELAY_MS);
    else if (waiting === NO_NEED) within(PUSH_DELAY_MS + Math.random() * SPREAD_MS[server]);
    waiting = together(waiting, need);
  }

  return {
    onPush({ type, id }) {
      if (ITEM_PUSHES.has(type)) add(id ? { ids: [id] } : { whole: true }, true);
      else if (!IGNORED_PUSHES.has(type)) add({ whole: true }, false);
    },
    onReconnect: () => add({ check: true }, true),
    hurry() {
      if (waiting !== NO_NEED) within(PUSH_DELAY_MS);
    },
    take,
  };
}
