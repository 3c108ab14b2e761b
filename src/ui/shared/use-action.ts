import { useState } from 'preact/hooks';
import { type Phrase, phraseOf } from '../../core/problem.ts';

export interface Action {
  /** Never rejects: a failure becomes `problem`, and the result is then undefined. */
  run: <Result>(work: () => Promise<Result>) => Promise<Result | undefined>;
  busy: boolean;
  problem: Phrase | null;
  clear: () => void;
}

/** The state of something that the member set off: under way, or why it failed. */
export function useAction(): Action {
  const [busy, setBusy] = useState(false);
  const [problem, setProblem] = useState<Phrase | null>(null);

  async function run<Result>(work: () => Promise<Result>) {
    setBusy(true);
    setProblem(null);
    try {
      return await work();
    } catch (error) {
      setProblem(phraseOf(error));
    } finally {
      setBusy(false);
    }
  }

  return { run, busy, problem, clear: () => setProblem(null) };
}
