import { browser } from 'wxt/browser';
import type { GuardOrder } from '../../core/page-protocol.ts';
import { runningGuards, startGuard } from './guard.ts';
import { world } from './handle.ts';
import type { GuardNotice } from './notices.ts';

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

/** Until the document is whole and on view, no login can be found in it. */
let shown: Promise<unknown> = Promise.resolve();

/** The background has the fill script look whether the field is a login's, and empty it if so. */
function noteKeptField(notice: GuardNotice): void {
  if (notice === 'kept') void shown.then(() => report('guard.echoed'));
}

function obey({ guard, origin, echo }: GuardOrder): void {
  // A frame keeps its id when it navigates, so an order can reach the wrong document.
  if (origin !== self.origin) return;
  for (const { values, username, suffixes = [] } of guard) {
    for (const value of values) {
      const guarding = startGuard(value, { username, echo, onNotice: noteKeptField });
      suffixes.forEach(guarding.widen);
      guarding.check();
    }
  }
}

/** Runs just before a restricted fill, and at the start of each document of an origin that was filled. */
export function startGuardScript(): void {
  if (world.keyveilGuard) return;
  world.keyveilGuard = {
    start: (value, options) => startGuard(value, { onNotice: noteKeptField, ...options }),
    running: runningGuards,
  };
  browser.runtime.onMessage.addListener((message: Partial<GuardOrder>, _sender, respond) => {
    if (!message.guard) return;
    obey(message as GuardOrder);
    respond(true);
  });
  // Not by whether there is a body: a JSON document has one from the start.
  if (document.readyState !== 'loading') return;
  const parsed = new Promise((resolve) => document.addEventListener('DOMContentLoaded', resolve));
  shown = Promise.all([resumeUnseen(), parsed]);
}
