import type { ComponentChildren } from 'preact';
import { useState } from 'preact/hooks';
import { t } from '../../../locales/t.ts';
import { Button } from '../../shared/Button.tsx';
import { MASK } from '../../shared/FieldDetail.tsx';
import { TextField } from '../../shared/TextField.tsx';
import { capitalized } from '../../shared/item-labels.ts';
import { useReveal } from '../../shared/use-reveal.ts';

/** How the editor gets at the stored item's secrets. */
export interface Secrets {
  /** Why they cannot be changed or shown. */
  denied: string | null;
  /** Changes whenever the item has been read again. */
  reading: object;
  reveal: (path: string) => Promise<string | undefined>;
}

interface Props {
  label: string;
  noun: string;
  /** Where the stored value is; null when there is none. */
  path: string | null;
  /** Null until the member types, which keeps the stored value. */
  typed: string | null;
  onInput: (typed: string | null) => void;
  secrets: Secrets;
  /** An input would drop the line breaks. */
  multiline?: boolean;
  actions?: ComponentChildren;
}

/** Holds the stored secret only while the member has it revealed. */
export function SecretInput({ label, noun, path, typed, onInput, secrets, multiline, actions }: Props) {
  const stored = useReveal(secrets.reading, async () => (path === null ? undefined : secrets.reveal(path)));
  const [typedShown, setTypedShown] = useState(false);
  const untouched = path !== null && typed === null;
  const shown = untouched ? stored.value !== undefined : typedShown;
  const value = typed ?? stored.value ?? '';

  function input(text: string) {
    setTypedShown(shown);
    onInput(text === '' && path === null ? null : text);
  }

  const buttons = (
    <>
      {(untouched || !multiline) && (
        <Button
          variant="quiet"
          icon={shown ? 'eyeOff' : 'eye'}
          label={capitalized(t(shown ? 'popup_hide' : 'popup_show', { field: noun }))}
          denied={secrets.denied}
          onClick={() => (untouched ? stored.toggle() : setTypedShown(!shown))}
        />
      )}
      {path !== null && typed !== null && (
        <Button
          variant="quiet"
          icon="restore"
          label={t('edit_keepStored', { field: noun })}
          onClick={() => onInput(null)}
        />
      )}
      {actions}
    </>
  );
  return (
    <TextField
      label={label}
      type={shown || multiline ? 'text' : 'password'}
      rows={multiline ? 4 : undefined}
      keepsLines
      mono
      value={value}
      placeholder={untouched ? MASK : undefined}
      hint={path !== null && typed === '' && t('edit_willBeRemoved')}
      denied={secrets.denied && t('edit_lockedSecret')}
      actions={buttons}
      onInput={input}
    />
  );
}
