import type { ComponentChildren } from 'preact';
import { useLayoutEffect, useMemo, useState } from 'preact/hooks';
import type { Organization } from '../../../core/access/organization.ts';
import type { Change } from '../../../core/audit/plan/change.ts';
import { refusalOf } from '../../../core/audit/plan/permit.ts';
import { digestOf, previewOf } from '../../../core/audit/plan/preview.ts';
import { stepsOf } from '../../../core/audit/plan/steps.ts';
import type { Phrase } from '../../../core/problem.ts';
import { say, t } from '../../../locales/t.ts';
import { Button } from '../../shared/Button.tsx';
import { Dialog } from '../../shared/Dialog.tsx';
import { Notice } from '../../shared/Notice.tsx';
import { send } from '../../shared/send.ts';
import { toast } from '../../shared/toast.ts';
import { useAction } from '../../shared/use-action.ts';
import { Sentence } from '../parts.tsx';
import type { ViewProps } from '../view.ts';
import { PreviewPane } from './PreviewPane.tsx';

export interface DialogProps {
  view: ViewProps;
  onClose: () => void;
}

interface Props extends DialogProps {
  title: string;
  change: Change;
  /** The text of the button that saves; "Save" by default. */
  verb?: string;
  danger?: boolean;
  /** Why it cannot be saved yet. */
  denied?: string | null;
  /** Stays above both the form and the preview. */
  lead?: ComponentChildren;
  /** The form. Without one, the dialog opens on the preview. */
  children?: ComponentChildren;
  /** More buttons at the foot of the form. */
  actions?: ComponentChildren;
}

const REFRESH_PATIENCE_MS = 5000;

/** The one way to save a change to the organisation, so that none is saved without its preview. */
export function ChangeDialog({ view, change, children: form, onClose, ...props }: Props) {
  const { organization, subject, local, verdicts } = view;
  const [previewing, setPreviewing] = useState(!form);
  const [refusal, setRefusal] = useState<Phrase | null>(null);
  const [savedOver, setSavedOver] = useState<Organization | null>(null);
  const saving = useAction();
  const typed = JSON.stringify(change);
  const preview = useMemo(
    () => (previewing ? previewOf(organization, stepsOf(organization, change)) : null),
    [previewing, organization, typed],
  );

  useLayoutEffect(() => setRefusal(null), [typed]);

  function showPreview() {
    const refused = refusalOf(subject, organization, stepsOf(organization, change));
    setRefusal(refused);
    setPreviewing(!refused);
  }

  async function save(previewed: number) {
    await send('manage.save', { organizationId: organization.id, change, previewed });
    setSavedOver(organization);
  }

  // Closes once the page shows the result, so that the next change does not start from the old state.
  useLayoutEffect(() => {
    if (!savedOver) return;
    const finish = () => {
      toast(t('manage_saved'));
      onClose();
    };
    if (savedOver !== organization) return finish();
    const timer = setTimeout(finish, REFRESH_PATIENCE_MS);
    return () => clearTimeout(timer);
  }, [savedOver, organization]);

  function back() {
    saving.clear();
    setPreviewing(false);
  }

  const problem = previewing ? saving.problem : refusal;
  const actions = (
    <>
      {!previewing && props.actions}
      <span class="grow" />
      <Button onClick={onClose}>{t('common_cancel')}</Button>
      {previewing && form && <Button onClick={back}>{t('manage_back')}</Button>}
      {preview ? (
        <Button
          key="save"
          variant={props.danger ? 'danger' : 'primary'}
          busy={saving.busy || savedOver !== null}
          denied={props.denied}
          // The second half of a double click on "Preview changes" must not save.
          onClick={({ detail }) => detail < 2 && saving.run(() => save(digestOf(preview)))}
        >
          {props.verb ?? t('manage_save')}
        </Button>
      ) : (
        <Button key="preview" type="submit" variant="primary" denied={props.denied}>
          {t('manage_preview')}
        </Button>
      )}
    </>
  );

  return (
    <Dialog wide title={props.title} onClose={onClose} onSubmit={form ? showPreview : undefined}>
      {props.lead}
      {form && (
        <div class="stack" hidden={previewing}>
          {form}
        </div>
      )}
      {preview && (
        <PreviewPane preview={preview} expectations={verdicts.map(({ expectation }) => expectation)} />
      )}
      {preview && local.problem && (
        <Notice tone="warning" title={t('manage_unchecked')}>
          {say(local.problem)}
        </Notice>
      )}
      <div class="stack manage-foot">
        {problem && (
          <Notice tone="danger">
            <Sentence phrase={problem} />
          </Notice>
        )}
        <div class="row wrap end">{actions}</div>
      </div>
    </Dialog>
  );
}
