import browser from 'webextension-polyfill';
import type { Frame } from './frames.ts';

/** A frame keeps its id when it navigates, so the document is named too wherever the browser gives its id. */
export type Target = Pick<Frame, 'tabId' | 'frameId' | 'documentId'>;

/** A page that is stuck, or shows an alert, must not hold up the tab's other frames. */
export const ANSWER_TIMEOUT_MS = 8000;

export function tell({ tabId, frameId, documentId }: Target, message: object): Promise<unknown> {
  return browser.tabs.sendMessage(tabId, message, documentId ? { frameId, documentId } : { frameId });
}

export async function inject({ tabId, frameId, documentId }: Target, file: string): Promise<void> {
  const target = documentId ? { tabId, documentIds: [documentId] } : { tabId, frameIds: [frameId] };
  await browser.scripting.executeScript({ target, files: [file], injectImmediately: true });
}

/** Undefined when the work fails, or takes longer. */
export function within<Value>(ms: number, work: Promise<Value>): Promise<Value | undefined> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, ms);
    void work.then(resolve, () => resolve(undefined)).finally(() => clearTimeout(timer));
  });
}
