import browser from 'webextension-polyfill';

/** Both browsers stop a background that is idle for 30 s. A `fetch` does not count, nor in Firefox a socket. */
const EVERY_MS = 15_000;

/** Any call to the extension API starts the 30 s again. */
export function resetIdleTimer(): void {
  browser.runtime.getPlatformInfo().catch(() => {});
}

export function keepAwakeDuring<Result>(work: Promise<Result>): Promise<Result> {
  const timer = setInterval(resetIdleTimer, EVERY_MS);
  return work.finally(() => clearInterval(timer));
}
