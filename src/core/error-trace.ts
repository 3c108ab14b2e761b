/** What may be kept of an unexpected error. Its message is not: that can quote the data it choked on. */
export interface ErrorTrace {
  name: string;
  /** Places in Keyveil's own scripts, the innermost first, as `file:line:column`. */
  frames: string[];
}

export const ERROR_NAME = /^[A-Za-z]{1,40}$/;
export const FRAME = /^[\w/-]{1,80}\.js:\d{1,7}:\d{1,7}$/;
export const MOST_FRAMES = 10;

/** The end of a stack's line, in V8 and in Firefox. A function's name is left out, since data can supply it. */
const OWN_PLACE = /-extension:\/\/[\w-]+\/([^\s()]+)\)?$/gm;

export function traceOf(error: unknown): ErrorTrace {
  if (!(error instanceof Error)) return { name: typeof error, frames: [] };
  // V8 repeats the message above the frames.
  const stack = (error.stack ?? '').replace(error.message, '');
  const frames = [...stack.matchAll(OWN_PLACE)]
    .map(([, place = '']) => place)
    .filter((place) => FRAME.test(place));
  return { name: ERROR_NAME.test(error.name) ? error.name : 'Error', frames: frames.slice(0, MOST_FRAMES) };
}
