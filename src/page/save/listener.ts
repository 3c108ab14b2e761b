// The script that is in every page while the offer to save is on. It runs only at the member's own keys and
// clicks, and when the background asks.
import type { ListenerCalls, PageState, Submission, Suggestion } from '../../core/listener-protocol.ts';
import { boxOf, followTyping, inputsIn, isMasked, isShown, typed } from './boxes.ts';
import { tell, world } from './world.ts';

const MESSAGES = 'body,h1,h2,[role=alert],[role=status],[class*=error],[class*=alert],[class*=message]';
const BUTTONS = 'a,button,[role=button],[type=submit],[type=button]';
const NAMES_USER = /user|mail|login|account|ident|phone/i;
const LONGEST_MESSAGE = 300;

/** The input that had the focus last. */
let last: HTMLInputElement | undefined;
/** The boxes for a generated password, and the button that offers one until the member types or moves on. */
let awaiting: HTMLInputElement[] = [];
let generateButton: HTMLElement | undefined;

const inputsBeside = ({ form }: HTMLInputElement) =>
  inputsIn(document).filter((input) => input.form === form);

function pageState(): PageState {
  const texts = [...document.querySelectorAll<HTMLElement>(MESSAGES)]
    .filter(isShown)
    .map(({ innerText }) => innerText);
  return {
    loadedAt: performance.timeOrigin,
    messages: texts.filter((text) => text?.length < LONGEST_MESSAGE),
  };
}

/** Of a form without a password, only what may be the username of a login in steps is told. */
function report(by: Submission['by'], button?: HTMLElement | null): void {
  const inputs = last?.isConnected ? inputsBeside(last) : [];
  const hasPassword = inputs.some(isMasked);
  const boxes = inputs
    .filter(
      (input) => hasPassword || NAMES_USER.test(input.type + input.name + input.id + input.autocomplete),
    )
    .map((input) => boxOf(input, true));
  // A web component's button shows the text of its host.
  const text = button?.innerText || ((button?.getRootNode() as ShadowRoot)?.host as HTMLElement)?.innerText;
  const wording = [text, button?.ariaLabel, (button as HTMLInputElement)?.value].join(' ');
  if (boxes[0]) void tell('save.submitted', { by, wording, boxes, ...(hasPassword && pageState()) });
}

async function suggest(input: HTMLInputElement): Promise<void> {
  const inputs = inputsBeside(input).filter(isMasked);
  const suggestion = await tell<Suggestion | null>('save.boxFocused', {
    boxes: inputs.map((each) => boxOf(each)),
    at: inputs.indexOf(input),
  });
  if (!suggestion) return;
  awaiting = inputs.filter((_, at) => suggestion.boxes.includes(at));
  if (input === last && !input.value)
    generateButton = world.keyveilButtons?.showBeside(input, suggestion.label);
}

function hear(event: Event): void {
  if (!event.isTrusted) return;
  const { type } = event;
  const path = event.composedPath() as HTMLElement[];
  const [target] = path;
  if (type === 'submit') {
    // An input inside a web component has no form of its own.
    if (target === (last?.form ?? target)) report(type, (event as SubmitEvent).submitter);
  } else if (type === 'click') {
    const button = path.find((element) => element.matches?.(BUTTONS));
    if (button) report(button.matches('a') ? 'link' : 'button', button);
  } else if (target instanceof HTMLInputElement) {
    last = target;
    generateButton?.remove();
    if (type === 'keydown') {
      const { key } = event as KeyboardEvent;
      if (key === 'Enter') report('submit');
      // It closes a dialog, as a link leaves a page.
      if (key === 'Escape') report('link');
    } else if (type !== 'focusin') followTyping(target, event as InputEvent);
    else if (isMasked(target) && !target.value) void suggest(target);
  }
}

const calls: ListenerCalls = {
  look() {
    if (document.readyState === 'loading') return null;
    const inputs = inputsIn(document);
    return {
      ...pageState(),
      status: (performance.getEntriesByType('navigation') as PerformanceResourceTiming[])[0]?.responseStatus,
      boxes: inputs.filter(isMasked).map((input) => boxOf(input)),
      invalid: inputs.some(({ ariaInvalid }) => ariaInvalid === 'true'),
      awaitsPassword: awaiting.some((input) => isShown(input) && !input.value),
    };
  },
  showOffer: (texts) => world.keyveilButtons?.showNotice(texts),
  putGenerated(password) {
    const inputs = awaiting.filter(isShown);
    for (const input of inputs) {
      typed.set(input, (input.value = password));
      for (const type of ['input', 'change', 'keyup'])
        input.dispatchEvent(new Event(type, { bubbles: true, composed: true }));
    }
    return inputs.length > 0;
  },
};

export function startListener(): void {
  if (world.keyveilListener) return;
  world.keyveilListener = true;
  // Before the page's own handlers, some of which scramble the password as it is sent.
  for (const type of ['focusin', 'beforeinput', 'input', 'keydown', 'click', 'submit'])
    addEventListener(type, hear, true);
  chrome.runtime.onMessage.addListener(
    ({ ask, input }: { ask?: keyof ListenerCalls; input: never }, _sender, reply) => {
      if (ask) reply(calls[ask](input));
    },
  );
}
