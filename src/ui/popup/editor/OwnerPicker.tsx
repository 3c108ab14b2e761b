import { useState } from 'preact/hooks';
import { flagsOf } from '../../../core/access/model.ts';
import { fold } from '../../../core/fold.ts';
import { byName } from '../../../core/name-order.ts';
import type { VaultOverview } from '../../../core/vault/views.ts';
import { t } from '../../../locales/t.ts';
import { Checkbox } from '../../shared/Checkbox.tsx';
import { Notice } from '../../shared/Notice.tsx';
import { Select } from '../../shared/Select.tsx';
import { TextField } from '../../shared/TextField.tsx';
import { denial } from '../../shared/denial.ts';
import { hidesPasswords, mayAdd, type Owner } from './placing.ts';

interface Props {
  overview: VaultOverview;
  type: number;
  /** The organisations to choose from; null is the personal vault. */
  owners: (string | null)[];
  /** The collections that hold the item now, when it is not new. */
  from?: string[];
  value: Owner;
  onChange: (owner: Owner) => void;
}

const SHORT_LIST = 12;
const MOST_SHOWN = 100;

function Collections({ overview, type, from, value, onChange }: Props) {
  const [filter, setFilter] = useState('');
  const { organizationId, collectionIds } = value;
  // As it was at first, so that a row does not jump away when it is ticked.
  const [atFirst] = useState(collectionIds);
  const all = overview.collections.filter((collection) => collection.organizationId === organizationId);
  const shown = all
    .filter(({ name }) => fold(name ?? '').includes(fold(filter).trim()))
    .toSorted(
      (a, b) =>
        Number(atFirst.includes(b.id)) - Number(atFirst.includes(a.id)) ||
        Number(flagsOf(a.grant).readOnly) - Number(flagsOf(b.grant).readOnly) ||
        byName(a, b),
    )
    .filter(({ id }, at) => at < MOST_SHOWN || collectionIds.includes(id));
  return (
    <fieldset class="stack tight">
      <legend>{t('popup_collections')}</legend>
      {all.length > SHORT_LIST && (
        <TextField label={t('edit_filterCollections')} value={filter} onInput={setFilter} />
      )}
      {shown.length === 0 && <p class="muted">{t('edit_noCollections')}</p>}
      <div class="choices">
        {shown.map(({ id, name, grant }) => (
          <Checkbox
            key={id}
            label={<bdi>{name ?? t('popup_unreadableName')}</bdi>}
            hint={t(`grant_${grant}`)}
            denied={denial(mayAdd(overview, type, { organizationId, collectionIds: [id] }, from))}
            checked={collectionIds.includes(id)}
            onChange={(checked) =>
              onChange({
                organizationId,
                collectionIds: checked
                  ? [...collectionIds, id]
                  : collectionIds.filter((other) => other !== id),
              })
            }
          />
        ))}
      </div>
    </fieldset>
  );
}

export function OwnerPicker(props: Props) {
  const { overview, type, owners, value, onChange } = props;
  const personal = denial(mayAdd(overview, type, { organizationId: null, collectionIds: [] }));
  const options = owners.map((id) => ({
    value: id,
    label: overview.organizations.find((organization) => organization.id === id)?.name ?? t('popup_personal'),
    disabled: id === null && personal !== null,
  }));
  return (
    <>
      {owners.length > 1 && (
        <Select
          label={t('edit_owner')}
          value={value.organizationId}
          options={options}
          hint={owners.includes(null) && personal}
          onChange={(organizationId) => onChange({ organizationId, collectionIds: [] })}
        />
      )}
      {value.organizationId !== null && <Collections {...props} />}
      {hidesPasswords(overview, value) && (
        <Notice tone="warning" icon="eyeOff">
          {t('edit_willBeHidden')}
        </Notice>
      )}
    </>
  );
}
