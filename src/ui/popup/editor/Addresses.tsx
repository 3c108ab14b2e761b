import { useState } from 'preact/hooks';
import type { UriRow } from '../../../core/item/form.ts';
import { t } from '../../../locales/t.ts';
import { Button } from '../../shared/Button.tsx';
import { Select } from '../../shared/Select.tsx';
import { TextField } from '../../shared/TextField.tsx';

interface Props {
  rows: UriRow[];
  denied: string | null;
  onChange: (rows: UriRow[]) => void;
}

/** In the order of their numbers on the wire. */
const RULES = ['Domain', 'Host', 'Prefix', 'Exact', 'Regex', 'Never'] as const;

export function Addresses({ rows, denied, onChange }: Props) {
  const [added, setAdded] = useState(-1);
  const rules = [
    { value: null, label: t('edit_matchDefault') },
    ...RULES.map((rule, value) => ({ value, label: t(`edit_match${rule}`) })),
  ];

  function add() {
    setAdded(rows.length);
    onChange([...rows, { at: null, uri: '', match: null }]);
  }

  return (
    <fieldset class="card pad stack rows">
      <legend>{t('edit_addresses')}</legend>
      {denied && <p class="field-note">{denied}</p>}
      {rows.map((row, index) => {
        const number = index + 1;
        return (
          <div key={index} class="stack tight">
            <TextField
              label={t('edit_address', { number })}
              hideLabel
              autofocus={index === added}
              inputMode="url"
              placeholder="https://"
              value={row.uri}
              denied={denied}
              actions={
                <Button
                  variant="quiet"
                  icon="trash"
                  label={t('edit_removeAddress', { number })}
                  denied={denied}
                  onClick={() => onChange(rows.toSpliced(index, 1))}
                />
              }
              onInput={(uri) => onChange(rows.with(index, { ...row, uri }))}
            />
            <Select<number | null>
              label={t('edit_matchRule', { number })}
              hideLabel
              value={row.match}
              options={rules}
              denied={denied}
              onChange={(match) => onChange(rows.with(index, { ...row, match }))}
            />
          </div>
        );
      })}
      <div class="row">
        <Button compact icon="plus" denied={denied} onClick={add}>
          {t('edit_addAddress')}
        </Button>
      </div>
    </fieldset>
  );
}
