import browser from 'webextension-polyfill';
import type { ListenerCalls } from '../../core/listener-protocol.ts';
import { type FrameId, injectScript, sendToFrame, withTimeout } from '../../platform/frames.ts';
import { readAccount } from '../account/record.ts';
import { getSettings } from '../account/settings.ts';

const SCRIPT = { id: 'listener', js: ['/listener.js'], matches: ['http://*/*', 'https://*/*'] };
/** A page that shows an alert answers nothing. */
const ANSWER_MS = 2000;

/** Undefined when the document has no listener, is gone, or does not answer. */
export function askListener<Call extends keyof ListenerCalls>(
  frame: FrameId,
  ask: Call,
  input: Parameters<ListenerCalls[Call]>[0],
) {
  return withTimeout(
    ANSWER_MS,
    sendToFrame(frame, { ask, input }) as Promise<ReturnType<ListenerCalls[Call]>>,
  );
}

/** Before the listener is asked to show a button. */
export function addButtons(frame: FrameId): Promise<void> {
  return withTimeout(ANSWER_MS, injectScript(frame, '/offer.js'));
}

export async function isOffering(): Promise<boolean> {
  return (await readAccount()) !== undefined && (await getSettings()).offerToSave;
}

/** Has the listener in every page, open ones too, or in no page that loads from now on. */
export function placeListener(wanted: () => Promise<boolean> = isOffering): Promise<void> {
  return navigator.locks.request(SCRIPT.id, async () => {
    const ids = [SCRIPT.id];
    const [on, registered] = await Promise.all([
      wanted(),
      browser.scripting.getRegisteredContentScripts({ ids }),
    ]);
    if (on === registered.length > 0) return;
    if (!on) return browser.scripting.unregisterContentScripts({ ids });
    await browser.scripting.registerContentScripts([
      { ...SCRIPT, runAt: 'document_start', allFrames: true, persistAcrossSessions: false },
    ]);
    for (const { id: tabId = -1 } of await browser.tabs.query({ url: SCRIPT.matches })) {
      // A tab that is asleep or closed to extensions gets it when it next loads, if ever.
      browser.scripting
        .executeScript({ target: { tabId, allFrames: true }, files: SCRIPT.js })
        .catch(() => {});
    }
  });
}
