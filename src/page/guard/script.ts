import { browser } from 'wxt/browser';
import type { GuardOrder } from '../../core/page-protocol.ts';
import { emptyAllFields, endGuard, startGuard } from './guard.ts';
import { guardHandle } from './handle.ts';

const TRIES = 3;
/** A background that never answers must not leave the site blank. */
const LONGEST_HIDING_MS = 10_000;

async function report(type: 'guard.resume' | 'guard.echoed'): Promise<void> {
  // The worker may be stopped while it answers; the next message starts it again.
  for (let tried = 0; tried < TRIES; tried++) {
    const answer: { ok: boolean } | undefined = await browser.runtime.sendMessage({ type }).catch(() => {});
    if (answer?.ok) return;
  }
}

/** Word from the background can come later than the first paint, so the document is hidden until then. */
async function resumeUnseen(): Promise<void> {
  const hidden = { opacity: [0, 0], visibility: ['hidden', 'hidden'] };
  const hiding = document.documentElement?.animate(hidden, LONGEST_HIDING_MS);
  await report('guard.resume');
  hiding?.cancel();
  // A hidden field cannot take the focus, so the browser may have passed it over.
  if (window === top && document.activeElement === document.body) {
    document.querySelector<HTMLElement>('[autofocus]')?.focus();
  }
}

/** Runs just before a restricted fill, and at the start of the documents that may be its server's reply. */
export function startGuardScript(): void {
  if (guardHandle.keyveilStartGuard) return;
  guardHandle.keyveilStartGuard = startGuard;
  guardHandle.keyveilEndGuard = endGuard;
  let reported = false;

  function noteEcho(): void {
    if (!reported) void report('guard.echoed');
    reported = true;
  }

  browser.runtime.onMessage.addListener(
    (message: Partial<GuardOrder & { emptyFields: true }>, _sender, respond) => {
      const { guard, origin, echo } = message;
      if (message.emptyFields) emptyAllFields();
      if (!guard) return;
      // A frame keeps its id when it navigates, so an order can reach the wrong document.
      for (const { values, username } of origin === self.origin ? guard : []) {
        for (const value of values)
          startGuard(value, { username, echo, onNotice: echo ? noteEcho : undefined });
      }
      respond(true);
    },
  );
  if (!document.body) void resumeUnseen();
}
