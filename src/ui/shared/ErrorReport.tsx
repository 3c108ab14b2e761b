import { say, t } from '../../locales/t.ts';
import { Button } from './Button.tsx';
import { Dialog } from './Dialog.tsx';
import { toast } from './toast.ts';
import { useAsk } from './use-ask.ts';

function copy(report: string): Promise<void> {
  return navigator.clipboard.writeText(report).then(
    () => toast(t('common_errorReportCopied')),
    () => toast(t('gate_clipboardRefused')),
  );
}

/** Shows the whole report, so that the member sees what they pass on. */
export function ErrorReport({ onClose }: { onClose: () => void }) {
  const { value: report, problem } = useAsk('errors.report', {}, []);
  const actions = (
    <>
      <Button onClick={onClose}>{t('common_close')}</Button>
      {report && (
        <Button variant="primary" icon="copy" onClick={() => copy(report)}>
          {t('common_copyErrorReport')}
        </Button>
      )}
    </>
  );
  return (
    <Dialog title={t('common_errorReport')} onClose={onClose} actions={actions}>
      {problem && <p>{say(problem)}</p>}
      {report === null && <p>{t('common_noErrors')}</p>}
      {report && (
        <>
          <p>{t('common_errorReportHint')}</p>
          <textarea
            class="input error-report"
            readOnly
            rows={9}
            aria-label={t('common_errorReport')}
            value={report}
          />
        </>
      )}
    </Dialog>
  );
}
