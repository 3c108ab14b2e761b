import browser from 'webextension-polyfill';

/** What went stale. A change carries no data: an open page asks again, through the usual checks. */
export type Topic =
  | 'account'
  | 'settings'
  | 'vault'
  | 'sync'
  | 'activity'
  | 'fill'
  | 'binding'
  | 'warning'
  | 'offers';

/** Tells the open extension pages. Scripts in web pages do not hear it. */
export function announce(changed: Topic): void {
  // Rejects when no page is open.
  browser.runtime.sendMessage({ changed }).catch(() => {});
}

export function onChange(wanted: Topic, listener: () => void, signal?: AbortSignal): void {
  const hear = (notice: unknown, sender: browser.Runtime.MessageSender): undefined => {
    if (!sender.tab && (notice as { changed?: Topic } | null)?.changed === wanted) listener();
  };
  browser.runtime.onMessage.addListener(hear);
  signal?.addEventListener('abort', () => browser.runtime.onMessage.removeListener(hear));
}
