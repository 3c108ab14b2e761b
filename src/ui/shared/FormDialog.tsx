import type { ComponentChildren } from 'preact';
import { t } from '../../locales/t.ts';
import { Button } from './Button.tsx';
import { Dialog } from './Dialog.tsx';
import { ProblemNotice } from './ProblemNotice.tsx';
import { useAction } from './use-action.ts';

interface Props {
  title: string;
  submitLabel: string;
  /** When it throws, the dialog stays with what was typed, and says why. */
  onSubmit: () => Promise<void>;
  onClose: () => void;
  children: ComponentChildren;
}

export function FormDialog({ title, submitLabel, onSubmit, onClose, children }: Props) {
  const { run, busy, problem } = useAction();
  const actions = (
    <>
      <Button onClick={onClose}>{t('common_cancel')}</Button>
      <Button variant="primary" type="submit" busy={busy}>
        {submitLabel}
      </Button>
    </>
  );
  return (
    <Dialog title={title} onClose={onClose} onSubmit={() => run(onSubmit)} actions={actions}>
      {children}
      <ProblemNotice problem={problem} />
    </Dialog>
  );
}
