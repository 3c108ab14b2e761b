import { useState } from 'preact/hooks';
import { phraseOf } from '../../../core/problem.ts';
import { say, t } from '../../../locales/t.ts';
import { Button } from '../../shared/Button.tsx';
import { Dialog } from '../../shared/Dialog.tsx';
import { send } from '../../shared/send.ts';
import { toast } from '../../shared/toast.ts';
import { useAsk } from '../../shared/use-ask.ts';
import { withReprompt } from '../reprompt.tsx';
import { isToolbarPopup } from '../target-tab.ts';

interface Target {
  id: string;
  tabId: number;
}

/** Shows the whole report, so that the member sees what they pass on. */
function FillReport({ id, tabId, onClose }: Target & { onClose: () => void }) {
  const { value: report, problem } = useAsk('choose.report', { id, tabId }, []);
  const copy = (text: string) =>
    navigator.clipboard.writeText(text).then(
      () => toast(t('common_errorReportCopied')),
      () => toast(t('gate_clipboardRefused')),
    );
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
    <Dialog title={t('choose_report')} onClose={onClose} actions={actions}>
      <p>{problem ? say(problem) : t('choose_reportHint')}</p>
      {report && (
        <textarea
          class="input error-report"
          readOnly
          rows={10}
          aria-label={t('choose_report')}
          value={report}
        />
      )}
    </Dialog>
  );
}

export function ReportButton(target: Target) {
  const [open, setOpen] = useState(false);
  return (
    <>
      <Button compact icon="note" onClick={() => setOpen(true)}>
        {t('choose_report')}
      </Button>
      {open && <FillReport {...target} onClose={() => setOpen(false)} />}
    </>
  );
}

export function ChooseButton({ id, tabId, denied }: Target & { denied: string | null }) {
  async function start() {
    try {
      if (!(await withReprompt(id, () => send('choose.start', { id, tabId }).then(() => true)))) return;
    } catch (error) {
      return toast(say(phraseOf(error)));
    }
    if (isToolbarPopup()) window.close();
    else toast(t('choose_goToPage'));
  }
  return (
    <Button compact icon="edit" denied={denied} onClick={start}>
      {t('choose_title')}
    </Button>
  );
}
