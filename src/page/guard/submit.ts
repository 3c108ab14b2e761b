import { listen } from './browser-controls.ts';
import { isElement, type TextControl, type Tree } from './trees.ts';

const BUTTON = 'button, a, [role=button], input[type=button], input[type=submit], input[type=image]';
/** How far up from a field its sign-in button can be, when there is no form to say. */
const FORMLESS_DEPTH = 4;
const REQUEST_WAIT_MS = 10_000;

function parentOf(node: Node): Node | null {
  return node.parentNode ?? (node as ShadowRoot).host ?? null;
}

/** Whether an event passed through what holds the field: its form, or else a near ancestor. */
function passesNear(event: Event, field: TextControl): boolean {
  const path = event.composedPath();
  if (field.form) return path.includes(field.form);
  let node = parentOf(field);
  for (let depth = 0; node && depth < FORMLESS_DEPTH; depth++, node = parentOf(node)) {
    if (path.includes(node)) return true;
  }
  return false;
}

export interface SubmitWatch {
  add(tree: Tree): void;
  /** The last press was not a sign-in after all: it was the eye button, or came before a new fill. */
  forgetPress(): void;
}

/**
 * Tells when the login was sent. A form says so itself. Without one, a press on a button near the
 * field, or Enter in it, counts once a request that started after it has come back.
 */
export function watchSubmit(held: Set<TextControl>, onSubmit: () => void, signal: AbortSignal): SubmitWatch {
  let pressedAt = -Infinity;
  const requests = new PerformanceObserver((list) => {
    const sent = (list.getEntries() as PerformanceResourceTiming[]).some(
      ({ initiatorType, startTime }) =>
        /^(fetch|xmlhttprequest|iframe)$/.test(initiatorType) &&
        startTime >= pressedAt - 1 &&
        startTime < pressedAt + REQUEST_WAIT_MS,
    );
    if (sent) onSubmit();
  });
  requests.observe({ type: 'resource' });
  signal.addEventListener('abort', () => requests.disconnect());

  function hear(event: Event, target: TextControl | null): void {
    if (![...held].some((field) => passesNear(event, field))) return;
    if (event.type === 'submit') return onSubmit();
    const pressed =
      event.type === 'click'
        ? event.composedPath().some((node) => isElement(node as Node) && (node as Element).matches(BUTTON))
        : target !== null && (event as KeyboardEvent).key === 'Enter';
    if (pressed) pressedAt = performance.now();
  }

  return {
    add: (tree) => listen(tree, ['submit', 'click', 'keydown'], hear, signal),
    forgetPress: () => void (pressedAt = -Infinity),
  };
}
