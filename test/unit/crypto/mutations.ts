import * as fc from 'fast-check';
import { rounds } from '../../harness/rounds.ts';

export const fuzzing = { seed: 20_260_808, numRuns: rounds(5000) };

/** Random bytes, and valid bytes with a few stretches replaced, which get further into a parser. */
export function mutationsOf(valid: Uint8Array) {
  const edit = fc.tuple(fc.nat(valid.length), fc.nat(6), fc.uint8Array({ maxLength: 6 }));
  const mutated = fc.array(edit, { minLength: 1, maxLength: 4 }).map((edits) => {
    const bytes = [...valid];
    for (const [at, removed, added] of edits) bytes.splice(at, removed, ...added);
    return Uint8Array.from(bytes);
  });
  return fc.oneof({ arbitrary: mutated, weight: 4 }, fc.uint8Array({ maxLength: 200, size: 'max' }));
}
