import type { ComponentChildren } from 'preact';
import { t } from '../../locales/t.ts';
import { Button } from './Button.tsx';
import { Dialog } from './Dialog.tsx';
import { toast } from './toast.ts';

interface Props {
  title: string;
  report: string | null | undefined;
  rows: number;
  onClose: () => void;
  /** Stands above the report. */
  children: ComponentChildren;
}

function copy(report: string): Promise<void> {
  return navigator.clipboard.writeText(report).then(
    () => toast(t('common_errorReportCopied')),
    () => toast(t('gate_clipboardRefused')),
  );
}

/** Shows the whole report, so that the member sees what they pass on. */
export function ReportDialog({ title, report, rows, onClose, children }: Props) {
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
    <Dialog title={title} onClose={onClose} actions={actions}>
      {children}
      {report && (
        <textarea class="input error-report" readOnly rows={rows} aria-label={title} value={report} />
      )}
    </Dialog>
  );
}
