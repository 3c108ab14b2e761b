import type { FolderSummary } from '../../core/vault/views.ts';
import { t } from '../../locales/t.ts';
import { Select } from '../shared/Select.tsx';

interface Props {
  folders: FolderSummary[];
  value: string | null;
  denied?: string | null;
  onChange: (folderId: string | null) => void;
}

export function FolderSelect({ folders, ...select }: Props) {
  if (folders.length === 0) return null;
  const options = folders.map(({ id, name }) => ({ value: id, label: name ?? t('popup_unreadableName') }));
  return (
    <Select<string | null>
      {...select}
      label={t('edit_folder')}
      options={[{ value: null, label: t('edit_noFolder') }, ...options]}
    />
  );
}
