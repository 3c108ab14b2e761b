import type { FunctionComponent } from 'preact';
import { ProblemNotice } from '../shared/ProblemNotice.tsx';
import { useAnswer } from '../shared/use-ask.ts';

/** A screen whose code is fetched when it is first shown, so that the list need not wait for it. */
export function lazy<Props extends object>(
  load: () => Promise<FunctionComponent<Props>>,
): FunctionComponent<Props> {
  return function Lazy(props) {
    const { value: Loaded, problem } = useAnswer('code', load, []);
    if (Loaded) return <Loaded {...props} />;
    return (
      <main>
        <ProblemNotice problem={problem} />
      </main>
    );
  };
}
