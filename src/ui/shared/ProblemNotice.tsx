import { useLayoutEffect, useRef } from 'preact/hooks';
import type { Phrase } from '../../core/problem.ts';
import { say } from '../../locales/t.ts';
import { Notice } from './Notice.tsx';

/** Why something was refused or failed. It scrolls into view, since the button may be far from it. */
export function ProblemNotice({ problem = null }: { problem?: Phrase | null }) {
  const element = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    element.current?.scrollIntoView({ block: 'nearest' });
  }, [problem]);
  return (
    problem && (
      <div ref={element}>
        <Notice tone="danger">{say(problem)}</Notice>
      </div>
    )
  );
}
