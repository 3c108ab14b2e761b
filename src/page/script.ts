import { browser } from 'wxt/browser';
import { type Calls, type GuardedFillCalls, type PageCalls, PASSWORD } from '../core/page-protocol.ts';
import { capture, followTyping, isTypedByMember } from './capture.ts';
import { decoyCalls } from './decoys.ts';
import { offerButton } from './field-button.ts';
import { holdsRestricted, put } from './fill.ts';
import { asksForLogin } from './find/purpose.ts';
import { place, showsFrame } from './frames.ts';
import { clearLogin, guardedFillCalls } from './guarded-fill/calls.ts';
import { dropNotice, report, showNotice, textOf } from './notice.ts';
import { emptySlots, survey } from './survey.ts';
import { watchSteps } from './watch-steps.ts';

interface Request {
  call?: keyof Calls;
  input: unknown;
}

let button: AbortController | undefined;

/** Answers the background. Only Keyveil's own contexts can reach this listener; a page cannot. */
export function startPageScript(): void {
  // The isolated world's global, which the page does not share.
  const world = globalThis as { keyveilListens?: true };
  if (world.keyveilListens) return;
  world.keyveilListens = true;

  followTyping();

  const calls: PageCalls & GuardedFillCalls = {
    survey(wanted) {
      // An earlier notice could cover the login.
      if (!wanted.sure) dropNotice();
      // The guard makes a field inert when the site puts the password back in it, and no fill would find it.
      if (!wanted.sure && wanted.slots.includes(PASSWORD)) clearLogin(asksForLogin);
      return survey(wanted);
    },
    put,
    emptySlots,
    watchSteps,
    place,
    showsFrame,
    capture: () => (holdsRestricted() ? 'restricted' : capture()),
    isTypedByMember,
    ...guardedFillCalls,
    notify: showNotice,
    offerButton() {
      button?.abort();
      button = new AbortController();
      offerButton(textOf('page_openKeyveil'), () => report('fill.buttonPressed'), button.signal);
    },
    ...(import.meta.env.MODE === 'managed' && decoyCalls),
  };
  browser.runtime.onMessage.addListener(({ call, input }: Request, _sender, reply) => {
    const answer = call && ((calls as Partial<Calls>)[call] as ((input: unknown) => unknown) | undefined);
    if (answer) reply({ value: answer(input) });
  });
}
