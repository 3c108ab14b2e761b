import type { ComponentChildren } from 'preact';
import { t } from '../../locales/t.ts';
import { Button } from './Button.tsx';
import { Field } from './Field.tsx';
import { toast } from './toast.ts';

interface Props {
  label: string;
  value: string;
  rows: number;
  hint?: ComponentChildren;
}

/** A text to hand on, such as a code. It is no item's secret: those are copied by the gate. */
export function CopyField({ label, value, rows, hint }: Props) {
  const copy = () =>
    navigator.clipboard.writeText(value).then(
      () => toast(t('binding_copied')),
      () => toast(t('binding_notCopied')),
    );
  return (
    <Field
      label={label}
      hint={hint}
      actions={<Button icon="copy" label={t('binding_copy')} onClick={copy} />}
      control={(tie) => (
        <textarea
          {...tie}
          class="input mono copy-field"
          readOnly
          spellcheck={false}
          rows={rows}
          value={value}
          onFocus={({ currentTarget }) => currentTarget.select()}
        />
      )}
    />
  );
}
