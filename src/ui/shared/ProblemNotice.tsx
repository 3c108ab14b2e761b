import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Phrase } from '../../core/problem.ts';
import { say, t } from '../../locales/t.ts';
import { Button } from './Button.tsx';
import { ErrorReport } from './ErrorReport.tsx';
import { Notice } from './Notice.tsx';

/** Why something was refused or failed. It scrolls into view, since the button may be far from it. */
export function ProblemNotice({ problem = null }: { problem?: Phrase | null }) {
  const element = useRef<HTMLDivElement>(null);
  const [reporting, setReporting] = useState(false);
  useLayoutEffect(() => {
    element.current?.scrollIntoView({ block: 'nearest' });
  }, [problem]);
  const actions = problem?.key === 'common_unexpected' && (
    <Button compact onClick={() => setReporting(true)}>
      {t('common_errorReport')}
    </Button>
  );
  return (
    problem && (
      <div ref={element}>
        <Notice tone="danger" actions={actions}>
          {say(problem)}
        </Notice>
        {reporting && <ErrorReport onClose={() => setReporting(false)} />}
      </div>
    )
  );
}
