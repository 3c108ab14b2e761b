// A guarded fill in one document. Its fields hold decoys, and the secrets wait here, where the page's scripts
// cannot reach. They change places as the login is sent, and change back when it has left.
import type { PageRequest, Slot } from '../../core/page-protocol.ts';
import { makeDecoy } from '../../core/swap/decoy.ts';
import { formOf } from '../find/form.ts';
import { allControls, isA, isInput, lineage } from '../find/tree.ts';
import { isRendered } from '../find/visible.ts';
import type { Guard } from '../guard/guard.ts';
import { SENDING_MARK } from '../guard/handle.ts';
import { announceValue, leave } from '../typing.ts';
import { followEdits } from './decoy-edits.ts';
import { leadsElsewhere, sendButtonOf, sendsLogin, takesEnter, targetOf } from './send-controls.ts';
import { beginSending, type Sending, TELLING_LENGTH } from './sending.ts';

/** Long enough for a captcha. */
const WAITS_MS = 180_000;
const DRAWS = 8;
/**
 * How often the page gets the password with no press by the member in between. One that sends at each change
 * of its field hears the decoy come back, and would go on until the site locks the account.
 */
const UNASKED_SENDS = 2;

/** What the member or the background must hear of. */
export type GuardedFillEvent = 'decoy' | 'edit' | 'expired' | 'stopped' | 'repeated' | 'decoyLeft';

export interface GuardedFillOptions {
  guardFor(secret: string): Guard;
  /** Asked at each send. When it is false, the fill ends and the login is held back. */
  maySend(input: HTMLInputElement): boolean;
  /** The secret has gone into this field, with `suffix` after it. */
  onSent(field: HTMLInputElement, secret: string, suffix: string): void;
  onEvent(event: GuardedFillEvent): void;
  isPatient(): boolean;
}

export interface GuardedFill {
  /** Aborts when the fill has ended. */
  signal: AbortSignal;
  /** Keeps the secret for this input, and returns the decoy to type there. */
  add(slot: Slot, input: HTMLInputElement, secret: string): string;
  /** Puts the secrets in. False when the login must not be sent. */
  send(): boolean;
  isSending(): boolean;
  putDecoysBack(): void;
  /** The decoy to write over a secret that the page has put in a new input, which is the login's from then on. */
  adopt(input: HTMLInputElement): string | undefined;
  hasSendButton(): boolean;
  hear(request: PageRequest): void;
  end(): void;
}

interface Box {
  input: HTMLInputElement;
  /** The elements close around the input, where an eye button puts its twin. */
  around: Element[];
  decoy: string;
  secret: string;
}

const inputs = () => allControls(document).filter(isInput);

/** Any other copy of the decoy, such as a hidden one, is for the page's own handlers to keep in step. */
function standsIn(field: HTMLInputElement, { input, around }: Box): boolean {
  if (field === input || field.type === 'password' || (field.name && field.name === input.name)) return true;
  return !isRendered(input) && around.some((element) => element.contains(field));
}

