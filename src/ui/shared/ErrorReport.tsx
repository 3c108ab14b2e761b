import { say, t } from '../../locales/t.ts';
import { ReportDialog } from './ReportDialog.tsx';
import { useAsk } from './use-ask.ts';

export function ErrorReport({ onClose }: { onClose: () => void }) {
  const { value: report, problem } = useAsk('errors.report', {}, []);
  return (
    <ReportDialog title={t('common_errorReport')} report={report} rows={9} onClose={onClose}>
      {problem && <p>{say(problem)}</p>}
      {report === null && <p>{t('common_noErrors')}</p>}
      {report && <p>{t('common_errorReportHint')}</p>}
    </ReportDialog>
  );
}
