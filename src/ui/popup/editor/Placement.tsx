import type { Draft } from '../../../core/item/form.ts';
import { ItemType } from '../../../core/item/types.ts';
import type { VaultOverview } from '../../../core/vault/views.ts';
import { t } from '../../../locales/t.ts';
import { Select } from '../../shared/Select.tsx';
import { typeLabel } from '../../shared/item-labels.ts';
import { FolderSelect } from '../FolderSelect.tsx';
import { OwnerPicker } from './OwnerPicker.tsx';
import { retyped } from './first-draft.ts';

interface Props {
  overview: VaultOverview;
  draft: Draft;
  canRetype: boolean;
  onChange: (draft: Draft) => void;
}

/** What kind of item a new one is, and where it goes. */
export function Placement({ overview, draft, canRetype, onChange }: Props) {
  const { form, placing } = draft;
  // Vaultwarden refuses to store the later types.
  const types = Object.values(ItemType).filter(
    (type) => overview.subject.server === 'bitwarden' || type <= ItemType.sshKey,
  );
  return (
    <div class="card pad stack">
      {canRetype && (
        <Select<number>
          label={t('edit_type')}
          value={form.type}
          options={types.map((type) => ({ value: type, label: typeLabel(type) }))}
          onChange={(type) => onChange(retyped(draft, type))}
        />
      )}
      <OwnerPicker
        overview={overview}
        type={form.type}
        owners={[null, ...overview.organizations.map(({ id }) => id)]}
        value={placing}
        onChange={(owner) => onChange({ ...draft, placing: { ...placing, ...owner } })}
      />
      <FolderSelect
        folders={overview.folders}
        value={placing.folderId}
        onChange={(folderId) => onChange({ ...draft, placing: { ...placing, folderId } })}
      />
    </div>
  );
}
