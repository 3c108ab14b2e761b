import type { Wanted } from '../core/page-protocol.ts';
import { findBoxes } from './boxes.ts';
import { type Control, shadowOf } from './find/tree.ts';
import { report } from './notice.ts';

const SHORTEST_PAUSE_MS = 100;
const LONGEST_PAUSE_MS = 2000;
/** The pause after a look, in multiples of the time it took, so that a busy page is not slowed. */
const PAUSE_FACTOR = 50;
const REVEALING_EVENTS = ['transitionend', 'animationend', 'focusin', 'load', 'toggle'];

let watch: AbortController | undefined;

function observeTree(observer: MutationObserver, root: Document | ShadowRoot): void {
  observer.observe(root, { childList: true, subtree: true, attributes: true });
  for (const element of root.querySelectorAll('*')) {
    const shadow = shadowOf(element);
    if (shadow) observeTree(observer, shadow);
  }
}

/** Looks for the login's next step each time the page changes. There is no look without a change. */
export function watchSteps(request: { wanted: Wanted; ms: number } | null): void {
  watch?.abort();
  if (!request) return;
  watch = new AbortController();
  const signal = AbortSignal.any([watch.signal, AbortSignal.timeout(request.ms)]);
  let reported: Control[] = [];
  let pause = SHORTEST_PAUSE_MS;
  let timer: ReturnType<typeof setTimeout> | undefined;

  const look = () => {
    timer = undefined;
    if (signal.aborted) return;
    const began = performance.now();
    const { bySlot, standIn = [] } = findBoxes(request.wanted);
    const boxes = [...bySlot.values(), standIn].flat();
    if (boxes.some((box) => !reported.includes(box))) report('fill.stepSeen');
    reported = boxes;
    observer.takeRecords();
    observeTree(observer, document);
    pause = Math.min(
      Math.max(SHORTEST_PAUSE_MS, (performance.now() - began) * PAUSE_FACTOR),
      LONGEST_PAUSE_MS,
    );
  };
  const changed = () => {
    // One change is enough to know: the rest are not recorded until the next look.
    observer.disconnect();
    timer ??= setTimeout(look, pause);
  };
  const observer = new MutationObserver(changed);
  signal.addEventListener('abort', () => observer.disconnect());
  for (const type of REVEALING_EVENTS) document.addEventListener(type, changed, { capture: true, signal });
  look();
}
