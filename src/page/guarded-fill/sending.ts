// The moment for which the password is in the page: from the member's press until the login has left.
import type { PageRequest } from '../../core/page-protocol.ts';
import { findCodeBoxes } from '../find/code.ts';
import { activeElement } from '../find/tree.ts';
import { isRendered } from '../find/visible.ts';
import { ENTER, pressKey, submitImplicitly } from '../typing.ts';

/** With no sign of the login, as when the page hashes it or uses a WebSocket. It may read the field late. */
const UNSEEN_MS = 2500;
/** While a request is under way that the page may be waiting for, such as one for a token. */
const WAITING_MS = 10_000;
/** On a page that has sent a decoy before. */
const PATIENT_MS = 20_000;
/** The reply to a login can make the page read the field again, or move on to a step that will. */
const AFTER_LEAVING_MS = 1500;
const AFTER_REPLY_MS = 300;
/** A step that asks for a one-time code often sends the password again, as soon as the code is complete. */
const CODE_STEP_MS = 60_000;
/** A shorter secret could turn up in any text by chance. */
export const TELLING_LENGTH = 8;
const TICK_MS = 50;

const MEMBER_INPUT =
  `keydown keypress keyup beforeinput paste pointerdown pointerup mousedown mouseup click dblclick
  auxclick contextmenu dragstart drop`.split(/\s+/);

interface SendingOptions {
  fields: HTMLInputElement[];
  patient: boolean;
  secrets: string[];
  /** Whether the event belongs to the press that sends the login. */
  isSendingInput(event: Event): boolean;
  onOver(): void;
}

export interface Sending {
  /** The member pressed again. */
  renew(): void;
  hear(request: PageRequest): void;
  /** The browser has read the form, and is sending it. */
  noteSubmitted(): void;
  end(): void;
}

function carries(content: string, secret: string): boolean {
  const spellings = [
    secret,
    JSON.stringify(secret).slice(1, -1),
    new URLSearchParams({ '': secret }).toString().slice(1),
  ];
  return secret.length >= TELLING_LENGTH && spellings.some((spelling) => content.includes(spelling));
}

/** Stops the member's input while the fields are on view, and calls `onOver` when the password must go. */
export function beginSending({ fields, patient, secrets, isSendingInput, onOver }: SendingOptions): Sending {
  const life = new AbortController();
  const listening = { capture: true, signal: life.signal };
  const underWay = new Set<string>();
  let pressedAt = performance.now();
  let leftAt = Infinity;
  let lastReplyAt = -Infinity;
  const focused = fields.find((field) => field === activeElement(document));
  const isOnView = () => fields.some(isRendered);

  function isOver(now: number): boolean {
    const isQuiet = underWay.size === 0 && now > lastReplyAt + AFTER_REPLY_MS;
    const hasLeft = leftAt < now && (isQuiet || (!patient && now > leftAt + AFTER_LEAVING_MS));
    const longest = patient ? PATIENT_MS : isQuiet ? UNSEEN_MS : WAITING_MS;
    if (!hasLeft && now < pressedAt + longest) return false;
    return isOnView() || now > pressedAt + CODE_STEP_MS || findCodeBoxes(document).length === 0;
  }

  const ticking = setInterval(() => isOver(performance.now()) && end(), TICK_MS);

  function end(): void {
    if (life.signal.aborted) return;
    life.abort();
    clearInterval(ticking);
    onOver();
    if (document.activeElement === document.body) focused?.focus({ preventScroll: true });
  }

  /** The guard has made the field inert, which takes the focus from it while its Enter is still down. */
  function passEnterOn(event: KeyboardEvent, field: HTMLInputElement): void {
    event.stopImmediatePropagation();
    if (pressKey(field, event.type as 'keypress' | 'keyup', 'Enter', ENTER) && event.type === 'keypress')
      submitImplicitly(field);
  }

  function block(event: Event): void {
    if (!event.isTrusted) return;
    const endsEnter = event instanceof KeyboardEvent && event.key === 'Enter' && event.type !== 'keydown';
    if (endsEnter && focused && !focused.matches(':focus')) return passEnterOn(event, focused);
    if (!isOnView() || isSendingInput(event)) return;
    event.preventDefault();
    event.stopImmediatePropagation();
  }

  for (const type of MEMBER_INPUT) addEventListener(type, block, listening);
  // The browser has refused the form, so nothing leaves, and the member has something to mend.
  for (const { form } of fields) form?.addEventListener('invalid', () => setTimeout(end), listening);

  return {
    renew() {
      pressedAt = performance.now();
      leftAt = Infinity;
    },
    hear({ id, content }) {
      if (content === null) {
        if (underWay.delete(id)) lastReplyAt = performance.now();
        return;
      }
      underWay.add(id);
      if (secrets.some((secret) => carries(content, secret))) leftAt = Math.min(leftAt, performance.now());
    },
    noteSubmitted: () => void (leftAt = performance.now()),
    end,
  };
}
