import type { ComponentChildren } from 'preact';
import { useState } from 'preact/hooks';
import type { JobProgress } from '../../../background/binding/jobs.ts';
import type { Organization } from '../../../core/access/organization.ts';
import { say, t } from '../../../locales/t.ts';
import { Button } from '../../shared/Button.tsx';
import { Dialog } from '../../shared/Dialog.tsx';
import { Notice } from '../../shared/Notice.tsx';
import { ProblemNotice } from '../../shared/ProblemNotice.tsx';
import { send } from '../../shared/send.ts';
import { toast } from '../../shared/toast.ts';
import { useAction } from '../../shared/use-action.ts';
import { useAsk } from '../../shared/use-ask.ts';
import { Paged } from '../parts.tsx';
import { itemName } from '../words.ts';

const handled = ({ done, failed }: JobProgress) => done + failed.length;

/** The job that the background is running, whichever page started it. Nothing when there is none. */
export function RunningJob() {
  const progress = useAsk('binding.progress', {}, ['binding']).value;
  if (!progress || progress.total < 2) return null;
  const text = t('binding_progress', { done: handled(progress), total: progress.total });
  return (
    <div class="row wrap">
      <progress class="grow" aria-label={text} value={handled(progress)} max={progress.total} />
      <span class="muted">{text}</span>
      <Button compact onClick={() => send('binding.stop', {})}>
        {t('binding_stop')}
      </Button>
    </div>
  );
}

function Outcome({ organization, result }: { organization: Organization; result: JobProgress }) {
  const { done, total, failed } = result;
  return (
    <>
      {handled(result) < total && <Notice>{t('binding_stopped', { done, total })}</Notice>}
      {failed.length > 0 && (
        <Notice tone="danger" title={t('binding_failed', { count: failed.length })}>
          <Paged entries={failed} size={5}>
            {(shown) => (
              <ul>
                {shown.map(({ id, problem }) => (
                  <li key={id}>
                    <bdi>{itemName(organization.items.find((item) => item.id === id))}</bdi>: {say(problem)}
                  </li>
                ))}
              </ul>
            )}
          </Paged>
        </Notice>
      )}
    </>
  );
}

/** How **Fix** puts a dialog of device binding under its own title and button, below its choice of remedies. */
export interface AsRemedy {
  title?: string;
  verb?: string;
  lead?: ComponentChildren;
}

interface Props extends AsRemedy {
  organization: Organization;
  title: string;
  verb: string;
  danger?: boolean;
  /** Why it cannot start. */
  denied?: string | null;
  /** May be called again, to go on after a stop or a failure. */
  start: () => Promise<JobProgress | void>;
  /** Said when all went well, and the dialog closes. */
  success: string;
  onClose: () => void;
  /** What will happen. */
  children: ComponentChildren;
}

/** A preview, and then the work with its progress. Closing it does not stop the work. */
export function JobDialog({ organization, start, onClose, children, ...props }: Props) {
  const { run, busy, problem } = useAction();
  const [result, setResult] = useState<JobProgress | null>(null);

  async function work() {
    setResult(null);
    const outcome = await start();
    if (outcome && outcome.done < outcome.total) return setResult(outcome);
    toast(props.success);
    onClose();
  }

  const stopped = result && handled(result) < result.total;
  return (
    <Dialog wide title={props.title} onClose={onClose}>
      {props.lead}
      {children}
      <div class="stack manage-foot">
        {busy && <RunningJob />}
        {result && <Outcome organization={organization} result={result} />}
        <ProblemNotice problem={problem} />
        <div class="row wrap end">
          <Button onClick={onClose}>{t(busy || result ? 'admin_close' : 'common_cancel')}</Button>
          <Button
            variant={props.danger ? 'danger' : 'primary'}
            busy={busy}
            denied={busy ? null : props.denied}
            // The second half of a double click on the button that opened this must not start it.
            onClick={({ detail }) => detail < 2 && run(work)}
          >
            {stopped ? t('binding_resume') : props.verb}
          </Button>
        </div>
      </div>
    </Dialog>
  );
}