export function beginGuardedFill(options: GuardedFillOptions): GuardedFill {
  const life = new AbortController();
  const listening = { capture: true, signal: life.signal };
  const boxes = new Map<Slot, Box>();
  let sending: Sending | undefined;
  let expiry: ReturnType<typeof setTimeout> | undefined;
  let pressed: Element | null = null;
  let unaskedSends = 0;
  const edits = followEdits(
    () => [...boxes.values()].map(({ decoy }) => decoy),
    () => options.onEvent('edit'),
  );

  const holdsDecoy = (text: string) => [...boxes.values()].some(({ decoy }) => text.includes(decoy));
  const someInput = (test: (input: HTMLInputElement) => boolean) =>
    [...boxes.values()].some(({ input }) => test(input));

  /** The box's input, and what stands in for it. Once the member has pasted a decoy, a stand-in may be their doing. */
  function holdersOf(box: Box): HTMLInputElement[] {
    const fields = edits.wasDecoyPasted() ? [box.input] : inputs().filter((field) => standsIn(field, box));
    const holders = fields.filter(({ value }) => value.startsWith(box.decoy));
    if (!box.input.isConnected) box.input = holders.find(isRendered) ?? holders[0] ?? box.input;
    return holders;
  }

  function send(by: 'member' | 'page'): boolean {
    if (sending) {
      sending.renew();
      return true;
    }
    const swaps = [...boxes.values()].flatMap((box) => holdersOf(box).map((field) => ({ field, box })));
    // The member has typed a password of their own.
    if (swaps.length === 0) return true;
    if (!swaps.every(({ box }) => options.maySend(box.input))) {
      end();
      options.onEvent('stopped');
      return false;
    }
    if (by === 'page' && ++unaskedSends > UNASKED_SENDS) {
      options.onEvent('repeated');
      return false;
    }
    const fields = swaps.map(({ field }) => field);
    const before = new Set(inputs());
    sending = beginSending({
      fields,
      patient: options.isPatient(),
      secrets: swaps.map(({ box }) => box.secret),
      isSendingInput,
      onOver() {
        sending = undefined;
        // The page may have copied the password into a hidden input. One of the next screen is not the login's.
        const isLogins = (input: HTMLInputElement) =>
          before.has(input) || fields.some(({ form }) => form && form === input.form);
        const carriers = inputs().filter((input) => input.type === 'hidden' && isLogins(input));
        for (const box of boxes.values()) swapBack(box, [...new Set([...fields, ...carriers])]);
        for (const field of fields) field.removeAttribute(SENDING_MARK);
        for (const { box } of swaps) options.guardFor(box.secret).check();
      },
    });
    for (const { field, box } of swaps) {
      const guard = options.guardFor(box.secret);
      const suffix = field.value.slice(box.decoy.length);
      guard.widen(suffix);
      options.onSent(field, box.secret, suffix);
      field.toggleAttribute(SENDING_MARK, true);
      field.value = box.secret + suffix;
      guard.check();
    }
    fields.forEach(announceValue);
    // Some pages take a value only when its field is left. A framework has rendered it by then.
    queueMicrotask(() => fields.forEach(leave));
    return true;
  }

  function swapBack({ secret, decoy }: Box, fields: HTMLInputElement[]): void {
    // An input drops line breaks.
    const written = secret.replace(/[\r\n]/g, '');
    const isOurs = (field: HTMLInputElement) =>
      field.hasAttribute(SENDING_MARK) || written.length >= TELLING_LENGTH;
    const holders = fields.filter((field) => field.value.startsWith(written) && isOurs(field));
    for (const field of holders) {
      field.value = decoy + field.value.slice(written.length);
      options.guardFor(secret).release(field);
    }
    holders.forEach(announceValue);
  }

  function isSendingInput(event: Event): boolean {
    if (event instanceof InputEvent) return event.inputType === 'insertLineBreak';
    // A click that a key caused, which was let through before it.
    if (event.type === 'click' && (event as MouseEvent).detail === 0) return true;
    const target = targetOf(event);
    return (event instanceof MouseEvent && event.button === 0 && target === pressed) || sends(event, target);
  }

  function sends(event: Event, target: Element | null): boolean {
    if (!target) return false;
    const isButtonPress = () => someInput((input) => sendsLogin(target, input, options.isPatient()));
    if (event instanceof MouseEvent) return event.button === 0 && isButtonPress();
    const { key, isComposing } = event as KeyboardEvent;
    if (key === 'Enter' && !isComposing && someInput((input) => takesEnter(target, input))) return true;
    return (key === 'Enter' || key === ' ') && isButtonPress();
  }

  function holdBack(event: Event): void {
    event.preventDefault();
    event.stopImmediatePropagation();
    // Or the click that ends this press would send the emptied form.
    if (event.type === 'pointerdown') addEventListener('click', holdBack, { capture: true, once: true });
  }

  // Some buttons act when they go down, and a field that loses the focus to one may be read then.
  function onPress(event: Event): void {
    if (event.isTrusted) unaskedSends = 0;
    for (const box of boxes.values()) if (!box.input.isConnected) holdersOf(box);
    const target = targetOf(event);
    if (sends(event, target)) {
      pressed = target;
      if (!send(event.isTrusted ? 'member' : 'page')) holdBack(event);
    } else if (event.type === 'click') setTimeout(explainIfShown);
  }

  /** After the eye button, the member must not take the decoy for the password. */
  function explainIfShown(): void {
    if (inputs().some((input) => input.type === 'text' && holdsDecoy(input.value))) options.onEvent('decoy');
  }

  const formHoldsDecoy = (form: EventTarget | null) =>
    [...boxes.values()].some((box) => holdersOf(box).some((field) => formOf(field) === form));

  function onSubmit(event: Event): void {
    const { submitter } = event as SubmitEvent;
    if (!formHoldsDecoy(event.target) || (submitter && leadsElsewhere(submitter))) return;
    if (!send('page')) holdBack(event);
  }

  /** `form.submit()` fires no submit event. Its navigation is stopped, and started again with the password. */
  function onNavigate(event: NavigateEvent): void {
    const { formData, sourceElement: form } = event;
    if (!formData) return;
    // Firefox does not let an extension's script iterate over the page's form data.
    let sent = '';
    formData.forEach((value) => (sent += value));
    if (!holdsDecoy(sent)) return sending?.noteSubmitted();
    if (!isA(form, HTMLFormElement)) return;
    if (sending || !event.cancelable || !formHoldsDecoy(form)) return options.onEvent('decoyLeft');
    event.preventDefault();
    setTimeout(() => send('page') && HTMLFormElement.prototype.submit.call(form));
  }

  function end(): void {
    if (life.signal.aborted) return;
    sending?.end();
    life.abort();
    clearTimeout(expiry);
    for (const field of inputs().filter(({ value }) => holdsDecoy(value))) {
      field.value = '';
      announceValue(field);
    }
    boxes.clear();
  }

  for (const type of ['pointerdown', 'click', 'keydown']) addEventListener(type, onPress, listening);
  for (const type of ['beforeinput', 'input']) addEventListener(type, edits.hear, listening);
  addEventListener('submit', onSubmit, listening);
  addEventListener('pagehide', end, listening);
  window.navigation?.addEventListener('navigate', onNavigate, listening);

  return {
    signal: life.signal,
    add(slot, input, secret) {
      sending?.end();
      unaskedSends = 0;
      // Boxes for one character each must not draw the same decoy, by which a box is known.
      const draws = Array.from({ length: DRAWS }, () => makeDecoy(input));
      const decoy = draws.find((each) => !holdsDecoy(each)) ?? makeDecoy(input);
      boxes.set(slot, { input, around: lineage(input).slice(1, 4), decoy, secret });
      // A submit event does not leave its shadow root.
      const root = formOf(input)?.getRootNode();
      if (root && root !== document) root.addEventListener('submit', onSubmit, listening);
      clearTimeout(expiry);
      expiry = setTimeout(() => {
        const wasOnView = someInput((own) => isRendered(own) && holdsDecoy(own.value));
        end();
        if (wasOnView) options.onEvent('expired');
      }, WAITS_MS);
      return decoy;
    },
    send: () => send('member'),
    isSending: () => sending !== undefined,
    putDecoysBack: () => sending?.end(),
    adopt(input) {
      const box = [...boxes.values()].find(({ secret }) => input.value === secret);
      if (box) box.input = input;
      return box?.decoy;
    },
    hasSendButton: () => someInput((input) => sendButtonOf(input) !== undefined),
    hear(request) {
      sending?.hear(request);
      if (request.content && holdsDecoy(request.content)) options.onEvent('decoyLeft');
    },
    end,
  };
}
