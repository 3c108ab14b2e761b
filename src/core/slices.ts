// Long work that leaves the thread free in between, so that the background goes on answering.

/** Work that yields wherever it can be interrupted. */
export type Steps<Result> = Generator<void, Result>;

/** An answer to the popup takes several turns, and each can wait for a slice. */
export const SLICE_MS = 8;

export function nextTask(): Promise<void> {
  // A timer would be clamped to 4 ms.
  const { port1, port2 } = new MessageChannel();
  port2.postMessage(null);
  return new Promise((resolve) => {
    port1.addEventListener('message', () => resolve(port1.close()));
    port1.start();
  });
}

/** Call what it returns between steps: it gives a promise to wait for when a slice is used up. */
export function slicer(): () => Promise<void> | undefined {
  let ends = performance.now() + SLICE_MS;
  return () => {
    if (performance.now() < ends) return;
    return nextTask().then(() => void (ends = performance.now() + SLICE_MS));
  };
}

export async function inSlices<Result>(steps: Steps<Result>): Promise<Result> {
  const pause = slicer();
  for (let step = steps.next(); ; step = steps.next()) {
    if (step.done) return step.value;
    await pause();
  }
}

export function atOnce<Result>(steps: Steps<Result>): Result {
  for (let step = steps.next(); ; step = steps.next()) if (step.done) return step.value;
}
