import { browser } from 'wxt/browser';
import type { Protocol } from '../background/broker/protocol.ts';
import type { TextKey } from '../locales/keys.ts';

export const NOTICE_MARK = 'data-keyveil-notice';
const SHOWN_MS = 10_000;

// It lets clicks through, so it can never stand between the member and the sign-in button.
const STYLE = `all:initial;display:block;position:fixed;inset:12px 12px auto auto;z-index:2147483647;
box-sizing:border-box;max-width:min(360px,100vw - 24px);padding:12px 14px;border-radius:8px;
border:1px solid #64748b;background:#172033;color:#fff;font:14px/1.45 system-ui,sans-serif;
box-shadow:0 4px 16px #0005;pointer-events:none`.replace(/;|$/g, '!important;');

/** Shows one notice at a time in the page's corner. The same `kind` is not shown twice in a row. */
export function showNotice(text: string, kind = text, page = document): void {
  const earlier = page.querySelector(`[${NOTICE_MARK}]`);
  if (earlier?.getAttribute(NOTICE_MARK) === kind) return;
  earlier?.remove();
  const notice = page.createElement('div');
  notice.setAttribute(NOTICE_MARK, kind);
  notice.role = 'alert';
  notice.popover = 'manual';
  notice.style.cssText = STYLE;
  notice.textContent = text;
  (page.body ?? page.documentElement)?.append(notice);
  // The top layer puts it above a login in a modal dialog.
  if (notice.isConnected && page.defaultView) notice.showPopover();
  setTimeout(() => notice.remove(), SHOWN_MS);
}

export function dropNotice(): void {
  document.querySelector(`[${NOTICE_MARK}]`)?.remove();
}

/** A text without parameters. Every matching page loads this script, so it goes without the polyfill. */
export function textOf(key: TextKey): string {
  return browser.i18n.getMessage(key as never);
}

/** Tells the background that something happened. */
export function report(type: keyof Protocol, input = {}): void {
  // There is no runtime once Keyveil is reloaded or turned off.
  if (browser.runtime?.id) browser.runtime.sendMessage({ type, input }).catch(() => {});
}
