// Ties the guarded fill of this document to the guard, the member's notices and the background.
import { browser } from 'wxt/browser';
import type { FormTarget, GuardedFillCalls } from '../../core/page-protocol.ts';
import { formTargetsOf } from '../find/form.ts';
import { findLogin } from '../find/login.ts';
import { hasLoginButton } from '../find/purpose.ts';
import { isRendered } from '../find/visible.ts';
import { type GuardHandle, world } from '../guard/handle.ts';
import { keepOutOfUrl } from '../keep-out-of-url.ts';
import { dropNotice, report, showNotice, textOf } from '../notice.ts';
import { announceValue } from '../typing.ts';
import { beginGuardedFill, type GuardedFill } from './guarded-fill.ts';

const NOTICES = ['decoy', 'edit', 'expired', 'stopped', 'repeated', 'echo'] as const;
/** Within the half minute for which the background stays awake, and watches this page's requests. */
const REMIND_MS = 20_000;

let current: GuardedFill | undefined;
let patient = false;
/** Where the background has allowed this document's logins to go. */
const allowedOrigins = new Set([self.origin]);
const originOf = ({ action }: FormTarget) => URL.parse(action)?.origin ?? 'null';

/** False once Keyveil is reloaded or turned off: the site's reply would then meet no guard. */
function maySend(input: HTMLInputElement): boolean {
  const targets = input.name ? formTargetsOf(input) : [];
  return Boolean(browser.runtime?.id) && targets.every((target) => allowedOrigins.has(originOf(target)));
}

function begin(guards: GuardHandle, username: string): GuardedFill {
  // Looked up now, as they cannot be once Keyveil is reloaded.
  const texts = new Map(NOTICES.map((notice) => [notice, textOf(`guard_${notice}`)]));
  let wasSent = false;
  const fill = beginGuardedFill({
    guardFor: (secret) => guards.start(secret, { username }),
    maySend,
    isPatient: () => patient,
    onSent(field, secret, suffix) {
      wasSent = true;
      dropNotice();
      report('guard.sent', { suffix });
      keepOutOfUrl(field, secret);
    },
    onEvent(event) {
      if (event !== 'decoyLeft') return showNotice(texts.get(event) ?? '', event);
      patient = true;
      report('guard.decoyLeft');
    },
  });
  const reminding = setInterval(() => report('guard.decoyWaits'), REMIND_MS);
  fill.signal.addEventListener('abort', () => {
    clearInterval(reminding);
    if (!wasSent) report('guard.neverSent');
  });
  return fill;
}

/** Null without the guard's script. `input` has passed the background's checks, with its form's targets. */
export function guardedFillFor(input: HTMLInputElement, username: string): GuardedFill | null {
  if (!world.keyveilGuard) return null;
  for (const target of formTargetsOf(input)) allowedOrigins.add(originOf(target));
  if (!current || current.signal.aborted) current = begin(world.keyveilGuard, username);
  return current;
}

/** `isLogin` must be sure when the member has not asked: a settings form would be saved without its password. */
export function clearLogin(isLogin: (input: HTMLInputElement) => boolean): void {
  const guards = [...(world.keyveilGuard?.running().values() ?? [])];
  const input = guards.length > 0 && !current?.isSending() && findLogin(document, isRendered)?.password;
  if (!input || !guards.some((guard) => guard.holds(input)) || !isLogin(input)) return;
  input.value = current?.adopt(input) ?? '';
  for (const guard of guards) guard.release(input);
  announceValue(input);
  showNotice(textOf(input.value ? 'guard_decoy' : 'guard_echo'));
}

export const guardedFillCalls: GuardedFillCalls = {
  bePatient: () => void (patient = true),
  hasSendButton: () => current?.hasSendButton() ?? false,
  hearRequest: (request) => current?.hear(request),
  clearLogin: () => clearLogin(hasLoginButton),
  endGuardedFill: () => current?.end(),
};
