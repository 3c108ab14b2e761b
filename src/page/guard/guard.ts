import { blockBrowserControls, hideRevealControl, listen } from './browser-controls.ts';
import { watchDom } from './dom-watcher.ts';
import { beforeEachPaint } from './frame-clock.ts';
import { type GuardNotice, prepareNotice } from './notices.ts';
import { makeSecretMatcher } from './secret-matcher.ts';
import { watchSubmit } from './submit.ts';
import { isShown, outermost, type TextControl } from './trees.ts';

const GUARD_MS = 60_000;
/**
 * How long a site has to read the field after submit, as it does after fetching a token or running a
 * bot check. A second fill on the same page suggests that the first wait was too short for it.
 */
const READ_MS = 2500;
const SLOW_READ_MS = 20_000;
/** How long frames are still checked after the value was last seen, or the member last acted. */
const LINGER_MS = 3000;

interface GuardOptions {
  /** A field that holds the username is left alone, even if the password is the same. */
  username?: string;
  /** The document is a reply to an earlier fill, so the value has no business in it. */
  echo?: boolean;
  onNotice?: (notice: GuardNotice) => void;
}

interface Guard {
  /** Call before the value goes into the input. */
  watch(input: HTMLInputElement): void;
  /** Empties every field that holds the value, and guards on. */
  emptyFields(): void;
  /** Empties every field that holds the value, and ends the guard. */
  stop(): void;
}

const running = new Map<string, Guard>();

/** Keeps `value` from being painted in this document, or in any that its scripts can reach. */
export function startGuard(value: string, options: GuardOptions = {}): Guard {
  const guard = running.get(value) ?? makeGuard(value, options);
  running.set(value, guard);
  return guard;
}

/** For a value that is about to be filled from an unrestricted item, and so is no secret from this member. */
export function endGuard(value: string): void {
  running.get(value)?.stop();
}

export function emptyAllFields(): void {
  for (const guard of running.values()) guard.emptyFields();
}

function makeGuard(value: string, { username, echo = false, onNotice }: GuardOptions): Guard {
  const life = new AbortController();
  const { signal } = life;
  const page = outermost(document);
  const matcher = makeSecretMatcher(value, username);
  const showNotice = prepareNotice(page);
  let fillEnded = echo;
  let readMs = READ_MS;
  let expiry: ReturnType<typeof setTimeout> | undefined;
  let afterSubmit: ReturnType<typeof setTimeout> | undefined;
  let stopClock: (() => void) | undefined;
  let awakeUntil = 0;

  function notice(why: GuardNotice): void {
    submits.forgetPress();
    wake(LINGER_MS);
    showNotice(why);
    onNotice?.(why);
  }

  const { keeper, check, begin } = watchDom(matcher, {
    username,
    signal,
    hasFillEnded: () => fillEnded,
    onNotice: notice,
    onTree(tree) {
      blockBrowserControls(tree, keeper, notice, signal);
      submits.add(tree);
      listen(tree, ['input'], (_event, field) => field && noteInput(field), signal);
      listen(tree, ['pointerdown', 'click', 'keydown'], () => isOnLogin() && wake(LINGER_MS), signal);
    },
  });
  const submits = watchSubmit(keeper.held, noteSubmit, signal);
  const isOnLogin = () => [...keeper.held].some((field) => field.isConnected);
  const isOnView = () => [...keeper.held].some((field) => keeper.holdsValue(field) && isShown(field));

  /** Frames are checked while a fill is live, and for `ms` from now. Otherwise the guard only listens. */
  function wake(ms: number): void {
    awakeUntil = Math.max(awakeUntil, performance.now() + ms);
    stopClock ??= beforeEachPaint(page, (last) => {
      check(last);
      if (!fillEnded || performance.now() < awakeUntil || page.readyState === 'loading') return;
      stopClock?.();
      stopClock = undefined;
    });
  }

  function arm(): void {
    fillEnded = false;
    clearTimeout(afterSubmit);
    afterSubmit = undefined;
    submits.forgetPress();
    clearTimeout(expiry);
    expiry = setTimeout(expire, GUARD_MS);
    wake(0);
  }

  function noteInput(field: TextControl): void {
    if (field.type === 'password' && field.value.includes(value)) {
      if (field.value !== value) return keeper.held.has(field) ? matcher.widen(field.value) : undefined;
      // A fill by the script of another frame shows only as this event.
      keeper.held.add(field);
      arm();
    } else if (field.value && !keeper.holdsValue(field)) keeper.held.delete(field);
  }

  function emptyFields(): void {
    keeper.emptyAll();
    fillEnded = true;
    wake(LINGER_MS);
  }

  function noteSubmit(): void {
    afterSubmit ??= setTimeout(() => {
      readMs = SLOW_READ_MS;
      // With the field out of sight the site is on its next step, and may send the password again.
      if (isOnView()) emptyFields();
      else fillEnded = true;
    }, readMs);
  }

  function expire(): void {
    const wasOnView = isOnView();
    emptyFields();
    if (wasOnView) notice('expired');
    // While the form is there, its script may still have a copy for the eye button to show.
    expiry = setTimeout(() => (isOnLogin() ? expire() : stop()), isOnLogin() ? GUARD_MS : LINGER_MS);
  }

  function stop(): void {
    keeper.emptyAll();
    life.abort();
    stopClock?.();
    clearTimeout(expiry);
    clearTimeout(afterSubmit);
    running.delete(value);
  }

  // The request has left by now. A page in the back-forward cache comes back empty, and still guarded.
  window.addEventListener('pagehide', emptyFields, { capture: true, signal });
  window.addEventListener('pageshow', () => wake(LINGER_MS), { capture: true, signal });
  expiry = setTimeout(expire, GUARD_MS);
  begin(page);
  wake(LINGER_MS);

  return {
    watch(input) {
      hideRevealControl(input, signal);
      keeper.held.add(input);
      arm();
    },
    emptyFields,
    stop,
  };
}
