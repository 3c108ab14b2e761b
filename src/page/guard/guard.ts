import { blockCopying, listen } from './browser-controls.ts';
import { watchDom } from './dom-watcher.ts';
import { beforeEachPaint } from './frame-clock.ts';
import { type GuardNotice, prepareNotice } from './notices.ts';
import { makeSecretMatcher } from './secret-matcher.ts';
import { outermost, type TextControl } from './trees.ts';

/** How long frames are still checked after the page loaded, the guard stepped in, or the member last acted. */
const LINGER_MS = 3000;

export interface GuardOptions {
  /** A field that holds the username is left alone, even if the password is the same. */
  username?: string;
  /** The document was loaded after the password was sent, so all of it may be an echo. */
  echo?: boolean;
  onNotice?: (notice: GuardNotice) => void;
}

export interface Guard {
  /** Masks the value wherever it is now, and checks each frame for a while. */
  check(): void;
  /** Also guards the value with this text after it. */
  widen(suffix: string): void;
  holds(field: TextControl): boolean;
  /** Gives a field back to the member, once Keyveil has taken the value out of it. */
  release(field: TextControl): void;
  stop(): void;
}

const running = new Map<string, Guard>();

/** Keeps `value` from being painted in this document, or any that its scripts can reach, for as long as it lives. */
export function startGuard(value: string, options: GuardOptions = {}): Guard {
  const guard = running.get(value) ?? makeGuard(value, options);
  running.set(value, guard);
  return guard;
}

/** The guards of this document, by their values. */
export function runningGuards(): ReadonlyMap<string, Guard> {
  return running;
}

function makeGuard(value: string, { username, echo = false, onNotice }: GuardOptions): Guard {
  const life = new AbortController();
  const { signal } = life;
  const page = outermost(document);
  const matcher = makeSecretMatcher(value, username);
  const showNotice = prepareNotice(page);
  let stopClock: (() => void) | undefined;
  let awakeUntil = 0;

  function notice(why: GuardNotice): void {
    wake();
    showNotice(why);
    onNotice?.(why);
  }

  const { keeper, check, begin } = watchDom(matcher, {
    username,
    signal,
    onNotice: notice,
    onTree(tree) {
      blockCopying(tree, keeper, () => notice('copy'), signal);
      listen(tree, ['pointerdown', 'click', 'keydown'], wake, signal);
    },
  });

  /** A script can set a field's value without a trace, so each frame is checked when that is likely. */
  function wake(): void {
    awakeUntil = performance.now() + LINGER_MS;
    stopClock ??= beforeEachPaint(page, (last) => {
      check(last);
      if (performance.now() < awakeUntil || page.readyState === 'loading' || keeper.isSending()) return;
      stopClock?.();
      stopClock = undefined;
    });
  }

  window.addEventListener('pageshow', wake, { capture: true, signal });
  // The reply to a request is what fills a form that was empty when the page loaded.
  const replies = new PerformanceObserver(() => check());
  replies.observe({ type: 'resource' });
  begin(page, echo);
  wake();

  return {
    check() {
      check();
      wake();
    },
    widen: (suffix) => matcher.widen(value + suffix),
    holds: keeper.holdsValue,
    release: keeper.release,
    stop() {
      life.abort();
      stopClock?.();
      replies.disconnect();
      keeper.releaseAll();
      running.delete(value);
    },
  };
}
