import { useState } from 'preact/hooks';
import { phraseOf } from '../../../core/problem.ts';
import { say, t } from '../../../locales/t.ts';
import { Button } from '../../shared/Button.tsx';
import { ReportDialog } from '../../shared/ReportDialog.tsx';
import { send } from '../../shared/send.ts';
import { toast } from '../../shared/toast.ts';
import { useAsk } from '../../shared/use-ask.ts';
import { withReprompt } from '../reprompt.tsx';
import { isToolbarPopup } from '../target-tab.ts';

interface Target {
  id: string;
  tabId: number;
}

function FillReport({ id, tabId, onClose }: Target & { onClose: () => void }) {
  const { value: report, problem } = useAsk('choose.report', { id, tabId }, []);
  return (
    <ReportDialog title={t('choose_report')} report={report} rows={10} onClose={onClose}>
      <p>{problem ? say(problem) : t('choose_reportHint')}</p>
    </ReportDialog>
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
