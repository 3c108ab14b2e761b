const RANGE = 2 ** 32;

/** A uniform integer from 0 up to, but not including, `bound`. */
export function randomBelow(bound: number): number {
  // Draws from the last, incomplete round of `bound` are thrown away: they would favour low numbers.
  const limit = RANGE - (RANGE % bound);
  for (;;) {
    const [draw = limit] = crypto.getRandomValues(new Uint32Array(1));
    if (draw < limit) return draw % bound;
  }
}

export function pick(choices: ArrayLike<string>, count: number): string[] {
  return Array.from({ length: count }, () => choices[randomBelow(choices.length)] ?? '');
}

/** Every order is equally likely. */
export function shuffled(parts: readonly string[]): string[] {
  const result: string[] = [];
  for (const part of parts) result.splice(randomBelow(result.length + 1), 0, part);
  return result;
}
