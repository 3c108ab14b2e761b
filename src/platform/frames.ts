import browser from 'webextension-polyfill';
import { parseWebUrl } from '../core/address/site.ts';

/** A document in a tab, by the browser's own record. */
export interface Frame {
  tabId: number;
  frameId: number;
  documentId: string | undefined;
  /** The address it is judged by. A document with none of its own, such as a srcdoc, has its parent's. */
  url: string;
  /** Whether `url` is the parent's. That holds only while the document has the parent's origin too. */
  inherits: boolean;
  parent: Frame | null;
}

interface FrameRecord {
  frameId: number;
  parentFrameId: number;
  url: string;
  documentId?: string;
  documentLifecycle?: string;
  errorOccurred?: boolean;
}

const WITHOUT_ADDRESS = /^(about:(blank|srcdoc)|blob:|javascript:|$)/;

/** The tab's live documents, parents first. Empty when the tab is gone. */
export async function listFrames(tabId: number): Promise<Frame[]> {
  const all: FrameRecord[] = (await browser.webNavigation.getAllFrames({ tabId }).catch(() => null)) ?? [];
  const records = all.filter(({ documentLifecycle = 'active' }) => documentLifecycle === 'active');
  const under = (parent: Frame | null): Frame[] =>
    records
      .filter(({ frameId, parentFrameId }) => (parent ? parentFrameId === parent.frameId : frameId === 0))
      .flatMap(({ frameId, documentId, url }) => {
        const inherits = parent !== null && WITHOUT_ADDRESS.test(url);
        const frame = { tabId, frameId, documentId, url: inherits ? parent.url : url, inherits, parent };
        return [frame, ...under(frame)];
      });
  return under(null);
}

/** A tab that has gone counts as private, since nobody can tell any more. */
export async function isPrivateTab(tabId: number): Promise<boolean> {
  try {
    return (await browser.tabs.get(tabId)).incognito;
  } catch {
    return true;
  }
}

export function ancestorsOf({ parent }: Frame): Frame[] {
  return parent ? [parent, ...ancestorsOf(parent)] : [];
}

export function isWebFrame({ url }: Frame): boolean {
  return parseWebUrl(url) !== null;
}

/** A frame keeps its id when it navigates, so the document is named too wherever the browser gives its id. */
export type FrameId = Pick<Frame, 'tabId' | 'frameId' | 'documentId'>;

/** A page that is stuck, or shows an alert, must not hold up the tab's other frames. */
export const ANSWER_TIMEOUT_MS = 8000;

export function sendToFrame({ tabId, frameId, documentId }: FrameId, message: object): Promise<unknown> {
  return browser.tabs.sendMessage(tabId, message, documentId ? { frameId, documentId } : { frameId });
}

export async function injectScript({ tabId, frameId, documentId }: FrameId, file: string): Promise<void> {
  const target = documentId ? { tabId, documentIds: [documentId] } : { tabId, frameIds: [frameId] };
  await browser.scripting.executeScript({ target, files: [file], injectImmediately: true });
}

/** Undefined when the work fails, or takes longer. */
export function withTimeout<Value>(ms: number, work: Promise<Value>): Promise<Value | undefined> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, ms);
    void work.then(resolve, () => resolve(undefined)).finally(() => clearTimeout(timer));
  });
}
