import { browser } from 'wxt/browser';
import type { Calls, PageCalls } from '../core/page-protocol.ts';
import { decoyCalls } from './decoys.ts';
import { offerButton } from './field-button.ts';
import { holdsRestricted, put } from './fill.ts';
import { findLogin } from './find/login.ts';
import { allControls, isA } from './find/tree.ts';
import { place, showsFrame } from './frames.ts';
import { report, showNotice, textOf } from './notice.ts';
import { survey } from './survey.ts';
import { watchSteps } from './watch-steps.ts';

interface Request {
  call?: keyof Calls;
  input: unknown;
}

let button: AbortController | undefined;

function capture(): ReturnType<PageCalls['capture']> {
  if (holdsRestricted()) return 'restricted';
  const inputs = allControls(document).filter((control) => isA(control, HTMLInputElement));
  // The last one: on a sign-up or change-password form it is the new password.
  const password = inputs.findLast((input) => input.type === 'password' && input.value);
  if (!password) return null;
  const before = inputs.slice(0, inputs.indexOf(password));
  const username =
    findLogin(document)?.username ??
    before.findLast(
      (input) => /^(text|email|tel)$/.test(input.type) && input.value && input.form === password.form,
    );
  return { username: username?.value ?? '', password: password.value };
}

/** Answers the background. Only Keyveil's own contexts can reach this listener; a page cannot. */
export function startPageScript(): void {
  // The isolated world's global, which the page does not share.
  const world = globalThis as { keyveilListens?: true };
  if (world.keyveilListens) return;
  world.keyveilListens = true;

  const calls: PageCalls = {
    survey,
    put,
    watchSteps,
    place,
    showsFrame,
    capture,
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
