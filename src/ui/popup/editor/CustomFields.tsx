import { useState } from 'preact/hooks';
import type { FieldRow } from '../../../core/item/form.ts';
import { isSecretField, isSecretPath } from '../../../core/item/secret-fields.ts';
import { FieldType, LINKED_PATHS, sectionOf } from '../../../core/item/types.ts';
import { t } from '../../../locales/t.ts';
import { Button } from '../../shared/Button.tsx';
import { Checkbox } from '../../shared/Checkbox.tsx';
import { Select } from '../../shared/Select.tsx';
import { TextField } from '../../shared/TextField.tsx';
import { capitalized, fieldLabel } from '../../shared/item-labels.ts';
import { SecretInput, type Secrets } from './SecretInput.tsx';

interface Props {
  itemType: number;
  rows: FieldRow[];
  secrets: Secrets;
  onChange: (rows: FieldRow[]) => void;
}

interface RowProps {
  row: FieldRow;
  number: number;
  secrets: Secrets;
  links: { value: number; label: string; disabled: boolean }[];
  onChange: (row: FieldRow) => void;
}

const KINDS = Object.keys(FieldType) as (keyof typeof FieldType)[];

function ValueInput({ row, number, secrets, links, onChange }: RowProps) {
  const label = t('edit_fieldValue', { number });
  const setValue = (value: string | null) => onChange({ ...row, value });
  switch (row.type) {
    case FieldType.text:
      return <TextField label={label} keepsLines value={row.value ?? ''} onInput={setValue} />;
    case FieldType.boolean:
      return (
        <Checkbox label={label} checked={row.value === 'true'} onChange={(on) => setValue(String(on))} />
      );
    case FieldType.linked:
      return (
        <Select<number | null>
          label={t('edit_fieldLink', { number })}
          value={row.linkedId}
          options={links}
          denied={isSecretField(row) ? secrets.denied && t('edit_lockedSecret') : null}
          onChange={(linkedId) => onChange({ ...row, linkedId })}
        />
      );
    default:
      return (
        <SecretInput
          label={label}
          noun={t('popup_customField', { name: number })}
          path={row.at === null ? null : `fields.${row.at}`}
          typed={row.value}
          secrets={secrets}
          onInput={setValue}
        />
      );
  }
}

export function CustomFields({ itemType, rows, secrets, onChange }: Props) {
  const [added, setAdded] = useState(-1);
  const links = [...LINKED_PATHS]
    .filter(([, path]) => path.startsWith(`${sectionOf(itemType)}.`))
    .map(([value, path]) => ({
      value,
      label: fieldLabel(path),
      disabled: secrets.denied !== null && isSecretPath(path),
    }));

  function add(kind: keyof typeof FieldType) {
    const value = { text: '', boolean: 'false', hidden: null, linked: null }[kind];
    const linkedId = kind === 'linked' ? (links[0]?.value ?? null) : null;
    setAdded(rows.length);
    onChange([...rows, { at: null, type: FieldType[kind], name: '', value, linkedId }]);
  }

  return (
    <fieldset class="card pad stack rows">
      <legend>{t('popup_customFields')}</legend>
      {rows.map((row, index) => {
        const number = index + 1;
        const denied = isSecretField(row) ? secrets.denied : null;
        const change = (next: FieldRow) => onChange(rows.with(index, next));
        return (
          <div key={row.at ?? `new${index}`} class="stack tight">
            <TextField
              label={t('edit_fieldName', { number })}
              value={row.name}
              autofocus={index === added}
              denied={denied}
              actions={
                <Button
                  variant="quiet"
                  icon="trash"
                  label={t('edit_removeField', { number })}
                  denied={denied}
                  onClick={() => onChange(rows.toSpliced(index, 1))}
                />
              }
              onInput={(name) => change({ ...row, name })}
            />
            <ValueInput row={row} number={number} secrets={secrets} links={links} onChange={change} />
          </div>
        );
      })}
      <div class="row wrap">
        {KINDS.filter((kind) => kind !== 'linked' || links.length > 0).map((kind) => {
          const name = t(`edit_kind${capitalized(kind)}`);
          return (
            <Button
              key={kind}
              compact
              icon="plus"
              label={t('edit_addField', { kind: name })}
              denied={kind === 'hidden' ? secrets.denied : null}
              onClick={() => add(kind)}
            >
              {name}
            </Button>
          );
        })}
      </div>
    </fieldset>
  );
}
