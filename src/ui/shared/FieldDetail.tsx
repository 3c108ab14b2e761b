import type { FieldView, ItemView } from '../../background/gate/item-view.ts';
import { t } from '../../locales/t.ts';
import { Button } from './Button.tsx';
import { DetailRow } from './DetailRow.tsx';
import { denial } from './denial.ts';
import { capitalized, fieldLabel, fieldNoun } from './item-labels.ts';
import { useReveal } from './use-reveal.ts';

export interface FieldCallbacks {
  /** Resolves to undefined when nothing is to be shown. */
  onReveal: (path: string) => Promise<string | undefined>;
  onCopy: (path: string, noun: string) => void;
}

interface Props extends FieldCallbacks {
  item: ItemView;
  field: FieldView;
  /** In place of the field's own. */
  label?: string;
  noun?: string;
}

/** The same for every secret, so that it says nothing about the length. */
export const MASK = '••••••••••';

function Value({ field, revealed }: { field: FieldView; revealed: string | undefined }) {
  if (field.damaged) return <span class="muted">{t('gate_fieldDamaged')}</span>;
  if (revealed !== undefined) return <span class="mono secret">{revealed}</span>;
  if (field.kind === 'boolean') return <>{t(field.value === 'true' ? 'popup_yes' : 'popup_no')}</>;
  if (!field.secret && !field.masked) return <bdi>{field.value}</bdi>;
  return (
    <>
      <span role="img" aria-label={t('popup_masked')}>
        {MASK}
      </span>{' '}
      {field.hint}
    </>
  );
}

export function FieldDetail({ item, field, onReveal, onCopy, ...names }: Props) {
  const { path, name, secret, linkedTo } = field;
  const revealed = useReveal(item, () => onReveal(path));
  const label =
    names.label ??
    (name === null
      ? fieldLabel(path)
      : name || t(field.nameDamaged ? 'popup_unreadableName' : 'popup_unnamed'));
  const noun = names.noun ?? (name === null ? fieldNoun(path) : t('popup_customField', { name: label }));
  const masked = revealed.value === undefined;
  const actions = (
    <>
      {(secret || field.masked) && (
        <Button
          variant="quiet"
          icon={masked ? 'eye' : 'eyeOff'}
          label={capitalized(t(masked ? 'popup_show' : 'popup_hide', { field: noun }))}
          denied={denial(item.decisions[secret ? 'reveal' : 'view'])}
          onClick={revealed.toggle}
        />
      )}
      {(secret || field.masked || field.value) && field.kind !== 'boolean' && (
        <Button
          variant="quiet"
          icon="copy"
          label={capitalized(t('popup_copy', { field: noun }))}
          denied={denial(item.decisions[secret ? 'copySecret' : 'view'])}
          onClick={() => onCopy(path, noun)}
        />
      )}
    </>
  );
  return (
    <DetailRow
      label={linkedTo ? t('popup_linkedTo', { name: label, field: fieldNoun(linkedTo) }) : label}
      actions={actions}
    >
      <Value field={field} revealed={revealed.value} />
    </DetailRow>
  );
}
